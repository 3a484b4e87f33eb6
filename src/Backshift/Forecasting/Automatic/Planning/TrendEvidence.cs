using Backshift.Numerics;

namespace Backshift.Forecasting;

/// <summary>Whether a series has a trend to carry on, where the usual tests and criteria cannot tell.</summary>
internal static class TrendEvidence
{
    /// <summary>The level at which a short series' slope counts.</summary>
    private const double SlopeSignificance = 0.05;

    /// <summary>The level at which a drift is over. It is strict, since several stretches are tried.</summary>
    private const double LevellingSignificance = 0.002;

    /// <summary>Fewer changes than this may be a pause.</summary>
    private const int ShortestStretch = 6;

    /// <summary>
    /// Whether a series that is too short for the KPSS test to have any power lies along a sloping line, by the t test
    /// of least squares. NaN is missing.
    /// </summary>
    public static bool IsShortAndSloping(double[] values)
    {
        int count = Vectors.CountObserved(values);
        if (count is < 3 or >= MixtureBuilder.SmallSample)
        {
            return false;
        }

        double[] times = Vectors.Centered([.. values.Select((value, t) => double.IsNaN(value) ? value : t)]);
        double[] centered = Vectors.Centered(Vectors.Scaled(values, 1 / Vectors.Unit(values)));
        double explained = Math.Pow(Vectors.Dot(times, centered), 2) / Vectors.Dot(times, times);
        double unexplained = Vectors.Dot(centered, centered) - explained;
        return explained > 0 && IsSignificant(explained, unexplained, count - 2, SlopeSignificance);
    }

    /// <summary>
    /// Whether the mean change belongs to the past, as a launch's does: over the last 6, 12, 24... periods the changes
    /// were nearer zero than that mean, and short of it beyond doubt. NaN is missing.
    /// </summary>
    public static bool HasLevelledOff(double[] changes)
    {
        double[] observed = Array.FindAll(changes, change => !double.IsNaN(change));
        observed = Vectors.Scaled(observed, 1 / Vectors.Unit(observed));
        double drift = Vectors.Mean(observed);
        for (int length = ShortestStretch; length < observed.Length; length *= 2)
        {
            ReadOnlySpan<double> stretch = observed.AsSpan(^length);
            double mean = Vectors.Mean(stretch);
            if (!(Math.Abs(mean) < Math.Abs(mean - drift)))
            {
                continue;
            }

            double[] centered = Vectors.Centered(stretch);
            double shortfall = length * (mean - drift) * (mean - drift);
            if (IsSignificant(shortfall, Vectors.Dot(centered, centered), length - 1, LevellingSignificance))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>The F test of one term, from the sums of squares that it explains and leaves.</summary>
    private static bool IsSignificant(double explained, double unexplained, int degrees, double level) =>
        unexplained <= 0 || Tails.F(explained * degrees / unexplained, 1, degrees) < level;
}
