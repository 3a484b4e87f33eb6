using Backshift.Data;
using Backshift.Files;
using Backshift.Inference;
using Backshift.Numerics;
using Backshift.Tests.Support;
using Backshift.Volatility;

namespace Backshift.Tests.Volatility;

public class VarianceOriginTests
{
    private const int Length = 600;
    private static readonly Table Data = Draw();
    private static readonly GarchModel Shifted = new() { Formula = "y", VarianceTerms = "I(x+20)" };

    [Theory]
    [InlineData(VarianceFamily.Garch, 20)]
    [InlineData(VarianceFamily.Garch, -20)]
    [InlineData(VarianceFamily.Gjr, 2000)]
    [InlineData(VarianceFamily.Igarch, 20)]
    [InlineData(VarianceFamily.Egarch, 20)]
    public void The_origin_of_a_regressor_changes_only_omega(VarianceFamily family, int shift)
    {
        GarchFit plain = (Shifted with { Variance = family, VarianceTerms = "x" }).Fit(Data);
        GarchFit moved = (Shifted with { Variance = family, VarianceTerms = Invariant($"I(x+({shift}))") }).Fit(Data);
        Coefficient slope = plain.Coefficients[^1];

        Expect.Close(plain.LogLikelihood!.Value, moved.LogLikelihood, 1e-9);
        Expect.Close(plain.Estimate("omega") - (shift * slope.Estimate), moved.Estimate("omega"), 1e-4);
        Expect.Close(slope.StandardError, moved.Coefficients[^1].StandardError, 1e-3);
        Expect.Close(plain.Forecast(1)[0].ModelledStandardError, moved.Forecast(1)[0].ModelledStandardError, 1e-4);
    }

    [Fact]
    public void A_variance_that_would_collapse_is_held_up_at_the_lowest_regressor()
    {
        GarchFit fit = (Shifted with { Variance = VarianceFamily.Igarch }).Fit(Data);
        double lowest = Data["x"].Take(Length).Min() + 20;
        Assert.True(fit.Converged);
        Expect.Close(-lowest * fit.Coefficients[^1].Estimate, fit.Coefficients["omega"].Estimate, 1e-9);
        Assert.Equal(WarningCode.Boundary, Assert.Single(fit.Warnings).Code);
    }

    [Fact]
    public void A_negative_omega_can_be_saved_and_fixed()
    {
        GarchFit fit = Shifted.Fit(Data);
        double omega = fit.Coefficients["omega"].Estimate;
        Assert.True(omega < 0);
        var loaded = (GarchFit)SavedModel.FromJson(SavedModel.ToJson(fit));
        Assert.Equal(fit.Forecast(1)[0].ModelledStandardError, loaded.Forecast(1)[0].ModelledStandardError);

        GarchFit held = (Shifted with { Fixed = Returns.Values(("omega", omega)) }).Fit(Data);
        Expect.Close(fit.LogLikelihood!.Value, held.LogLikelihood, 1e-8);

        var withoutRegressors = new GarchModel("y") { Fixed = Returns.Values(("omega", omega)) };
        Expect.Refused(() => withoutRegressors.Fit(Data), "omega must not be negative");
    }

    [Fact]
    public void A_future_regressor_that_leaves_no_variance_is_refused()
    {
        GarchFit fit = Shifted.Fit(Data);
        Table future = new(Data.Time.Slice(Length, 1), ("x", [-20]));
        Action[] forecasts =
        [
            () => fit.Forecast(1, new() { Future = future }),
            () => fit.ForecastVolatility(1, new() { Future = future }),
            () => fit.ForecastRisk(new() { Future = future }),
            () => fit.Simulate(1, future: future),
        ];
        foreach (Action forecast in forecasts)
        {
            EstimationException error = Assert.Throws<EstimationException>(forecast);
            Assert.Contains("negative", error.Message, StringComparison.Ordinal);
        }
    }

    /// <summary>GARCH(1,1) with 0.5 x in the variance, and one period of x beyond the sample.</summary>
    private static Table Draw()
    {
        var random = new SeededRandom(5);
        double[] x = [.. Enumerable.Range(0, Length + 1).Select(_ => 4 * Math.Pow(random.Uniform(), 3))];
        double[] y = Vectors.Filled(Length + 1, double.NaN);
        double variance = 1;
        for (int t = 0; t < Length; t++)
        {
            double lastShock = t == 0 ? 0 : y[t - 1];
            variance = 0.1 + (0.15 * lastShock * lastShock) + (0.5 * variance) + (0.5 * x[t]);
            y[t] = Math.Sqrt(variance) * random.Normal();
        }

        return new Table(TimeIndex.Count(Length + 1), ("y", y), ("x", x));
    }
}
