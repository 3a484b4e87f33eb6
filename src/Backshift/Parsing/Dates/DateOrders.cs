using Backshift.Data;

namespace Backshift.Parsing;

/// <summary>Settles the order of day, month and year from a whole column.</summary>
internal static class DateOrders
{
    /// <summary>The regularity of an order in which some of the dates do not exist.</summary>
    private const double Impossible = -1;

    /// <summary>An order wins on regularity only if its dates fill this share of their calendar.</summary>
    private const double LeastRegularity = 0.5;

    /// <summary>It must also be this many times as regular as its rival, unless it is a long and perfect run.</summary>
    private const double ClearLead = 2;

    /// <summary>Up to twelve dates can run without a gap as days and as months alike.</summary>
    private const int LongestAmbiguousRun = 12;

    /// <summary>The date that an unordered one is in that order; no time, if there is no such date.</summary>
    public static ParsedTime Apply(ParsedTime unordered, DateOrder order)
    {
        (int first, int second, int third) = unordered.Unordered;
        bool isShort = unordered.Has(TimeHints.ShortYear);
        int finalYear = isShort ? TwoDigitYears.Expand(third) : third;
        ParsedTime date = order switch
        {
            DateOrder.DayFirst => ParsedTime.OfDate(finalYear, month: second, day: first),
            DateOrder.MonthFirst => ParsedTime.OfDate(finalYear, month: first, day: second),
            _ when isShort => ParsedTime.OfDate(TwoDigitYears.Expand(first), month: second, day: third),
            _ => default,
        };
        ParsedTime time = date.After(unordered.Key);
        return new ParsedTime(time.Key, time.Form, unordered.Hints, unordered.Offset);
    }

    /// <summary>Whether the first two numbers differ, as those of 01/01/2024 do not.</summary>
    public static bool DependsOnOrder(ParsedTime unordered)
    {
        (int first, int second, _) = unordered.Unordered;
        return first != second;
    }

    /// <summary>
    /// The one order in which all the dates exist, or else the one that gives much the more regular calendar; null if
    /// they read as well in two. Where no order fits them all, the one that fits most.
    /// </summary>
    public static DateOrder? Settle(ParsedTime[] dates)
    {
        DateOrder likeliest = DateOrder.DayFirst;
        int fewestMisfits = int.MaxValue;
        int ordersThatFit = 0;
        foreach (DateOrder order in (DateOrder[])[DateOrder.DayFirst, DateOrder.MonthFirst, DateOrder.YearFirst])
        {
            int misfits = CountMisfits(dates, order);
            ordersThatFit += misfits == 0 ? 1 : 0;
            if (misfits < fewestMisfits)
            {
                fewestMisfits = misfits;
                likeliest = order;
            }
        }

        return ordersThatFit <= 1 ? likeliest : MostRegular(dates);
    }

    private static int CountMisfits(ParsedTime[] dates, DateOrder order)
    {
        int misfits = 0;
        foreach (ParsedTime date in dates)
        {
            misfits += Apply(date, order).IsTime ? 0 : 1;
        }

        return misfits;
    }

    private static DateOrder? MostRegular(ParsedTime[] dates)
    {
        double dayFirst = Regularity(dates, DateOrder.DayFirst);
        double monthFirst = Regularity(dates, DateOrder.MonthFirst);
        double yearFirst = Regularity(dates, DateOrder.YearFirst);
        if (Beats(yearFirst, dayFirst, dates.Length) && Beats(yearFirst, monthFirst, dates.Length))
        {
            return DateOrder.YearFirst;
        }

        bool readAlike = dayFirst != Impossible && !Array.Exists(dates, DependsOnOrder);
        if (readAlike || Beats(dayFirst, monthFirst, dates.Length))
        {
            return DateOrder.DayFirst;
        }

        if (Beats(monthFirst, dayFirst, dates.Length))
        {
            return DateOrder.MonthFirst;
        }

        // Readings through the day belong to days that follow each other, and not to one day of each month.
        if (dayFirst == 1 && monthFirst == 1 && dates.DistinctBy(date => date.Key).Count() > LongestAmbiguousRun)
        {
            return Span(dates, DateOrder.DayFirst) < Span(dates, DateOrder.MonthFirst)
                ? DateOrder.DayFirst
                : DateOrder.MonthFirst;
        }

        return dates[0].Has(TimeHints.Dotted) ? DateOrder.DayFirst : null;
    }

    private static long Span(ParsedTime[] dates, DateOrder order) =>
        dates.Max(date => Apply(date, order).Key) - dates.Min(date => Apply(date, order).Key);

    private static bool Beats(double regularity, double rival, int dateCount)
    {
        if (regularity == Impossible || rival == Impossible)
        {
            return regularity != Impossible;
        }

        bool isLongPerfectRun = regularity == 1 && dateCount > LongestAmbiguousRun;
        bool leadsClearly = regularity >= ClearLead * rival || isLongPerfectRun;
        return regularity >= LeastRegularity && regularity > rival && leadsClearly;
    }

    /// <summary>The share of the periods of their calendar that the dates fill; 0 if they have no calendar.</summary>
    private static double Regularity(ParsedTime[] unordered, DateOrder order)
    {
        var midnights = new long[unordered.Length];
        for (int i = 0; i < midnights.Length; i++)
        {
            ParsedTime date = Apply(unordered[i], order);
            if (!date.IsTime)
            {
                return Impossible;
            }

            midnights[i] = date.Key - (date.Key % TimeSpan.TicksPerDay);
        }

        if (unordered[0].Has(TimeHints.ShortYear))
        {
            TwoDigitYears.JoinCenturies(midnights, areDates: true);
        }

        long[] days = [.. midnights.Distinct().Order()];
        try
        {
            (TimeGrid grid, int[] positions) = CalendarInference.Infer(new TimeColumn(TimePrecision.Date, days));

            // Ordinals count holidays too, which have no position.
            long periods = grid.Ordinal(positions[^1]) - grid.Ordinal(0) + 1;
            return days.Length / (double)periods;
        }
        catch (InputException)
        {
            return 0;
        }
    }
}
