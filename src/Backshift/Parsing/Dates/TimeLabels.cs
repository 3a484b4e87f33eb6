using System.Globalization;
using Backshift.Data;

namespace Backshift.Parsing;

/// <summary>Reads the labels that a time index writes.</summary>
internal static class TimeLabels
{
    private static readonly string[] ClockPatterns =
    [
        "yyyy-MM-dd HH:mm",
        "yyyy-MM-dd HH:mm:ss.FFFFFFF",
        "yyyy-MM-dd HH:mmzzz",
        "yyyy-MM-dd HH:mm:ss.FFFFFFFzzz",
    ];

    public static int FirstFrom(this TimeIndex time, string label) => time.CountBefore(Span(label, time.Grid).Start);

    public static int CountThrough(this TimeIndex time, string label) => time.CountBefore(Span(label, time.Grid).End);

    public static LabelledSpan Read(string label, TimeGrid grid)
    {
        (long start, long end) = Span(label, grid);
        return new LabelledSpan(label, start, end);
    }

    /// <summary>The keys on <paramref name="grid"/> that a label covers, from the first up to but not including the second: 1999 is all of that year.</summary>
    public static (long Start, long End) Span(string label, TimeGrid grid)
    {
        string text = label.Trim().ToUpperInvariant();
        CultureInfo culture = CultureInfo.InvariantCulture;
        bool whole =
            long.TryParse(text, NumberStyles.AllowLeadingSign, culture, out long number) && number < long.MaxValue;
        if (grid is CountGrid)
        {
            return whole ? (number, number + 1) : throw Unreadable(label, grid);
        }

        if (whole)
        {
            // Fewer digits are more likely a row's number, or half a year, than a time in antiquity.
            return number is >= 1 and <= 9999 && (text.Length >= 4 || new DateTime(grid.Key(0)).Year < 1000)
                ? Months((int)number, 1, 12)
                : throw Unreadable(label, grid);
        }

        if (
            text.Replace("-Q", "Q", StringComparison.Ordinal).Split('Q') is [var year, "1" or "2" or "3" or "4"]
            && int.TryParse(year, NumberStyles.None, culture, out int y)
            && y is >= 1 and <= 9999
        )
        {
            return Months(y, (3 * (text[^1] - '1')) + 1, 3);
        }

        if (DateTime.TryParseExact(text, ["yyyy-M", "yyyy'M'M"], culture, DateTimeStyles.None, out DateTime month))
        {
            return Months(month.Year, month.Month, 1);
        }

        if (DateTime.TryParseExact(text, "yyyy-M-d", culture, DateTimeStyles.None, out DateTime day))
        {
            return (day.Ticks, day.Ticks + TimeSpan.TicksPerDay);
        }

        text = text.Replace('T', ' ').Replace("Z", "+00:00", StringComparison.Ordinal);
        if (
            !DateTimeOffset.TryParseExact(
                text,
                ClockPatterns,
                culture,
                DateTimeStyles.AssumeUniversal,
                out DateTimeOffset time
            )
        )
        {
            throw Unreadable(label, grid);
        }

        long ticks =
            text[^6] is '+' or '-' && grid is ClockGrid { Offset: { } offset }
                ? time.UtcTicks + offset.Ticks
                : time.Ticks;
        return (ticks, ticks + 1);
    }

    private static (long Start, long End) Months(int year, int month, int count)
    {
        int last = month + count - 1;
        return (
            new DateTime(year, month, 1).Ticks,
            new DateTime(year, last, DateTime.DaysInMonth(year, last)).Ticks + TimeSpan.TicksPerDay
        );
    }

    private static InputException Unreadable(string label, TimeGrid grid) =>
        new($"{Wording.Quote(label)} is not a time of this data, whose times look like {grid.Label(0)}.");
}
