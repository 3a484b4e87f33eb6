using System.Globalization;
using System.Numerics;
using Backshift.Data;

namespace Backshift.Parsing;

/// <summary>
/// Reads the typed values of databases, workbooks and records. A number or time is the same one that its exact
/// spelling would be read as, so that data gives the same table from any source.
/// </summary>
internal static class TypedValue
{
    /// <summary>No number or date is spelled in more characters than this.</summary>
    public const int LongestText = 64;

    private const string RoundTrip = "O";

    public static bool IsNumber(object? value) =>
        value is double or float or decimal or Half
        || value is long or int or short or sbyte or ulong or uint or ushort or byte;

    /// <summary>Whether a value is a date, or a month, quarter or year that its source has read already.</summary>
    public static bool IsDate(object? value) => value is DateTime or DateOnly or DateTimeOffset or ParsedTime;

    /// <summary>Gives the ticks since midnight of a time of day, which may be 24:00.</summary>
    public static bool TryGetClock(object? value, out long ticks)
    {
        ticks = value switch
        {
            TimeOnly clock => clock.Ticks,
            TimeSpan elapsed => elapsed.Ticks,
            _ => -1,
        };
        return ticks is >= 0 and <= TimeSpan.TicksPerDay;
    }

    /// <summary>
    /// Gives the double that a finite number is. It gives none for a float or a half, which stand for their shortest
    /// decimals (0.1f is 0.1, not 0.10000000149), and only spelling finds those.
    /// </summary>
    public static bool TryGetNumber(object? value, out double number)
    {
        number = value switch
        {
            double own => own,
            long whole => whole,
            int whole => whole,
            decimal exact => Nearest(exact),
            short or sbyte or uint or ushort or byte => Convert.ToInt64(value, CultureInfo.InvariantCulture),
            _ => double.NaN,
        };
        return double.IsFinite(number);
    }

    /// <summary>The double that a number of any type is, with no boxing.</summary>
    public static double ToDouble<TValue>(TValue value)
        where TValue : struct, INumber<TValue>
    {
        if (typeof(TValue) == typeof(decimal))
        {
            double nearest = Nearest(decimal.CreateChecked(value));
            return double.IsNaN(nearest) ? ByDigits(value) : nearest;
        }

        bool standsForDigits = typeof(TValue) == typeof(float) || typeof(TValue) == typeof(Half);
        return standsForDigits ? ByDigits(value) : double.CreateSaturating(value);
    }

    /// <summary>Gives the time that a date or a bare number is.</summary>
    public static bool TryGetTime(object? value, out ParsedTime time)
    {
        time = value switch
        {
            DateTime local => ParsedTime.Of(local),
            DateOnly day => ParsedTime.Of(day),
            DateTimeOffset zoned => ParsedTime.Of(zoned),
            ParsedTime period => period,
            _ when TryGetNumber(value, out double number) => ParsedTime.OfNumber(number),
            _ => default,
        };
        return time.IsTime;
    }

    /// <summary>Spells a number, date or time of day so that it reads back exactly.</summary>
    public static ReadOnlySpan<char> Spell(object value, Span<char> buffer)
    {
        if (value is ParsedTime period)
        {
            return SpellPeriod(period);
        }

        if (TryGetClock(value, out long ticks))
        {
            return SpellClock(ticks);
        }

        string? format = value switch
        {
            DateTime time when time.TimeOfDay == TimeSpan.Zero => "yyyy-MM-dd",
            DateTime => "yyyy-MM-dd HH:mm:ss.FFFFFFF",
            DateOnly or DateTimeOffset => RoundTrip,
            _ => null,
        };
        ((ISpanFormattable)value).TryFormat(buffer, out int length, format, CultureInfo.InvariantCulture);
        return buffer[..length];
    }

    /// <summary>The text of a value that is no number, date or time of day.</summary>
    public static string OtherText(object? value) =>
        value switch
        {
            null or DBNull => "",
            string text => text,
            bool flag => flag ? "true" : "false",
            _ => IdText.Of(value),
        };

    /// <summary>The double nearest to a number's shortest decimals, which a cast can miss.</summary>
    private static double ByDigits<TValue>(TValue value)
        where TValue : struct, INumber<TValue>
    {
        Span<char> digits = stackalloc char[LongestText];
        value.TryFormat(digits, out int length, format: default, CultureInfo.InvariantCulture);
        return double.Parse(digits[..length], CultureInfo.InvariantCulture);
    }

    private static string SpellPeriod(ParsedTime period)
    {
        int year = Months.Year(period.Key);
        int month = Months.MonthOfYear(period.Key);
        return period.Form switch
        {
            TimeForm.Year => Invariant($"{year:0000}"),
            TimeForm.Quarter => Invariant($"{year:0000}-Q{((month - 1) / Months.InQuarter) + 1}"),
            _ => Invariant($"{year:0000}-{month:00}"),
        };
    }

    private static string SpellClock(long ticks) =>
        ticks == TimeSpan.TicksPerDay
            ? "24:00:00"
            : new TimeOnly(ticks).ToString("HH:mm:ss.FFFFFFF", CultureInfo.InvariantCulture);

    /// <summary>
    /// The double nearest to a decimal, which the runtime's conversion can miss; NaN if it has too many digits to tell.
    /// </summary>
    private static double Nearest(decimal value)
    {
        Span<int> words = stackalloc int[4];
        decimal.GetBits(value, words);
        ulong digits = ((ulong)(uint)words[1] << 32) | (uint)words[0];
        bool isShort = words[2] == 0 && digits < NumberText.DigitsLimit;
        if (!isShort || !NumberText.TryScale(digits, value.Scale, out double magnitude))
        {
            return double.NaN;
        }

        return value < 0 ? -magnitude : magnitude;
    }
}
