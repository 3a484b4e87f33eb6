using System.Globalization;
using Backshift.Arima;
using Backshift.Data;
using Backshift.Inference;
using Backshift.Presentation;

namespace Backshift.Forecasting;

/// <summary>
/// Numbers, times and names as the report of a batch spells them, for readers who are no statisticians.
/// </summary>
internal static class PageWording
{
    /// <summary>A longer id is cut in the middle, so that ids cannot make a page large.</summary>
    private const int LongestTitle = 120;

    /// <summary>Amounts within this range are written in whole units.</summary>
    private const double LeastWhole = 100;

    private const double MostWhole = 1e13;

    /// <summary>A share from here on has no decimal.</summary>
    private const double LeastWholePercent = 0.0995;

    /// <summary>The id of a series. Parts that are numbers get their names, since 2/7 would say little.</summary>
    public static string Title(SeriesResult series)
    {
        static bool IsNumber(KeyValuePair<string, string> part) => part.Value.All(char.IsAsciiDigit);
        static string Named(KeyValuePair<string, string> part) =>
            IsNumber(part) ? $"{part.Key} {part.Value}" : part.Value;
        bool needsNames = series.IdParts.Count > 1 && series.IdParts.Any(IsNumber);
        return Shortened(needsNames ? string.Join(", ", series.IdParts.Select(Named)) : series.Title ?? "");
    }

    public static string Shortened(string title)
    {
        if (title.Length <= LongestTitle)
        {
            return title;
        }

        const int Half = LongestTitle / 2;
        int endOfHead = Wording.BetweenCharacters(title, Half);
        int startOfTail = Wording.BetweenCharacters(title, title.Length - Half);
        return $"{title[..endOfHead]}...{title[startOfTail..]}";
    }

    public static string Whole(double count) => count.ToString("#,0", CultureInfo.InvariantCulture);

    /// <summary>Such as "1 series has" or "1,200 series have".</summary>
    public static string Series(int count, string singular, string plural) =>
        $"{Whole(count)} series {(count == 1 ? singular : plural)}";

    /// <summary>An amount in a table: whole units, or three digits of a small one.</summary>
    public static string Amount(double value) =>
        Math.Abs(value) is >= LeastWhole and < MostWhole ? Whole(value) : RoundNumbers.Significant(value, digits: 3);

    /// <summary>An amount in a sentence.</summary>
    public static string Round(double value) => RoundNumbers.Significant(value, digits: 4);

    /// <summary>The size of a share, such as 4.2% or 37%.</summary>
    public static string Percent(double share)
    {
        double size = Math.Abs(share);
        return size < LeastWholePercent ? Invariant($"{100 * size:0.0}%") : $"{Amount(Math.Round(100 * size))}%";
    }

    /// <summary>A change with its sign, such as +4.2%.</summary>
    public static string Change(double share)
    {
        string size = Percent(share);
        return size == Percent(0) ? size : (share < 0 ? "-" : "+") + size;
    }

    /// <summary>Such as "4.2% more than".</summary>
    public static string MoreOrLess(double share) =>
        Percent(share) == Percent(0) ? "the same as" : $"{Percent(share)} {(share < 0 ? "less" : "more")} than";

    /// <summary>What one period is called.</summary>
    public static string Noun(TimeIndex time) =>
        (time.Grid.MonthStep, time.Grid.ClockStep) switch
        {
            (1, _) => "month",
            (Months.InQuarter, _) => "quarter",
            (Months.InYear, _) => "year",
            (_, WeekSchedule.DaysInWeek * TimeSpan.TicksPerDay) => "week",
            (_, TimeSpan.TicksPerDay) => "day",
            (_, TimeSpan.TicksPerHour) => "hour",
            _ => "period",
        };

    /// <summary>A period in a sentence. A month is spelt out.</summary>
    public static string Period(TimeIndex time, int index) =>
        time.Grid.MonthStep == 1 && time.DateOnlyAt(index) is { } day
            ? day.ToString("MMMM yyyy", CultureInfo.InvariantCulture)
            : time.Label(index);

    /// <summary>Such as "the 12 months from January 2025 to December 2025".</summary>
    public static string Stretch(TimeIndex time) =>
        time.Length == 1
            ? Period(time, 0)
            : $"the {Wording.Count(time.Length, Noun(time))} from {Period(time, 0)} to {Period(time, time.Length - 1)}";

    /// <summary>Such as "year 2025", or for a week or a fiscal year, "year from 2025-04".</summary>
    public static string SumName(string noun, PeriodSum sum)
    {
        bool namesFirstPart = noun != "month" && sum.Time.Contains('-') && !sum.Time.Contains('Q');
        return namesFirstPart ? $"{noun} from {sum.Time}" : $"{noun} {sum.Time}";
    }

    public static string NameOf(Outlier outlier) =>
        (outlier.Kind, outlier.Value > outlier.Expected) switch
        {
            (OutlierKind.Shift, true) => "step up",
            (OutlierKind.Shift, false) => "step down",
            (_, true) => "spike",
            _ => "dip",
        };

    /// <summary>The first few names, and how many more there are.</summary>
    public static string Names(IEnumerable<string> titles, int count)
    {
        const int MostNamed = 3;
        string[] named = [.. titles.Take(MostNamed).Select(Wording.Quote)];
        return Wording.List(count > named.Length ? [.. named, $"{Whole(count - named.Length)} more"] : named);
    }
}
