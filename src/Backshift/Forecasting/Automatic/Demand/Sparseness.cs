using Backshift.Formulas;
using Backshift.Numerics;

namespace Backshift.Forecasting;

/// <summary>
/// Decides how much of a forecast belongs to the <see cref="CountMember"/>. Normal errors suit a series whose level
/// stands well clear of zero, measured in its own noise; the nearer it comes, the more of them are impossible. Nor do
/// they suit one that is often zero at random.
/// </summary>
internal static class Sparseness
{
    /// <summary>From this many standard deviations above zero, a normal puts only 0.1% below it.</summary>
    private const double ClearOfZero = 3;

    /// <summary>Within this many, its 95% limits reach below zero.</summary>
    private const double NearZero = 2;

    /// <summary>Random zeros that are rarer than this lie outside the 80% limits, and pass for outliers.</summary>
    private const double RareZeros = 0.1;

    /// <summary>Twice as many are the series' nature, however steady its other values are.</summary>
    private const double CommonZeros = 2 * RareZeros;

    /// <summary>Zeros are counted over more than a year of days, so that one holiday season cannot decide.</summary>
    private const int ZeroPeriods = 400;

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

        // A season is no noise. It shows in a series that is compared with itself for a whole cycle.
        IEnumerable<int> cycles = design.Time.Cycles.Select(cycle => (int)Math.Round(cycle));
        int[] lags = [1, .. cycles.Where(lag => values.Length >= 2 * lag)];
        double clearance = lags.Select(lag => Clearance(values, first, lag)).Aggregate(double.MaxNumber);
        double zeros = lags.Select(lag => RandomZeros(values, lag)).Aggregate(double.MinNumber);
        double forNoise = (ClearOfZero - clearance) / (ClearOfZero - NearZero);
        double forZeros = (zeros - RareZeros) / (CommonZeros - RareZeros);
        double share = double.MaxNumber(forNoise, forZeros);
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

    /// <summary>
    /// The probability p of a zero that the value a lag before does not foretell. Of two independent periods, exactly
    /// one is zero with probability 2 p (1 - p).
    /// </summary>
    private static double RandomZeros(double[] values, int lag)
    {
        double pairs = 0;
        double mixed = 0;
        for (int t = Math.Max(values.Length - ZeroPeriods, lag); t < values.Length; t++)
        {
            if (!double.IsNaN(values[t] + values[t - lag]))
            {
                pairs++;
                mixed += (values[t] == 0) == (values[t - lag] == 0) ? 0 : 1;
            }
        }

        return (1 - Math.Sqrt(Math.Max(0, 1 - (2 * mixed / pairs)))) / 2;
    }
}
