using Backshift.Diagnostics;
using Backshift.LongMemory;
using Backshift.StateSpace;

namespace Backshift.Validation.Studies;

/// <summary>Long memory and the local level.</summary>
internal static class LatentStudies
{
    private const int Horizon = 5;

    public static Study LongMemory { get; } = new("long-memory", "Long memory", "Fractional noise with d = 0.2 and an estimated mean.", r =>
    {
        const double D = 0.2;
        double[] all = r.Draw.Fractional(r.N + Horizon, D), y = all[..r.N];
        ArfimaFit Estimate(string name, ArfimaMethod method)
        {
            ArfimaFit estimated = new ArfimaModel(0, 0) { Method = method }.Fit(y);
            r.Variance($"`{name}`", estimated.Coefficients["d"].Estimate, D, 6 / (Math.PI * Math.PI));
            r.Covers($"`d`, `{name}`", estimated, "d", D);
            r.Covers($"`const`, `{name}`", estimated, "const", 0);
            return estimated;
        }

        if (r.RunsCostlyParts)
        {
            Estimate("ml", ArfimaMethod.Ml);
        }

        ArfimaFit fit = Estimate("whittle", ArfimaMethod.Whittle);
        r.Covers("`d`, log-periodogram", MemoryEstimates.LogPeriodogram(y).ConfidenceInterval(), D);
        r.Covers("`d`, local Whittle", MemoryEstimates.LocalWhittle(y).ConfidenceInterval(), D);
        r.Forecasts("Forecast after `whittle`", fit.Forecast(Horizon, Replication.Limits), all[r.N..], fit);
    });

    public static Study LocalLevel { get; } = new("local-level", "The local level", "A random walk whose steps have variance 0.25, seen through noise of variance 1.", r =>
    {
        double[] level = Draws.Cumulated(Array.ConvertAll(r.Draw.Normals(r.N + Horizon), step => step / 2)), noise = r.Draw.Normals(level.Length), y = Draws.Each(level.Length, t => level[t] + noise[t]);
        StateSpaceFit fit = StateSpaceModel.LocalLevel().Fit(y.AsSpan(0, r.N));
        r.Covers("`level_variance`", fit, "level_variance", 0.25);
        r.Covers("`noise_variance`", fit, "noise_variance", 1);
        StateComponent smoothed = fit.Smooth().Components["level"];
        r.Band("Smoothed level, mid-sample", smoothed.Estimates[r.N / 2], smoothed.StandardErrors[r.N / 2], level[r.N / 2], fit);
        r.Forecasts("Forecast", fit.Forecast(Horizon, Replication.Limits), y[r.N..], fit);
    });
}
