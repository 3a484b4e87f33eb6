using Backshift.Inference;
using Backshift.LongMemory;
using Backshift.Numerics;
using Backshift.Tests.Support;
using static Backshift.Tests.StateSpace.FitCases;

namespace Backshift.Tests.LongMemory;

public class WhittleLikelihoodTests
{
    /// <summary>ARFIMA(1, 0.3, 0) about a mean of 50, too long for the exact likelihood to be the default.</summary>
    private static readonly double[] LongSeries = SimulateLongSeries();

    [Fact]
    public void Whittle_is_close_to_the_exact_fit()
    {
        double[] y = LongSeries[^1500..];
        ArfimaFit exact = new ArfimaModel(1, 0).Fit(y);

        ArfimaFit whittle = new ArfimaModel(1, 0) { Method = ArfimaMethod.Whittle }.Fit(y);

        foreach (Coefficient expected in exact.Coefficients)
        {
            Coefficient actual = whittle.Coefficients[expected.Name];
            Expect.Close(expected.Estimate, actual.Estimate, 0, 0.3 * expected.StandardError);
            Expect.Close(expected.StandardError, actual.StandardError, 0.1);
        }

        Expect.Close(exact.Residuals.TakeLast(10), whittle.Residuals.TakeLast(10), 0, 0.05);
    }

    [Fact]
    public void Whittle_takes_over_in_a_long_series()
    {
        ArfimaFit fit = new ArfimaModel { MaxOrder = 1 }.Fit(LongSeries);

        Assert.Equal("whittle", fit.Method);
        Assert.Equal("ARFIMA(1,d,0)", fit.ModelName);
        Assert.True(fit.Converged);
        Assert.Equal([WarningCode.Approximation], WarningCodes(fit));
        Expect.Close(LongSeries.Average(), fit.Coefficients["const"].Estimate, 1e-12);
        Expect.Close([0.3, 0.5], Estimates(fit).Skip(1), 0, 0.06);
    }

    [Fact]
    public void Pooling_frequencies_barely_moves_the_likelihood()
    {
        double[] y = Samples.Arma(20_000, seed: 2, ar: [0.5], ma: []);
        double[] x = new SeededRandom(3).Normals(y.Length);

        double LogLikelihood(int bands)
        {
            var spectrum = new PooledSpectrum([PooledSpectrum.Transform(y), PooledSpectrum.Transform(x)], bands);
            var likelihood = new WhittleLikelihood(arOrder: 1, spectrum, initialCoefficients: [0], isFixed: [false]);
            return likelihood.Concentrate([0.1, 0.4, 1], CancellationToken.None)!.LogLikelihood;
        }

        Expect.Close(LogLikelihood(bands: 1 << 20), LogLikelihood(bands: 2048), 0, 0.1);
    }

    [Fact]
    public void The_information_of_fractional_noise_is_n_pi_squared_over_six()
    {
        const int Length = 4000;
        var model = new ArfimaModel(0, 0) { Method = ArfimaMethod.Whittle, Covariance = CovarianceKind.Information };

        ArfimaFit fit = model.Fit(new SeededRandom(1).Normals(Length));

        Expect.Close(Math.Sqrt(6 / (Math.PI * Math.PI * Length)), fit.Coefficients["d"].StandardError, 0.03);
    }

    private static double[] SimulateLongSeries()
    {
        double[] autoregression = Samples.Arma(16_384, seed: 6, ar: [0.5], ma: []);
        return Array.ConvertAll(FractionalDifference.Apply(autoregression, d: -0.3), value => value + 50);
    }
}
