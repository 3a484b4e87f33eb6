using Backshift.Formulas;
using Backshift.Numerics;
using Backshift.StateSpace;

namespace Backshift.Seasonality;

/// <summary>The smoothed parts of a series, on the scale of its model.</summary>
internal sealed record ModelParts(double[] Trend, double[] Season, double[] Calendar)
{
    public static ModelParts Of(AdjustmentSample sample, ComponentFit fit, CancellationToken cancellation)
    {
        (SystemMatrices matrices, KalmanState start) = fit.System.Build();
        double[][] states = new KalmanSmoother(matrices, start, fit.Errors(), cancellation).States();

        double[] season = fit.EffectOf(ColumnRole.Season);
        Vectors.AddScaled(season, Array.ConvertAll(states, fit.System.SeasonOf), 1);
        double[] trend = WithoutFastestWave(Array.ConvertAll(states, state => state[ComponentSystem.LevelState]));
        Vectors.AddScaled(trend, fit.EffectOf(ColumnRole.Shift), 1);
        if (fit.HasSeason)
        {
            double[] means = CycleMeans(season, sample, fit);
            Vectors.AddScaled(season, means, -1);
            Vectors.AddScaled(trend, means, 1);
        }

        return new ModelParts(trend, season, fit.EffectOf(ColumnRole.Calendar));
    }

    /// <summary>
    /// A random walk holds white noise, which the canonical decomposition gives to the irregular (Hillmer and Tiao
    /// 1982). For the level's estimate, that comes to the weights 1/4, 1/2 and 1/4.
    /// </summary>
    private static double[] WithoutFastestWave(double[] level)
    {
        double[] smooth = [.. level];
        for (int t = 1; t < level.Length - 1; t++)
        {
            smooth[t] = (level[t - 1] + (2 * level[t]) + level[t + 1]) / 4;
        }

        return smooth;
    }

    /// <summary>
    /// The season's centred mean over the open periods of its longest cycle. In logarithms it is that of the factors,
    /// so that the adjusted series keeps the data's totals, and not its geometric mean.
    /// </summary>
    private static double[] CycleMeans(double[] season, AdjustmentSample sample, ComponentFit fit)
    {
        ModelScale scale = fit.Scale;
        bool inLogs = scale.Transform == ResponseTransform.Log;
        var sums = new double[season.Length + 1];
        var counts = new int[season.Length + 1];
        for (int t = 0; t < season.Length; t++)
        {
            bool isOpen = sample.Closures[t] != Closure.Season;
            double value = inLogs ? Math.Exp(scale.Unit * season[t]) : season[t];
            sums[t + 1] = sums[t] + (isOpen ? value : 0);
            counts[t + 1] = counts[t] + (isOpen ? 1 : 0);
        }

        // A year is cut to whole weeks, so that no day of the week counts more than another.
        double[] lengths = sample.Cycles.Lengths;
        double whole = lengths.LastOrDefault(double.IsInteger, 1);
        int window = (int)(whole * Math.Round(lengths[^1] / whole));
        double MeanFrom(int first)
        {
            int start = Math.Clamp(first, 0, season.Length - window);
            return (sums[start + window] - sums[start]) / (counts[start + window] - counts[start]);
        }

        double CentredMean(int t)
        {
            double mean = (MeanFrom(t - (window / 2)) + MeanFrom(t - ((window - 1) / 2))) / 2;
            return inLogs ? Math.Log(mean) / scale.Unit : mean;
        }

        return [.. Enumerable.Range(0, season.Length).Select(CentredMean)];
    }
}
