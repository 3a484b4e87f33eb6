using System.Globalization;
using Backshift.Data;

namespace Backshift.Parsing;

/// <summary>How a time is spelled.</summary>
internal enum StampForm : byte
{
    /// <summary>Not a time.</summary>
    None,

    /// <summary>A bare number, whose meaning depends on the whole column.</summary>
    Number,

    Year,
    Quarter,
    Month,
    Date,

    /// <summary>Three numbers, such as 01/02/2024, whose order depends on the whole column.</summary>
    Unordered,
}

/// <summary>What a cell leaves open, or hints at, for the whole column to settle.</summary>
[Flags]
internal enum StampHints : byte
{
    None = 0,

    /// <summary>The year has two digits.</summary>
    ShortYear = 1,

    /// <summary>The month has one digit and no letter, as in 1950:1, so it may be a quarter.</summary>
    MaybeQuarter = 2,

    /// <summary>The second number is the next year, as in 2003/04.</summary>
    MaybeTwoYears = 4,

    /// <summary>Points part the numbers, as only those who put the day first write them.</summary>
    Dotted = 8,

    HasOffset = 16,
}

/// <summary>One cell read as a time. It is two words, which travel in registers.</summary>
internal readonly record struct Stamp
{
    private readonly long details;

    public Stamp(long key, StampForm form, StampHints hints = StampHints.None, short offset = 0, int digits = 0) =>
        (Key, details) = (key, ((long)digits << 32) | ((long)(ushort)offset << 16) | ((long)hints << 8) | (byte)form);

    /// <summary>The key of <see cref="TimeColumn"/> on the local clock; for a number, its bits; for an unordered date, the time of day.</summary>
    public long Key { get; init; }

    public StampForm Form => (StampForm)details;

    public StampHints Hints => (StampHints)(details >> 8);

    /// <summary>Minutes ahead of UTC.</summary>
    public short Offset => (short)(details >> 16);

    /// <summary>The three numbers of an unordered date, as aabbcccc.</summary>
    public int Digits => (int)(details >> 32);

    public double Number => BitConverter.Int64BitsToDouble(Key);

    public bool IsTime => Form != StampForm.None;

    public static Stamp OfNumber(double value) => new(BitConverter.DoubleToInt64Bits(value), StampForm.Number);

    public static Stamp OfMonth(int year, int month, StampHints hints = StampHints.None) =>
        year is >= 1 and <= 9999 && month is >= 1 and <= 12
            ? new((12L * year) + month - 1, StampForm.Month, hints)
            : default;

    public static Stamp OfYear(int year, StampHints hints = StampHints.None) =>
        year is >= 1 and <= 9999 ? new(12L * year, StampForm.Year, hints) : default;

    public static Stamp OfQuarter(int year, int quarter, StampHints hints = StampHints.None) =>
        year is >= 1 and <= 9999 && quarter is >= 1 and <= 4
            ? new((12L * year) + (3 * (quarter - 1)), StampForm.Quarter, hints)
            : default;

    public static Stamp OfDate(int year, int month, int day, StampHints hints = StampHints.None) =>
        year is >= 1 and <= 9999
        && month is >= 1 and <= 12
        && day >= 1
        && (day <= 28 || day <= DateTime.DaysInMonth(year, month))
            ? new(new DateTime(year, month, day).Ticks, StampForm.Date, hints)
            : default;

    /// <summary>The Monday of an ISO week.</summary>
    public static Stamp OfWeek(int year, int week) =>
        year is > 1 and < 9999 && week >= 1 && week <= ISOWeek.GetWeeksInYear(year)
            ? new(ISOWeek.ToDateTime(year, week, DayOfWeek.Monday).Ticks, StampForm.Date)
            : default;

    /// <summary>A year of two digits is from 1940 to 2039, until the rest of its column says otherwise.</summary>
    public static int FullYear(int year) => year + (year < 40 ? 2000 : 1900);

    public bool Has(StampHints hint) => (Hints & hint) != 0;

    /// <summary>The same date at a later time of day; nothing, if this is no date.</summary>
    public Stamp After(long ticks) =>
        Form is StampForm.Date or StampForm.Unordered && Key + ticks <= DateTime.MaxValue.Ticks
            ? this with
            {
                Key = Key + ticks,
            }
            : default;
}
