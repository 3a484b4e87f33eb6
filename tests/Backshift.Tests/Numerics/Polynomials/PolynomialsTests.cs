using System.Numerics;
using Backshift.Numerics;
using Backshift.Tests.Support;

namespace Backshift.Tests.Numerics;

public class PolynomialsTests
{
    private static readonly Complex[] InverseRoots = [0.9, new(0.3, 0.6), new(0.3, -0.6), -0.2];

    [Fact]
    public void Roots_go_there_and_back()
    {
        Complex[] found = Polynomials.InverseRoots(Polynomials.FromInverseRoots(InverseRoots));
        Expect.Close(InverseRoots.Select(root => root.Magnitude), found.Select(root => root.Magnitude), 1e-12);
    }

    [Fact]
    public void Partial_autocorrelations_go_there_and_back()
    {
        double[] polynomial = Polynomials.FromInverseRoots(InverseRoots);
        double[] coefficients = Vectors.Scaled(polynomial.AsSpan(1), -1);
        double[] values = [.. coefficients];

        Assert.True(Polynomials.ToPartials(values));
        Polynomials.FromPartials(values);

        Expect.Close(coefficients, values, 1e-12);
    }

    [Fact]
    public void An_explosive_autoregression_has_no_partial_autocorrelations() =>
        Assert.False(Polynomials.ToPartials([0.5, 0.6]));

    [Fact]
    public void The_Yule_Walker_equations_recover_an_autoregression()
    {
        // The autocovariances of y(t) = 0.5 y(t - 1) + e(t) with a shock variance of 3.
        (double[] ar, double variance) = Levinson.YuleWalker([4, 2, 1]);
        Assert.Equal([0.5, 0], ar);
        Assert.Equal(3, variance);
    }

    [Fact]
    public void Convolution_by_FFT_equals_the_product_of_polynomials()
    {
        double[] a = new SeededRandom(3).Normals(37);
        double[] b = new SeededRandom(4).Normals(11);
        Expect.Close(Polynomials.Multiply(a, b), Fourier.Convolve(a, b, count: 47), 1e-10, 1e-12);
    }
}
