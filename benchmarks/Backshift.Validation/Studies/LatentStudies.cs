using Backshift.Diagnostics;
using Backshift.LongMemory;
using Backshift.StateSpace;

namespace Backshift.Validation.Studies;

/// <summary>Long memory and the local level.</summary>
internal static class LatentStudies
{
    private const int Horizon = 5;
    private const double D = 0.2;

    /// <summary>The limiting variance of an efficient estimator of d in fractional noise.</summary>
    private const double VarianceOfD = 6 / (Math.PI * Math.PI);

    public static Study LongMemory { get; } =
        new("long-memory", "Long memory", "Fractional noise with d = 0.2 and an estimated mean.", ReplicateLongMemory);

    public static Study LocalLevel { get; } =
        new(
            "local-level",
            "The local level",
            "A random walk whose steps have variance 0.25, seen through noise of variance 1.",
            ReplicateLocalLevel
        );

    private static void ReplicateLongMemory(Replication r)
    {
        double[] values = r.Draw.Fractional(r.N + Horizon, D);
        double[] y = values[..r.N];
        if (r.RunsCostlyParts)
        {
            Estimate(r, "ml", ArfimaMethod.Ml, y);
        }

        ArfimaFit fit = Estimate(r, "whittle", ArfimaMethod.Whittle, y);
        r.Covers("`d`, log-periodogram", MemoryEstimates.LogPeriodogram(y).ConfidenceInterval(), D);
        r.Covers("`d`, local Whittle", MemoryEstimates.LocalWhittle(y).ConfidenceInterval(), D);
        r.Forecasts("Forecast after `whittle`", fit.Forecast(Horizon, Replication.Limits), values[r.N..], fit);
    }

    private static ArfimaFit Estimate(Replication r, string name, ArfimaMethod method, double[] y)
    {
        ArfimaFit fit = new ArfimaModel(0, 0) { Method = method }.Fit(y);
        r.Variance($"`{name}`", fit.Coefficients["d"].Estimate, D, VarianceOfD);
        r.Covers($"`d`, `{name}`", fit, "d", D);
        r.Covers($"`const`, `{name}`", fit, "const", truth: 0);
        return fit;
    }

    private static void ReplicateLocalLevel(Replication r)
    {
        double[] steps = Array.ConvertAll(r.Draw.Normals(r.N + Horizon), step => step / 2);
        double[] level = Draws.Cumulated(steps);
        double[] noise = r.Draw.Normals(level.Length);
        double[] y = Draws.Each(level.Length, t => level[t] + noise[t]);
        StateSpaceFit fit = StateSpaceModel.LocalLevel().Fit(y.AsSpan(0, r.N));
        r.Covers("`level_variance`", fit, "level_variance", truth: 0.25);
        r.Covers("`noise_variance`", fit, "noise_variance", truth: 1);

        StateComponent smoothed = fit.Smooth().Components["level"];
        int middle = r.N / 2;
        double error = smoothed.StandardErrors[middle];
        r.Band("Smoothed level, mid-sample", smoothed.Estimates[middle], error, level[middle], fit);
        r.Forecasts("Forecast", fit.Forecast(Horizon, Replication.Limits), y[r.N..], fit);
    }
}
