using Backshift.Numerics;

namespace Backshift.Inference;

/// <summary>A forecast, with paths from its joint distribution, in the units of the data.</summary>
/// <param name="Forecast">The forecast of each period.</param>
/// <param name="ByPeriod">For each period, the value of every path.</param>
/// <param name="Method">How they were drawn, in words.</param>
internal sealed record PathSample(Forecast Forecast, double[][] ByPeriod, string Method)
{
    /// <summary>A limit that fewer paths than this lie beyond is mostly chance.</summary>
    private const int LeastInTail = 20;

    /// <summary>The spell that the limits of sums follow.</summary>
    public VolatilitySpell Spell { get; init; }

    public int Count => ByPeriod[0].Length;

    /// <summary>Reasons to doubt a sum: those of the forecast, and too few paths.</summary>
    public Warning[] Warnings => [.. Forecast.Warnings.Union(TooFewPaths(Count, Levels))];

    private double[] Levels => [.. Forecast[0].Intervals.Select(interval => interval.Level)];

    /// <summary>The warning for limits that rest on too few paths, given their levels in per cent, rising.</summary>
    public static Warning[] TooFewPaths(int count, double[] levels)
    {
        double PathsInEachTail(double percent) => count * (100 - percent) / 200;
        if (levels.All(level => PathsInEachTail(level) >= LeastInTail))
        {
            return [];
        }

        string message =
            $"The {Wording.Number(levels[^1])}% limits rest on only {Wording.Count(count, "path")}, "
            + "and would change much with another seed.";
        return [new(WarningCode.SmallSample, message)];
    }

    /// <summary>
    /// The forecast of the sum of some periods, whose modelled standard error is that of the sum itself. Its mean is
    /// the sum of their means, and a sum of one period has that period's own limits.
    /// </summary>
    public ForecastPoint Sum(Range periods)
    {
        (int first, int length) = periods.GetOffsetAndLength(ByPeriod.Length);
        var sums = new double[Count];
        double mean = 0;
        for (int h = first; h < first + length; h++)
        {
            Vectors.AddScaled(sums, ByPeriod[h], 1);
            mean += Forecast[h].Mean;
        }

        Array.Sort(sums);
        ForecastPoint sum = new ForecastPointBuilder(Levels).Build(time: "", new SortedSums(sums, mean));
        if (length == 1)
        {
            return new ForecastPoint(sum) { Value = Forecast[first].Value, Intervals = Forecast[first].Intervals };
        }

        double factor = Spell.Factor(first, length);
        return factor == 1 ? sum : Stretched(sum, factor, [.. Forecast.Skip(first).Take(length)]);
    }

    /// <summary>
    /// Moves a sum's limits from its median by a factor. None moves out past the sum of the periods' own limits, which
    /// keeps it within any bounds, and one that rests on a bound with them stays there.
    /// </summary>
    private static ForecastPoint Stretched(ForecastPoint sum, double factor, ForecastPoint[] periods)
    {
        double Moved(double limit, double summed)
        {
            double moved = sum.Value + (factor * (limit - sum.Value));
            double least = Math.Min(sum.Value, Math.Min(limit, summed));
            double most = Math.Max(sum.Value, Math.Max(limit, summed));
            return limit == summed ? limit : Math.Clamp(moved, least, most);
        }

        Interval MovedLimits(Interval own, int k)
        {
            double lower = Moved(own.Lower, periods.Sum(period => period.Intervals[k].Lower));
            double upper = Moved(own.Upper, periods.Sum(period => period.Intervals[k].Upper));
            return new Interval(own.Level, lower, upper);
        }

        return new ForecastPoint(sum)
        {
            ModelledStandardError = factor * sum.ModelledStandardError,
            Intervals = [.. sum.Intervals.Select(MovedLimits)],
        };
    }

    /// <summary>Each quantile is the sum of some path, so that sums of counts stay whole.</summary>
    private sealed class SortedSums(double[] sums, double mean) : IPredictiveDistribution
    {
        public double Mean => mean;

        public double ModelledMean => mean;

        public double ModelledStandardError
        {
            get
            {
                double[] deviations = Vectors.Centered(sums);
                return Math.Sqrt(Vectors.Dot(deviations, deviations) / deviations.Length);
            }
        }

        public double Quantile(QuantileLevel level) => sums[(int)Math.Round(level.Probability * (sums.Length - 1))];
    }
}
