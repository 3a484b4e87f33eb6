using System.Runtime.CompilerServices;
using Backshift.Arima;
using Backshift.Forecasting;
using Backshift.Inference;
using TestResult = Backshift.Inference.TestResult;

namespace Backshift.Validation.Studies;

/// <summary>
/// Forecast intervals, judged by the values that follow each sample, and the test that compares forecasts.
/// </summary>
internal static class ForecastStudies
{
    private const int Horizon = 5;
    private const double Phi = 0.7;

    public static Study Arima { get; } =
        new(
            "forecasts",
            "ARIMA forecasts",
            "An AR(1) of 0.7, with normal shocks and with centred exponential ones, and a series whose log is "
                + "an ARIMA(0,1,1) of -0.4. Simulated limits use 1,000 paths.",
            ReplicateArima
        );

    public static Study Automatic { get; } =
        new(
            "automatic",
            "The automatic forecast",
            "An AR(1) of 0.7 with no season, of which the forecaster is told only that it has no season.",
            ReplicateAutomatic
        );

    public static Study DieboldMariano { get; } =
        new(
            "diebold-mariano",
            "The Diebold-Mariano test",
            "There are n origins. Each error h steps ahead is the sum of h normal shocks, and loss is squared. "
                + "For power, one forecast's errors are 1.25 times as large.",
            ReplicateDieboldMariano
        );

    private static void ReplicateArima(Replication r)
    {
        RecordNormalShocks(r);
        RecordSkewedShocks(r);
        RecordLogarithm(r);
    }

    private static void RecordNormalShocks(Replication r)
    {
        // One value before the sample, for the backcast.
        double[] values = r.Draw.Arma(1 + r.N + Horizon, Phi);
        double[] future = values[^Horizon..];
        ArimaFit fit = new ArimaModel(1, 0, 0).Fit(values.AsSpan(1, r.N));
        r.Forecasts("Normal limits", fit.Forecast(Horizon, Replication.Limits), future, fit);
        r.Forecasts("With parameter uncertainty", fit.Forecast(Horizon, Replication.WiderLimits), future, fit);

        Interval total = fit.ForecastTotal(Horizon, Replication.Limits).Intervals[0];
        Interval widerTotal = fit.ForecastTotal(Horizon, Replication.WiderLimits).Intervals[0];
        r.Covers("Total of 5", total, future.Sum(), warnings: fit.Warnings);
        r.Covers("Total of 5, with parameter uncertainty", widerTotal, future.Sum(), warnings: fit.Warnings);

        Backcast backcast = fit.Backcast(1);
        r.Band("Backcast", backcast.Values[0], backcast.StandardErrors[0], values[0], fit);
    }

    private static void RecordSkewedShocks(Replication r)
    {
        double[] values = r.Draw.Arma(r.N + Horizon, Phi, shock: r.Draw.Skewed);
        double[] future = values[r.N..];
        ArimaFit fit = new ArimaModel(1, 0, 0).Fit(values.AsSpan(0, r.N));
        var bootstrap = new PathOptions
        {
            Bootstrap = true,
            Paths = 1000,
            Seed = r.Draw.Seed(),
        };
        FuturePaths paths = fit.Simulate(Horizon, Replication.Limits, bootstrap);
        r.Forecasts("Bootstrap, skewed shocks", paths.Forecast, future, fit);
        r.Covers(
            "Bootstrap, skewed shocks, total of 5",
            paths.Total.Intervals[0],
            future.Sum(),
            warnings: fit.Warnings
        );
    }

    private static void RecordLogarithm(Replication r)
    {
        double[] logs = Draws.Cumulated(r.Draw.Arma(r.N + Horizon, phi: 0, theta: -0.4));
        double[] levels = Array.ConvertAll(logs, log => Math.Exp(0.1 * log));
        ArimaFit fit = new ArimaModel(0, 1, 1) { Formula = "log(y)" }.Fit(Draws.Table(("y", levels[..r.N])));
        r.Forecasts("Log undone", fit.Forecast(Horizon, Replication.Limits), levels[r.N..], fit);
    }

    private static void ReplicateAutomatic(Replication r)
    {
        double[] y = r.Draw.Arma(r.N + Horizon, Phi);
        MixtureFit fit = new Forecaster { Period = 1 }.Fit(y.AsSpan(0, r.N));
        r.Forecasts("Mixture", fit.Forecast(Horizon, Replication.Limits), y[r.N..], fit);
    }

    private static void ReplicateDieboldMariano(Replication r)
    {
        int[] horizons = [1, 4, 12];
        foreach (int h in horizons)
        {
            double[] first = ForecastErrors(r, h);
            double[] second = ForecastErrors(r, h);
            string label = Invariant($"{h} ahead");
            r.Size(label, CompareSquaredErrors(first, second, scaleOfFirst: 1, h));
            r.Power(label, CompareSquaredErrors(first, second, scaleOfFirst: 1.25, h));
        }
    }

    /// <summary>The errors of forecasting a random walk h steps ahead from each origin.</summary>
    private static double[] ForecastErrors(Replication r, int h)
    {
        double[] walk = Draws.Cumulated(r.Draw.Normals(r.N + h));
        return Draws.Each(r.N, t => walk[t + h] - walk[t]);
    }

    private static TestResult CompareSquaredErrors(double[] first, double[] second, double scaleOfFirst, int h)
    {
        double Differential(int t) => Math.Pow(scaleOfFirst * first[t], 2) - Math.Pow(second[t], 2);
        return TestDifferentials(type: null, Draws.Each(first.Length, Differential), lags: h - 1);
    }

    /// <summary>
    /// The test that a backtest runs on its loss differentials. It is not public, and whole backtests of 2,000 origins
    /// would cost more than every other study together.
    /// </summary>
    [UnsafeAccessor(UnsafeAccessorKind.StaticMethod, Name = "Test")]
    private static extern TestResult TestDifferentials(
        [UnsafeAccessorType("Backshift.Forecasting.DieboldMariano, Backshift")] object? type,
        double[] differentials,
        int lags
    );
}
