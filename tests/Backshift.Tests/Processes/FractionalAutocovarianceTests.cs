using Backshift.Numerics;
using Backshift.Processes;
using Backshift.Tests.Support;

namespace Backshift.Tests.Processes;

public class FractionalAutocovarianceTests
{
    [Fact]
    public void Fractional_noise_has_its_closed_form()
    {
        double[] autocovariances = FractionalAutocovariances.Compute(0.3, [], [], 11);
        Expect.Close(1.31645606213, autocovariances[0], 1e-11);
        Expect.Close(0.1727163615756, autocovariances[10] / autocovariances[0], 1e-11);
    }

    [Theory]
    [InlineData(0.3, new[] { 1.6, -0.64 }, new double[0])]
    [InlineData(0.45, new[] { 1.5, -0.75, 0.125 }, new[] { 0.4, -0.3 })]
    [InlineData(-0.4, new[] { 1e-12 }, new[] { 0.5 })]
    [InlineData(-0.3, new[] { 0.9, 0.0 }, new[] { -1.0 })]
    [InlineData(0.2, new[] { 0.0, 0.0, 0.0, -0.7 }, new double[0])]
    [InlineData(0.1, new double[0], new[] { 0.3, 0.2, 0.1 })]
    [InlineData(0, new[] { 0.6 }, new[] { 0.3, 0.2, 0.1 })]
    public void Repeated_tiny_and_zero_roots_agree_with_the_convolution_of_the_two_parts(
        double d,
        double[] ar,
        double[] ma
    )
    {
        // The ARMA autocovariances have died away by this lag.
        const int Reach = 600;
        double[] psi = Polynomials.Divide(Polynomials.Factor(ma, sign: 1), Polynomials.Factor(ar, sign: -1), Reach);
        double[] noise = FractionalAutocovariances.Compute(d, ar: [], ma: [], 2 * Reach);
        double Arma(int lag) => Vectors.Dot(psi, psi.AsSpan(Math.Abs(lag)));
        double Convolution(int lag) => Enumerable.Range(-Reach, 2 * Reach).Sum(k => Arma(k) * noise[Math.Abs(lag + k)]);

        double[] expected = [.. Enumerable.Range(0, 40).Select(Convolution)];
        Expect.Close(expected, FractionalAutocovariances.Compute(d, ar, ma, 40), 1e-11, 1e-13);
        Expect.Close(expected[..2], FractionalAutocovariances.Compute(d, ar, ma, 2), 1e-11, 1e-13);
    }

    [Fact]
    public void A_process_that_is_not_stationary_is_refused()
    {
        Expect.Refused(() => FractionalAutocovariances.Compute(0.5, [], [], 5), "between -0.5 and 0.5");
        Expect.Refused(() => FractionalAutocovariances.Compute(0.2, [1], [], 5), "stationary");
    }
}
