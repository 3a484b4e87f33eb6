using Backshift.Arima;
using Backshift.Numerics;
using Backshift.Tests.Support;
using static Backshift.Tests.Arima.ArimaSamples;

namespace Backshift.Tests.Arima;

public sealed class BeveridgeNelsonTests
{
    [Theory]
    [InlineData(ArimaMethod.Ml)]
    [InlineData(ArimaMethod.Css)]
    public void The_cycle_of_an_AR1_in_differences_has_its_closed_form(ArimaMethod method)
    {
        double[] y = Samples.Cumulate(Samples.Arma(80, seed: 5, ar: [0.5], ma: [], mean: 1));
        ArimaFit fit = new ArimaModel(1, 1, 0) { Drift = true, Method = method }.Fit(y);
        double ar = fit.Coefficients["ar1"].Estimate;
        double drift = fit.Coefficients["drift"].Estimate;

        TrendCycle parts = fit.BeveridgeNelson();

        IEnumerable<double> cycle = Vectors.Difference(y).Select(step => -ar / (1 - ar) * (step - drift));
        Expect.Close(cycle, parts.Cycle.Skip(1), 0, 1e-10);
        Expect.Close(fit.ToProcess().BeveridgeNelson().LongRunEffect, parts.LongRunEffect, 1e-12);

        // The trend is a random walk in the long-run effects of the shocks.
        IEnumerable<double> trendSteps = fit.Residuals.Skip(2).Select(shock => drift + (parts.LongRunEffect * shock));
        Expect.Close(trendSteps, Vectors.Difference(parts.Trend.Values).Skip(1), 0, 1e-10);
    }

    [Fact]
    public void The_trend_is_the_far_forecast_less_its_drift_even_after_a_missing_value()
    {
        const int Far = 500;
        double[] y = MissingAt(Samples.Cumulate(Samples.Arma(60, seed: 6, ar: [0.5], ma: [0.4], mean: 1)), 57);
        ArimaFit fit = new ArimaModel(1, 1, 2) { Drift = true }.Fit(y);
        double drift = fit.Coefficients["drift"].Estimate;

        TrendCycle parts = fit.BeveridgeNelson();

        Expect.Close(fit.Forecast(Far)[Far - 1].Value - (Far * drift), parts.Trend[59], 1e-9);
        Assert.True(double.IsNaN(parts.Trend[57]));
    }

    [Fact]
    public void A_stationary_model_is_refused() =>
        Expect.Refused(new ArimaModel(1, 0, 1).Fit(Arma11).BeveridgeNelson, "d = 1");
}
