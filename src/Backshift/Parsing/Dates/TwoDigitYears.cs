using Backshift.Data;

namespace Backshift.Parsing;

/// <summary>Finds the century of years that are written with two digits.</summary>
internal static class TwoDigitYears
{
    /// <summary>A year alone lies in the hundred from this one on.</summary>
    private const int EarliestAssumed = 1940;

    public const int LatestAssumed = EarliestAssumed + Century - 1;

    private const int Century = 100;

    /// <summary>The year from 1940 to 2039, until the rest of its column says otherwise.</summary>
    public static int Expand(int year) => year + (year < EarliestAssumed % Century ? 2000 : 1900);

    /// <summary>
    /// Moves years back a century where that makes the column one run: 26 to 99 and 00 to 18 are 1926 to 2018.
    /// </summary>
    /// <param name="keys">The times, which are changed in place.</param>
    /// <param name="areDates">Whether the keys are ticks, and not numbers of months.</param>
    public static void JoinCenturies(long[] keys, bool areDates)
    {
        int YearOf(long key) => areDates ? new DateTime(key).Year : Months.Year(key);

        int[] years = [.. keys.Select(YearOf).Distinct().Order()];
        if (years[0] < EarliestAssumed)
        {
            // Some years were written in full, and already lie in the earlier century.
            return;
        }

        int firstMoved = YearAfterWidestGap(years);
        for (int i = 0; i < keys.Length; i++)
        {
            if (YearOf(keys[i]) >= firstMoved)
            {
                keys[i] = CenturyBefore(keys[i], areDates);
            }
        }
    }

    /// <summary>
    /// On a circle of a hundred years, a run starts after its widest gap. Where that is the gap from the last year
    /// round to the first, they are one run already, and the result is later than all of them.
    /// </summary>
    private static int YearAfterWidestGap(int[] years)
    {
        int widest = Century - (years[^1] - years[0]);
        int yearAfter = int.MaxValue;
        for (int i = 1; i < years.Length; i++)
        {
            int gap = years[i] - years[i - 1];
            if (gap > widest)
            {
                widest = gap;
                yearAfter = years[i];
            }
        }

        return yearAfter;
    }

    private static long CenturyBefore(long key, bool isDate) =>
        isDate ? new DateTime(key).AddYears(-Century).Ticks : key - (Century * Months.InYear);
}
