using Backshift.Numerics;
using Backshift.Tests.Support;
using Backshift.Volatility;

namespace Backshift.Tests.Volatility;

public class DensityTests
{
    [Theory]
    [InlineData(Innovations.Normal)]
    [InlineData(Innovations.StudentT)]
    [InlineData(Innovations.SkewedT)]
    [InlineData(Innovations.Ged)]
    public void Each_density_is_standardised_and_agrees_with_its_quantiles_and_draws(Innovations shocks)
    {
        const int DrawCount = 40_000;
        double nu = shocks == Innovations.Ged ? 0.8 : 6;
        var constantVariance = new GarchSpecification(VarianceFamily.Garch, Arch: 0, Garch: 0, shocks);
        IDensity density = constantVariance.Density([0, 1, nu, 0.4]);

        var quadrature = new Quadrature(density);
        double Moment(int power) => quadrature.Expect(z => Math.Pow(z, power));
        Expect.Close([1, 0, 1, density.Kurtosis], [Moment(0), Moment(1), Moment(2), Moment(4)], 1e-10, 1e-10);

        var random = new SeededRandom(3);
        double[] draws = [.. Enumerable.Range(0, DrawCount).Select(_ => density.Draw(random))];
        foreach (double probability in new[] { 0.01, 0.35, 0.9 })
        {
            double quantile = density.Quantile(probability);
            double shareBelow = (double)draws.Count(z => z < quantile) / DrawCount;
            double standardError = Math.Sqrt(probability * (1 - probability) / DrawCount);
            Expect.Close(probability, new Quadrature(density, upper: quantile).Expect(_ => 1), 1e-9);
            Expect.Close(probability, shareBelow, relative: 0, absolute: 4 * standardError);
        }
    }

    [Fact]
    public void The_skewed_t_is_that_of_fGarch_4022()
    {
        var skewed = new SkewedStudentDensity(nu: 5, skew: -0.3);
        Expect.Close(-3.079766783, skewed.Quantile(0.01), 1e-8);
        Expect.Close(0.524394694, skewed.Quantile(0.7), 1e-8);
        Expect.Close(0.0447530448, Height(skewed, -2), 1e-8);
        Expect.Close(0.4754802537, Height(skewed, 0.1), 1e-8);
        Expect.Close(0.2655096096, Height(skewed, 1), 1e-8);
    }

    [Fact]
    public void The_GED_is_that_of_fGarch_4022()
    {
        var ged = new GedDensity(nu: 1.3);
        Expect.Close(-2.59070542, ged.Quantile(0.01), 1e-8);
        Expect.Close(0.0473695284, Height(ged, -2), 1e-8);
    }

    private static double Height<TDensity>(TDensity density, double z)
        where TDensity : IDensity => Math.Exp(density.Log(z, precision: 1).Value);
}
