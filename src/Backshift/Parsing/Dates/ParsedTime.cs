using System.Globalization;
using Backshift.Data;

namespace Backshift.Parsing;

/// <summary>
/// One cell read as a time. The default value is no time, and is what every factory returns for one that does not
/// exist. All is packed into two words, which travel in registers.
/// </summary>
internal readonly record struct ParsedTime
{
    private const int HintsShift = 4;
    private const int FormMask = (1 << HintsShift) - 1;
    private const int OffsetShift = 16;
    private const int DigitsShift = 32;

    /// <summary>A day that every month has, so that earlier ones need no look at the calendar.</summary>
    private const int ShortestMonth = 28;

    /// <summary>The form, hints, offset and digits.</summary>
    private readonly long details;

    public ParsedTime(long key, TimeForm form, TimeHints hints = TimeHints.None, short offset = 0, int digits = 0)
    {
        Key = key;
        details =
            ((long)digits << DigitsShift)
            | ((long)(ushort)offset << OffsetShift)
            | ((long)hints << HintsShift)
            | (byte)form;
    }

    /// <summary>
    /// The key of <see cref="TimeColumn"/>, on the local clock. For a number it is its bits, and for an unordered date
    /// the time of day.
    /// </summary>
    public long Key { get; init; }

    public TimeForm Form => (TimeForm)(details & FormMask);

    public TimeHints Hints => (TimeHints)((ushort)details >> HintsShift);

    /// <summary>Minutes ahead of UTC.</summary>
    public short Offset => (short)(details >> OffsetShift);

    public long OffsetTicks => Offset * TimeSpan.TicksPerMinute;

    /// <summary>The three numbers of an unordered date, as the decimal digits aabbcccc; of a week, yyyyww.</summary>
    public int Digits => (int)(details >> DigitsShift);

    /// <summary>The three numbers of an unordered date, as they were written.</summary>
    public (int First, int Second, int Third) Unordered => (Digits / 1_000_000, Digits / 10_000 % 100, Digits % 10_000);

    public double Number => BitConverter.Int64BitsToDouble(Key);

    public bool IsTime => Form != TimeForm.None;

    /// <summary>Whether the time names a day, and so can have a time of day.</summary>
    public bool HasDay => Form is TimeForm.Date or TimeForm.Unordered;

    public static ParsedTime Of(DateOnly day) => new(day.DayNumber * TimeSpan.TicksPerDay, TimeForm.Date);

    public static ParsedTime Of(DateTime local) => new(local.Ticks, TimeForm.Date);

    public static ParsedTime Of(DateTimeOffset zoned) => Of(zoned.DateTime).WithOffset(zoned.TotalOffsetMinutes);

    public static ParsedTime OfNumber(double value) => new(BitConverter.DoubleToInt64Bits(value), TimeForm.Number);

    public static ParsedTime OfYear(int year, TimeHints hints = TimeHints.None) =>
        IsYear(year) ? new(Months.Of(year, month: 1), TimeForm.Year, hints) : default;

    public static ParsedTime OfQuarter(int year, int quarter, TimeHints hints = TimeHints.None)
    {
        bool exists = IsYear(year) && quarter is >= 1 and <= 4;
        return exists ? new(Months.Of(year, Months.FirstOfQuarter(quarter)), TimeForm.Quarter, hints) : default;
    }

    public static ParsedTime OfMonth(int year, int month, TimeHints hints = TimeHints.None) =>
        IsMonth(year, month) ? new(Months.Of(year, month), TimeForm.Month, hints) : default;

    /// <summary>The Monday of an ISO week. The first and last years are left out, as their weeks overrun.</summary>
    public static ParsedTime OfWeek(int year, int week)
    {
        bool exists = year is > 1 and < Months.LastYear && week >= 1 && week <= ISOWeek.GetWeeksInYear(year);
        return exists ? new(ISOWeek.ToDateTime(year, week, DayOfWeek.Monday).Ticks, TimeForm.Date) : default;
    }

    public static ParsedTime OfDate(int year, int month, int day, TimeHints hints = TimeHints.None)
    {
        if (!IsMonth(year, month) || day < 1 || (day > ShortestMonth && day > DateTime.DaysInMonth(year, month)))
        {
            return default;
        }

        return new ParsedTime(new DateTime(year, month, day).Ticks, TimeForm.Date, hints);
    }

    public static ParsedTime OfDayOfYear(int year, int day)
    {
        bool exists = IsYear(year) && day >= 1 && day <= new DateTime(year, 12, 31).DayOfYear;
        return exists ? OfDate(year, month: 1, day: 1).After((day - 1) * TimeSpan.TicksPerDay) : default;
    }

    public static ParsedTime OfUnordered(int first, int second, int third, TimeHints hints) =>
        new(key: 0, TimeForm.Unordered, hints, digits: (first * 1_000_000) + (second * 10_000) + third);

    public bool Has(TimeHints hint) => (Hints & hint) != 0;

    /// <summary>The same time with further hints; no time, if this is none.</summary>
    public ParsedTime With(TimeHints hints) => IsTime ? new(Key, Form, Hints | hints, Offset, Digits) : default;

    /// <summary>The same date at a later time of day; no time, if this is no date.</summary>
    public ParsedTime After(long ticks) =>
        HasDay && (ulong)(Key + ticks) <= (ulong)DateTime.MaxValue.Ticks ? this with { Key = Key + ticks } : default;

    /// <summary>The same local time, on a clock that is so many minutes ahead of UTC.</summary>
    public ParsedTime WithOffset(int minutes) => new(Key, Form, Hints | TimeHints.HasOffset, (short)minutes, Digits);

    private static bool IsYear(int year) => year is >= 1 and <= Months.LastYear;

    private static bool IsMonth(int year, int month) => IsYear(year) && month is >= 1 and <= Months.InYear;
}
