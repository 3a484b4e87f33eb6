using System.Numerics;
using Backshift.Numerics;
using Backshift.Tests.Support;

namespace Backshift.Tests.Numerics;

public class NumericsTests
{
    [Fact]
    public void Tail_probabilities_keep_their_digits_far_out()
    {
        // Closed forms: the chi-square with two degrees of freedom is exponential, and t with one is Cauchy.
        Expect.Close(Math.Exp(-300), Tails.ChiSquare(600, 2), 1e-12);
        Expect.Close(Math.Atan(1e-9) / Math.PI, Tails.StudentT(1e9, 1), 1e-10);
        Expect.Close(-1 / Math.Tan(Math.PI * 1e-8), Tails.StudentTQuantile(1e-8, 1), 1e-9);
        Expect.Close(7.619853024160527e-24, Tails.Normal(10), 1e-9);
        Expect.Close(1.959963984540054, Tails.NormalQuantile(0.975), 1e-14);
    }

    [Fact]
    public void Least_squares_finds_a_collinear_column_whatever_the_units()
    {
        double[] a = new SeededRandom(1).Normals(50), b = new SeededRandom(2).Normals(50);
        LeastSquares fit = LeastSquares.Fit([Vectors.Scaled(a, 1e-150), Vectors.Scaled(b, 1e150), [.. a.Zip(b, (x, y) => x + y)]], [.. a.Zip(b, (x, y) => (2 * x) - y)]);
        Assert.Equal([2], fit.Collinear);
        Expect.Close([2e150, -1e-150, 0], fit.Coefficients, 1e-12);
    }

    [Fact]
    public void The_minimizer_solves_the_Rosenbrock_valley()
    {
        double[] point = [-1.2, 1];
        Assert.True(new Minimizer(2) { Tolerance = 1e-14 }.Minimize(x => (100 * Math.Pow(x[1] - (x[0] * x[0]), 2)) + Math.Pow(1 - x[0], 2), point).Converged);
        Expect.Close([1, 1], point, 1e-5);
    }

    [Fact]
    public void Roots_and_partial_autocorrelations_go_there_and_back()
    {
        Complex[] roots = [0.9, new(0.3, 0.6), new(0.3, -0.6), -0.2];
        double[] polynomial = Polynomials.FromInverseRoots(roots), coefficients = Vectors.Scaled(polynomial.AsSpan(1), -1), partials = [.. coefficients];
        Expect.Close(roots.Select(root => root.Magnitude), Polynomials.InverseRoots(polynomial).Select(root => root.Magnitude), 1e-12);
        Assert.True(Polynomials.ToPartials(partials));
        Polynomials.FromPartials(partials);
        Expect.Close(coefficients, partials, 1e-12);
        Assert.False(Polynomials.ToPartials([0.5, 0.6]));
    }

    [Fact]
    public void Convolution_by_FFT_equals_the_product_of_polynomials()
    {
        double[] a = new SeededRandom(3).Normals(37), b = new SeededRandom(4).Normals(11);
        Expect.Close(Polynomials.Multiply(a, b), Fourier.Convolve(a, b, 47), 1e-10, 1e-12);
    }
}
