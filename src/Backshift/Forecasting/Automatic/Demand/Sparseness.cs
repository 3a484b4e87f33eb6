using Backshift.Formulas;
using Backshift.Numerics;

namespace Backshift.Forecasting;

/// <summary>
/// Decides how much of a forecast belongs to the <see cref="CountMember"/>. Normal errors suit a series whose level
/// stands well clear of zero, measured in its own noise; the nearer it comes, the more of them are impossible.
/// </summary>
internal static class Sparseness
{
    /// <summary>From this many standard deviations above zero, a normal puts only 0.1% below it.</summary>
    private const double ClearOfZero = 3;

    /// <summary>Within this many, its 95% limits reach below zero.</summary>
    private const double NearZero = 2;

    /// <summary>Below this, one unit is more than a tenth of a whole number, which is too coarse for a curve.</summary>
    private const double SmallCount = 10;

    /// <summary>One zero or small count may be an accident.</summary>
    private const int FewestLowValues = 2;

    /// <summary>This many sales measure their noise to about an eighth.</summary>
    private const int RecentSales = 36;

    /// <summary>The recent periods hold at least this many short seasons, so that no one of them decides.</summary>
    private const int RecentSeasons = 4;

    /// <summary>The count member's weight: 1 near zero, 0 clear of it, and on a straight line between.</summary>
    /// <param name="design">The rows in use, whose response is never negative.</param>
    public static double Share(Design design)
    {
        double[] values = design.Response;
        if (!design.HasConstant || Array.Exists(design.Regressors, column => column.HoldsResponse))
        {
            return 0;
        }

        int first = FirstRecent(values, RecentSeasons * CalendarCycles.Of(design.Time).ShortPeriod);
        if (!HasLowValues(values[first..]))
        {
            return 0;
        }

        double clearance = Clearance(values, first, lag: 1);
        foreach (double cycle in design.Time.Cycles)
        {
            // A season is no noise. It shows in a series that is compared with itself for a whole cycle.
            int lag = (int)Math.Round(cycle);
            if (values.Length >= 2 * lag)
            {
                clearance = double.MaxNumber(clearance, Clearance(values, first, lag));
            }
        }

        double share = (ClearOfZero - clearance) / (ClearOfZero - NearZero);
        return share > 0 ? Math.Min(1, share) : 0;
    }

    /// <summary>The start of the last periods, which are at least so many and hold enough sales to judge by.</summary>
    public static int FirstRecent(double[] values, int periods)
    {
        int first = values.Length;
        int sales = 0;
        while (first > 0 && (sales < RecentSales || values.Length - first < periods))
        {
            first--;
            sales += values[first] > 0 ? 1 : 0;
        }

        return first;
    }

    /// <summary>Whether there are zeros or small counts. Other noisy data is served by its logarithm.</summary>
    private static bool HasLowValues(double[] values)
    {
        bool areCounts =
            Vectors.CountObserved(values) >= MixtureBuilder.SmallSample
            && Array.TrueForAll(values, value => double.IsNaN(value) || double.IsInteger(value));
        return values.Count(value => value == 0 || (areCounts && value < SmallCount)) >= FewestLowValues;
    }

    /// <summary>
    /// The level over the standard deviation of the noise; NaN where nothing can be compared. Two normal values differ
    /// by 2 sigma / sqrt(pi) on average, and sum to twice the level.
    /// </summary>
    private static double Clearance(double[] values, int first, int lag)
    {
        double sums = 0;
        double differences = 0;
        for (int t = Math.Max(first, lag); t < values.Length; t++)
        {
            double sum = values[t] + values[t - lag];
            if (!double.IsNaN(sum))
            {
                sums += sum;
                differences += Math.Abs(values[t] - values[t - lag]);
            }
        }

        return sums / (differences * Math.Sqrt(Math.PI));
    }
}
