using System.Runtime.CompilerServices;
using Backshift.Arima;
using Backshift.Forecasting;
using TestResult = Backshift.Inference.TestResult;

namespace Backshift.Validation.Studies;

/// <summary>Forecast intervals, judged by the values that follow each sample, and the test that compares forecasts.</summary>
internal static class ForecastStudies
{
    private const int Horizon = 5;

    public static Study Arima { get; } = new("forecasts", "ARIMA forecasts", "An AR(1) of 0.7, with normal shocks and with centred exponential ones, and a series whose log is an ARIMA(0,1,1) of -0.4. Simulated limits use 1,000 paths.", r =>
    {
        double[] all = r.Draw.Arma(r.N + Horizon + 1, 0.7), future = all[^Horizon..];
        ArimaFit fit = new ArimaModel(1, 0, 0).Fit(all.AsSpan(1, r.N));
        r.Forecasts("Normal limits", fit.Forecast(Horizon, Replication.Limits), future, fit);
        r.Forecasts("With parameter uncertainty", fit.Forecast(Horizon, Replication.WiderLimits), future, fit);
        r.Covers("Total of 5", fit.ForecastTotal(Horizon, Replication.Limits).Intervals[0], future.Sum(), warnings: fit.Warnings);
        r.Covers("Total of 5, with parameter uncertainty", fit.ForecastTotal(Horizon, Replication.WiderLimits).Intervals[0], future.Sum(), warnings: fit.Warnings);
        Backcast backcast = fit.Backcast(1);
        r.Band("Backcast", backcast.Values[0], backcast.StandardErrors[0], all[0], fit);

        double[] skewed = r.Draw.Arma(r.N + Horizon, 0.7, shock: r.Draw.Skewed);
        ArimaFit ofSkewed = new ArimaModel(1, 0, 0).Fit(skewed.AsSpan(0, r.N));
        FuturePaths paths = ofSkewed.Simulate(Horizon, Replication.Limits, new PathOptions { Bootstrap = true, Paths = 1000, Seed = r.Draw.Seed() });
        r.Forecasts("Bootstrap, skewed shocks", paths.Forecast, skewed[r.N..], ofSkewed);
        r.Covers("Bootstrap, skewed shocks, total of 5", paths.Total.Intervals[0], skewed[r.N..].Sum(), warnings: ofSkewed.Warnings);

        double[] levels = Array.ConvertAll(Draws.Cumulated(r.Draw.Arma(r.N + Horizon, 0, -0.4)), log => Math.Exp(0.1 * log));
        ArimaFit inLogs = new ArimaModel(0, 1, 1) { Formula = "log(y)" }.Fit(Draws.Table(("y", levels[..r.N])));
        r.Forecasts("Log undone", inLogs.Forecast(Horizon, Replication.Limits), levels[r.N..], inLogs);
    });

    public static Study Automatic { get; } = new("automatic", "The automatic forecast", "An AR(1) of 0.7 with no season, of which the forecaster is told only that it has no season.", r =>
    {
        double[] y = r.Draw.Arma(r.N + Horizon, 0.7);
        MixtureFit fit = new Forecaster { Period = 1 }.Fit(y.AsSpan(0, r.N));
        r.Forecasts("Mixture", fit.Forecast(Horizon, Replication.Limits), y[r.N..], fit);
    });

    public static Study DieboldMariano { get; } = new("diebold-mariano", "The Diebold-Mariano test", "There are n origins. Each error h steps ahead is the sum of h normal shocks, and loss is squared. For power, one forecast's errors are 1.25 times as large.", r =>
    {
        foreach (int h in new[] { 1, 4, 12 })
        {
            double[] first = Draws.Cumulated(r.Draw.Normals(r.N + h)), second = Draws.Cumulated(r.Draw.Normals(r.N + h));
            TestResult Test(double ratio) => TestDifferentials(null, Draws.Each(r.N, t => Math.Pow(ratio * (first[t + h] - first[t]), 2) - Math.Pow(second[t + h] - second[t], 2)), h - 1);
            r.Size(Invariant($"{h} ahead"), Test(1));
            r.Power(Invariant($"{h} ahead"), Test(1.25));
        }
    });

    /// <summary>The test that a backtest runs on its loss differentials. It is not public, and whole backtests of 2,000 origins would cost more than every other study together.</summary>
    [UnsafeAccessor(UnsafeAccessorKind.StaticMethod, Name = "Test")]
    private static extern TestResult TestDifferentials([UnsafeAccessorType("Backshift.Forecasting.DieboldMariano, Backshift")] object? type, double[] differentials, int lags);
}
