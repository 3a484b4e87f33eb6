using Backshift.Data;

namespace Backshift.Parsing;

/// <summary>Settles the order of day and month, and the century of two-digit years, from a whole column.</summary>
internal static class DateOrders
{
    /// <summary>The date that an unordered stamp is in that order; nothing, if there is no such date.</summary>
    public static Stamp Apply(Stamp stamp, DateOrder order)
    {
        int first = stamp.Digits / 1_000_000,
            second = stamp.Digits / 10_000 % 100,
            third = stamp.Digits % 10_000;
        bool isShort = stamp.Has(StampHints.ShortYear);
        int year = isShort ? Stamp.FullYear(third) : third;
        Stamp date = order switch
        {
            DateOrder.DayFirst => Stamp.OfDate(year, second, first),
            DateOrder.MonthFirst => Stamp.OfDate(year, first, second),
            _ => isShort ? Stamp.OfDate(Stamp.FullYear(first), second, third) : default,
        };
        date = date.After(stamp.Key);
        return new Stamp(date.Key, date.Form, stamp.Hints, stamp.Offset);
    }

    /// <summary>Whether the first two numbers differ, as those of 01/01/2024 do not.</summary>
    public static bool DependsOnOrder(Stamp stamp) => stamp.Digits / 1_000_000 != stamp.Digits / 10_000 % 100;

    /// <summary>
    /// The one order in which all stamps are dates, or else the one that gives much the more regular calendar; null if they read as well in two.
    /// Where no order fits them all, the one that fits most.
    /// </summary>
    public static DateOrder? Settle(Stamp[] stamps)
    {
        DateOrder[] orders = [DateOrder.DayFirst, DateOrder.MonthFirst, DateOrder.YearFirst];
        int[] misfits = new int[3];
        foreach (Stamp stamp in stamps)
        {
            for (int i = 0; i < 3; i++)
            {
                misfits[i] += Apply(stamp, orders[i]).IsTime ? 0 : 1;
            }
        }

        int fewest = Math.Min(misfits[0], Math.Min(misfits[1], misfits[2]));
        if (fewest > 0 || Array.FindAll(misfits, count => count == 0).Length == 1)
        {
            return orders[Array.IndexOf(misfits, fewest)];
        }

        double[] scores = Array.ConvertAll(orders, order =>
            misfits[(int)order] > 0 ? -1 : Regularity(Array.ConvertAll(stamps, stamp => Apply(stamp, order)))
        );
        bool Beats(int one, int other) =>
            scores[other] < 0
            || (
                scores[one] >= 0.5
                && scores[one] > scores[other]
                && (scores[one] >= 2 * scores[other] || (scores[one] == 1 && stamps.Length > 12))
            );
        return scores[2] >= 0 && Beats(2, 0) && Beats(2, 1) ? DateOrder.YearFirst
            : scores[0] >= 0 && (Beats(0, 1) || !Array.Exists(stamps, DependsOnOrder)) ? DateOrder.DayFirst
            : scores[1] >= 0 && Beats(1, 0) ? DateOrder.MonthFirst
            : stamps[0].Has(StampHints.Dotted) ? DateOrder.DayFirst
            : null;
    }

    /// <summary>Moves two-digit years back a century where that makes the column one run: 26 to 99 and 00 to 18 are 1926 to 2018.</summary>
    public static void JoinCenturies(long[] keys, bool areDates)
    {
        int YearOf(long key) => areDates ? new DateTime(key).Year : (int)(key / 12);
        int[] years = [.. keys.Select(YearOf).Distinct().Order()];
        int widest = 100 - (years[^1] - years[0]),
            cut = int.MaxValue;
        for (int i = 1; i < years.Length; i++)
        {
            (widest, cut) = years[i] - years[i - 1] > widest ? (years[i] - years[i - 1], years[i]) : (widest, cut);
        }

        for (int i = 0; i < keys.Length && years[0] >= 1940; i++)
        {
            keys[i] =
                YearOf(keys[i]) < cut ? keys[i]
                : areDates ? new DateTime(keys[i]).AddYears(-100).Ticks
                : keys[i] - 1200;
        }
    }

    /// <summary>The share of the periods of the dates' calendar that they fill; 0 if they have none.</summary>
    private static double Regularity(Stamp[] dates)
    {
        long[] keys = Array.ConvertAll(dates, date => date.Key - (date.Key % TimeSpan.TicksPerDay));
        if (dates[0].Has(StampHints.ShortYear))
        {
            JoinCenturies(keys, areDates: true);
        }

        keys = [.. keys.Distinct().Order()];
        try
        {
            (TimeGrid grid, int[] positions) = CalendarInference.Infer(new TimeColumn(TimePrecision.Date, keys));

            // Ordinals count holidays too, which have no position.
            return keys.Length / (double)(grid.Ordinal(positions[^1]) - grid.Ordinal(0) + 1);
        }
        catch (InputException)
        {
            return 0;
        }
    }
}
