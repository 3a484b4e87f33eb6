using Backshift.Inference;
using Backshift.Numerics;

namespace Backshift.Multivariate;

/// <summary>
/// What the exogenous terms do to the limits of Johansen's statistics. A term of the differences is summed in the
/// levels. The sums of centred seasonal terms and of pulses stay bounded, and leave the limits as they are; those of
/// any other term do not. The columns are judged by their values, so that dummies from a file count too.
/// </summary>
internal sealed class JohansenTerms
{
    /// <summary>A column with no more values than this besides zero marks single events.</summary>
    private const int MostPulses = 3;

    /// <summary>A seasonal column repeats to within this share of its size, which allows for rounded sines.</summary>
    private const double RepeatTolerance = 1e-6;

    /// <summary>
    /// A column is persistent where the KPSS statistic with no lags is above this. White noise passes it once in 400
    /// samples, and a trend has n / 10.
    /// </summary>
    private const double LeastPersistence = 1;

    /// <param name="columns">The constant, and then the terms.</param>
    /// <param name="names">Their names.</param>
    public JohansenTerms(double[][] columns, IReadOnlyList<string> names)
    {
        int[] doubtful = [.. Enumerable.Range(1, columns.Length - 1).Where(j => !IsHarmless(columns[j]))];
        int[] persistent = Array.FindAll(doubtful, j => Persistence(columns[j]) > LeastPersistence);
        AllowPValues = persistent.Length == 0;
        if (!AllowPValues)
        {
            string text =
                $"Johansen's tests have no p-values beside {Wording.Quote(names[persistent[0]])}: a trend, a step or a "
                + "persistent regressor changes their distributions. Run the tests without that term.";
            Warning = new Warning(WarningCode.InvalidTest, text);
        }
        else if (doubtful.Length > 0)
        {
            string text =
                $"Johansen's p-values do not allow for {Wording.Quote(names[doubtful[0]])}, and are only a rough "
                + "guide: they hold beside seasonal terms and pulses alone.";
            Warning = new Warning(WarningCode.InvalidTest, text);
        }
    }

    /// <summary>Whether the p-values are near enough to be shown.</summary>
    public bool AllowPValues { get; }

    /// <summary>Why they are doubtful or absent; null where they hold.</summary>
    public Warning? Warning { get; }

    private static bool IsHarmless(double[] column) =>
        column.Count(value => value != 0) <= MostPulses || IsSeasonal(column);

    /// <summary>Whether the column repeats itself, with at least three whole cycles in the sample.</summary>
    private static bool IsSeasonal(double[] column)
    {
        double tolerance = RepeatTolerance * Vectors.Largest(Vectors.Centered(column));

        // A period must carry the first change onto another, which rules most out at once, even for a late step.
        int firstChange = Array.FindIndex(column, value => Math.Abs(value - column[0]) > tolerance);
        bool Repeats(int t, int period) => Math.Abs(column[t + period] - column[t]) <= tolerance;
        for (int period = firstChange + 1; period <= column.Length / 3; period++)
        {
            if (
                Repeats(firstChange, period) && Enumerable.Range(0, column.Length - period).All(t => Repeats(t, period))
            )
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>The squares of the centred column's running sums, over n times its own squares.</summary>
    private static double Persistence(double[] column)
    {
        double[] centred = Vectors.Centered(column);
        double sum = 0;
        double squaredSums = 0;
        foreach (double value in centred)
        {
            sum += value;
            squaredSums += sum * sum;
        }

        return squaredSums / (column.Length * Vectors.Dot(centred, centred));
    }
}
