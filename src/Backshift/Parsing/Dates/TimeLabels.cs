using System.Globalization;
using Backshift.Data;

namespace Backshift.Parsing;

/// <summary>
/// Reads a label, such as a time index writes, as the stretch of a calendar that it covers. A label stands alone, so a
/// spelling that only a whole column could settle is refused.
/// </summary>
internal static class TimeLabels
{
    private const int DigitsInYear = 4;
    private const int FirstFourDigitYear = 1000;

    /// <summary>The first period at or after the start of a label; the index's length where there is none.</summary>
    public static int FirstFrom(this TimeIndex time, string label) => time.CountBefore(Read(label, time.Grid).Start);

    /// <summary>The number of periods up to the end of a label.</summary>
    public static int CountThrough(this TimeIndex time, string label) => time.CountBefore(Read(label, time.Grid).End);

    /// <summary>The label that covers a whole day.</summary>
    public static string Of(DateOnly day) => day.ToString("O", CultureInfo.InvariantCulture);

    /// <summary>The label of an instant. It has a time of day even at midnight, or it would cover the day.</summary>
    public static string Of(DateTime local) => ClockGrid.Spell(new Moment(local.Ticks), TimeSpan.TicksPerMinute);

    /// <inheritdoc cref="Of(DateTime)"/>
    public static string Of(DateTimeOffset zoned) =>
        ClockGrid.Spell(new Moment(zoned.Ticks, zoned.Offset), TimeSpan.TicksPerMinute);

    /// <summary>
    /// What <see cref="TimeIndex.DatedAt"/> gave for the period that has a label of the index's own calendar. A saved
    /// model keeps only the labels of its past, and too little of its calendar to find their periods.
    /// </summary>
    public static Moment? DatedAt(this TimeIndex time, string? label)
    {
        if (label is null || time.Frequency == Frequency.Count)
        {
            return null;
        }

        bool isYear = int.TryParse(label, NumberStyles.None, CultureInfo.InvariantCulture, out int year);
        ParsedTime read = isYear ? ParsedTime.OfYear(year) : DateText.ReadSpelled(label);
        TimeSpan? offset = read.Has(TimeHints.HasOffset) ? new TimeSpan(read.OffsetTicks) : time.SourceOffset;
        return read.Form switch
        {
            TimeForm.Year or TimeForm.Quarter or TimeForm.Month => new Moment(Months.StartTicks(read.Key), offset),
            TimeForm.Date => new Moment(read.Key, offset),
            _ => null,
        };
    }

    /// <exception cref="InputException">The label is no time of the calendar.</exception>
    public static LabelledSpan Read(string label, TimeGrid grid)
    {
        string text = label.Trim().ToUpperInvariant();
        bool isNumber = long.TryParse(
            text,
            NumberStyles.AllowLeadingSign,
            CultureInfo.InvariantCulture,
            out long number
        );
        if (grid.Frequency == Frequency.Count)
        {
            if (!isNumber || number == long.MaxValue)
            {
                throw Unreadable(label, grid);
            }

            return new LabelledSpan(label, number, number + 1);
        }

        ParsedTime time = isNumber ? ReadYear(number, text.Length, grid) : ReadUnambiguous(text);
        if (time.Form == TimeForm.Date && ClockText.StartIn(text) >= 0)
        {
            return OfInstant(label, time, grid);
        }

        LabelledSpan local = time.Form switch
        {
            TimeForm.Year => OfMonths(label, time.Key, Months.InYear),
            TimeForm.Quarter => OfMonths(label, time.Key, Months.InQuarter),
            TimeForm.Month => OfMonths(label, time.Key, count: 1),
            TimeForm.Date => new LabelledSpan(label, time.Key, time.Key + TimeSpan.TicksPerDay),
            _ => throw Unreadable(label, grid),
        };
        return new LabelledSpan(label, grid.KeyOf(new Moment(local.Start)), grid.KeyOf(new Moment(local.End)));
    }

    private static ParsedTime ReadYear(long number, int digits, TimeGrid grid)
    {
        if (number is < 1 or > Months.LastYear)
        {
            return default;
        }

        // Fewer digits are more likely a row's number, or the end of a year, than a time in antiquity.
        bool isYear = digits >= DigitsInYear || new DateTime(grid.Key(0)).Year < FirstFourDigitYear;
        return isYear ? ParsedTime.OfYear((int)number) : default;
    }

    private static ParsedTime ReadUnambiguous(string text)
    {
        ParsedTime time = DateText.ReadSpelled(text);

        // With a hyphen, as an index writes it, 1950-1 is no quarter and 2003-04 is not two years.
        bool mayBeNoMonth = time.Has(TimeHints.MaybeQuarter | TimeHints.MaybeTwoYears) && text[DigitsInYear] != '-';

        // A year that is more than a number is a fiscal one or two years, whose months are not known.
        bool hasUnknownBounds = time.Form == TimeForm.Year || time.Has(TimeHints.StartOfPeriod);
        return mayBeNoMonth || hasUnknownBounds || time.Has(TimeHints.ShortYear) ? default : time;
    }

    private static LabelledSpan OfMonths(string label, long first, int count) =>
        new(label, Months.StartTicks(first), Months.StartTicks(first + count));

    /// <summary>One tick, on the calendar's own clock where both it and the label have an offset.</summary>
    private static LabelledSpan OfInstant(string label, ParsedTime time, TimeGrid grid)
    {
        TimeSpan? offset = time.Has(TimeHints.HasOffset) ? TimeSpan.FromMinutes(time.Offset) : null;
        long ticks = grid.KeyOf(new Moment(time.Key, offset));
        return new LabelledSpan(label, ticks, ticks + 1);
    }

    private static InputException Unreadable(string label, TimeGrid grid) =>
        new($"{Wording.Quote(label)} is not a time of this data, whose times look like {grid.Label(0)}.");
}
