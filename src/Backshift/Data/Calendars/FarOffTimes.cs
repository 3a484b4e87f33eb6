namespace Backshift.Data;

/// <summary>
/// Refuses a time that lies centuries from the others. It is a mistyped year, and a calendar that reached it would
/// be nearly all missing values or zeros, with forecasts that start in the wrong millennium.
/// </summary>
internal static class FarOffTimes
{
    /// <summary>The longest gap, in years, in data that is finer than yearly.</summary>
    private const int LongestGap = 100;

    /// <summary>The same in yearly data, whose early figures may be a few centuries apart.</summary>
    private const int LongestYearlyGap = 500;

    /// <summary>Data whose usual gap is more than this share of a year is yearly.</summary>
    private const double LeastYearlyGap = 0.9;

    /// <summary>Checks the times of one or more rows, in any order.</summary>
    public static void Check(TimeColumn times) => Check(times, span: times.Keys.Max() - times.Keys.Min());

    /// <summary>Checks one or more times that rise.</summary>
    public static void CheckRising(TimeColumn times) => Check(times, span: times.Keys[^1] - times.Keys[0]);

    /// <summary>Checks rows that are to follow the first <paramref name="kept"/> periods of some data.</summary>
    public static void Check(TimeIndex data, int kept, TimeIndex later)
    {
        if (data.Frequency == Frequency.Count || later.IsImplied || later.Length == 0)
        {
            return;
        }

        if (later.Frequency == Frequency.Count && data.Frequency != Frequency.Yearly)
        {
            return;
        }

        int longest = data.Frequency == Frequency.Yearly ? LongestYearlyGap : LongestGap;
        long ahead = YearAt(later, 0) - YearAt(data, kept - 1);
        if (ahead > longest)
        {
            throw Refusal(later.Label(0), ahead, data.Label(kept - 1));
        }

        // A saved model keeps only its last rows, but its calendar still starts where its data did.
        int first = -data.Start;
        long behind = YearAt(data, first) - YearAt(later, later.Length - 1);
        if (behind > longest)
        {
            throw Refusal(later.Label(later.Length - 1), behind, data.Label(first));
        }
    }

    private static void Check(TimeColumn times, long span)
    {
        double keysInYear = times.Precision switch
        {
            TimePrecision.Count => 1,
            TimePrecision.Date => 365.25 * TimeSpan.TicksPerDay,
            _ => Months.InYear,
        };
        if (span <= LongestGap * keysInYear)
        {
            return;
        }

        if (times.Precision != TimePrecision.Count || AreYearsButForOne(times.Keys))
        {
            CheckWidestGap(times, keysInYear);
        }
    }

    private static void CheckWidestGap(TimeColumn times, double keysInYear)
    {
        long[] keys = [.. times.Keys.Distinct().Order()];
        long[] gaps = [.. keys.Zip(keys.Skip(1), (earlier, later) => later - earlier)];
        long widest = gaps.Max();
        long usual = gaps.Order().ElementAt((gaps.Length - 1) / 2);
        bool isYearly = usual > LeastYearlyGap * keysInYear;
        bool isWide = widest > (isYearly ? LongestYearlyGap : LongestGap) * keysInYear;

        // A long record may have a long gap, so the gap must also outlast all the other rows together.
        if (isWide && widest > (double)usual * (gaps.Length - 1))
        {
            int after = Array.IndexOf(gaps, widest) + 1;
            bool oddIsLater = 2 * after >= keys.Length;
            long odd = oddIsLater ? keys[after] : keys[after - 1];
            long nearest = oddIsLater ? keys[after - 1] : keys[after];
            throw Refusal(times.Label(odd), widest / keysInYear, times.Label(nearest));
        }
    }

    /// <summary>One typo in a column of years makes it read as a count.</summary>
    private static bool AreYearsButForOne(long[] numbers)
    {
        long? odd = null;
        foreach (long number in numbers)
        {
            if (number is >= UsualYears.Earliest and <= UsualYears.Latest)
            {
                continue;
            }

            odd ??= number;
            if (number != odd)
            {
                return false;
            }
        }

        return odd is not null;
    }

    private static long YearAt(TimeIndex time, int index) => time.DateAt(index)?.Year ?? time.KeyAt(index);

    private static InputException Refusal(string odd, double years, string nearest) =>
        new(
            $"The time {odd} lies {Wording.Count((long)Math.Round(years), "year")} from the rest of the data, "
                + $"whose nearest time is {nearest}. Correct its year, or remove the row."
        );
}
