using Backshift.Data;

namespace Backshift.Parsing;

/// <summary>Reads a bare number as a time, once its column has shown what the numbers mean.</summary>
internal static class NumericTimes
{
    /// <summary>Counts lie closer to zero than this, where every whole number is still exact.</summary>
    public const double CountLimit = 1e15;

    /// <summary>yyyyMM lies between these, for the years 1600 to 2199.</summary>
    public const int LeastYearMonth = 160_000;

    /// <inheritdoc cref="LeastYearMonth"/>
    public const int MostYearMonth = 220_000;

    /// <summary>A compact date lies between these: it has from eight digits to fourteen.</summary>
    public const double LeastCompactDate = 1e7;

    /// <inheritdoc cref="LeastCompactDate"/>
    public const double MostCompactDate = 1e14;

    /// <summary>
    /// From here up, a number that stands for a time is likelier a coded date than a count of periods.
    /// </summary>
    public const int LeastLongNumber = 10_000;

    /// <summary>The share of a column that must fit a meaning for the rest to be taken for typos.</summary>
    public const double LeastFittingShare = 0.9;

    /// <summary>1 March 1900. Earlier serials are a day out: spreadsheets count a 29 February that never was.</summary>
    public const int FirstSerial = 61;

    /// <summary>31 December 9999.</summary>
    private const int LastSerial = 2_958_465;

    /// <summary>30 December 1899.</summary>
    private const long SerialEpoch = 693_593 * TimeSpan.TicksPerDay;

    /// <summary>The time that a number is under a meaning other than a count; no time, if it cannot be one.</summary>
    public static ParsedTime Read(double value, NumericTime meaning)
    {
        bool isWhole = double.IsInteger(value);

        // A number too large for an int is no year, and neither is zero.
        int whole = value is >= 0 and < 1e9 ? (int)value : 0;
        bool isYear = whole is >= 1 and <= Months.LastYear;
        return meaning switch
        {
            NumericTime.Year when isWhole => ParsedTime.OfYear(whole),
            NumericTime.YearMonth when isWhole && whole > 100_000 => ParsedTime.OfMonth(whole / 100, whole % 100),
            NumericTime.YearQuarter when isWhole => ParsedTime.OfQuarter(whole / 10, whole % 10),
            NumericTime.YearWeek when isWhole => NumberedWeeks.Read(whole / 100, whole % 100),
            NumericTime.YearDay when isWhole => ParsedTime.OfDayOfYear(whole / 1000, whole % 1000),
            NumericTime.ShortDate when isWhole && whole < 1_000_000 => ReadShortDate(whole),
            NumericTime.ShortMonth when isWhole && whole < 10_000 => ReadShortMonth(whole),
            NumericTime.MonthYear when isWhole && IsUsualYear(whole % 10_000) => ParsedTime.OfMonth(
                whole % 10_000,
                whole / 10_000
            ),
            NumericTime.Minguo when isWhole => ReadMinguo(whole),
            NumericTime.MonthPointYear => ParsedTime.OfMonth(YearAfterPoint(value), whole),
            NumericTime.QuarterPointYear => ParsedTime.OfQuarter(YearAfterPoint(value), whole),
            NumericTime.CompactDate when isWhole => ReadCompactDate(value),
            NumericTime.YearPointMonth => ParsedTime.OfMonth(whole, Decimals(value - whole, scale: 100)),
            NumericTime.YearPointQuarter => ParsedTime.OfQuarter(whole, Decimals(value - whole, scale: 10)),
            NumericTime.DecimalMonth when isYear => ReadDecimalMonth(value),
            NumericTime.DecimalQuarter when isYear => ReadDecimalQuarter(value),
            NumericTime.Serial when whole is >= FirstSerial and < LastSerial => ReadSerial(value),
            NumericTime.Unix when value is >= 0 and < 1e19 => ReadUnix(value),
            _ => default,
        };
    }

    /// <summary>What a meaning takes for granted, to follow the column's name in a warning; null if nothing.</summary>
    public static string? Assumption(NumericTime meaning) =>
        meaning switch
        {
            NumericTime.ShortDate => "has dates of six digits, which are read as yyMMdd.",
            NumericTime.ShortMonth => "has months of four digits, which are read as yyMM.",
            NumericTime.Minguo => MinguoSpelling.ThreeDigitYears,
            _ => null,
        };

    /// <summary>The number of the month in which a decimal year falls.</summary>
    public static int MonthOf(double year)
    {
        // A year that was cut to two places lies up to 0.12 months before its month.
        const double RoundingSlack = 0.15;
        return (int)((Months.InYear * year) + RoundingSlack);
    }

    /// <summary>The decimals of a fraction as a whole number; 0 if it has more than the scale shows.</summary>
    private static int Decimals(double fraction, int scale)
    {
        const double Tolerance = 1e-6;
        double scaled = fraction * scale;
        return Math.Abs(Math.IEEERemainder(scaled, 1)) < Tolerance ? (int)Math.Round(scaled) : 0;
    }

    /// <summary>The usual year that four decimals are; 0 if they are none.</summary>
    private static int YearAfterPoint(double value)
    {
        int year = Decimals(value % 1, scale: 10_000);
        return IsUsualYear(year) ? year : 0;
    }

    private static bool IsUsualYear(int year) => year is >= UsualYears.Earliest and <= UsualYears.Latest;

    private static ParsedTime ReadShortMonth(int digits) =>
        ParsedTime.OfMonth(TwoDigitYears.Expand(digits / 100), digits % 100, TimeHints.ShortYear);

    /// <summary>Reads yyyMM or yyyMMdd.</summary>
    private static ParsedTime ReadMinguo(int digits) =>
        digits < 100_000
            ? ParsedTime.OfMonth(MinguoSpelling.Origin + (digits / 100), digits % 100)
            : ParsedTime.OfDate(MinguoSpelling.Origin + (digits / 10_000), digits / 100 % 100, digits % 100);

    private static ParsedTime ReadShortDate(int digits) =>
        ParsedTime.OfDate(TwoDigitYears.Expand(digits / 10_000), digits / 100 % 100, digits % 100, TimeHints.ShortYear);

    private static ParsedTime ReadDecimalMonth(double year)
    {
        int month = MonthOf(year);
        return ParsedTime.OfMonth(Months.Year(month), Months.MonthOfYear(month));
    }

    private static ParsedTime ReadDecimalQuarter(double year)
    {
        int month = MonthOf(year);
        int quarter = (month % Months.InYear / Months.InQuarter) + 1;
        return ParsedTime.OfQuarter(Months.Year(month), quarter);
    }

    /// <summary>Reads yyyyMMdd, followed by HH, HHmm, HHmmss or nothing.</summary>
    private static ParsedTime ReadCompactDate(double value)
    {
        if (value is <= LeastCompactDate or >= MostCompactDate)
        {
            return default;
        }

        // Zeros fill the shorter forms out to yyyyMMddHHmmss.
        long digits = value switch
        {
            < 1e8 => (long)value * 1_000_000,
            < 1e10 => (long)value * 10_000,
            < 1e12 => (long)value * 100,
            _ => (long)value,
        };
        int date = (int)(digits / 1_000_000);
        long hour = digits / 10_000 % 100;
        long minute = digits / 100 % 100;
        long second = digits % 100;
        if (date / 100 is < LeastYearMonth or >= MostYearMonth || hour > 24 || minute > 59 || second > 59)
        {
            return default;
        }

        long seconds = (((hour * 60) + minute) * 60) + second;
        return ParsedTime.OfDate(date / 10_000, date / 100 % 100, date % 100).After(seconds * TimeSpan.TicksPerSecond);
    }

    /// <summary>To the nearest second, since spreadsheets round the fraction of the day.</summary>
    private static ParsedTime ReadSerial(double days)
    {
        long seconds = (long)Math.Round(days * (TimeSpan.TicksPerDay / TimeSpan.TicksPerSecond));
        return new ParsedTime(SerialEpoch + (seconds * TimeSpan.TicksPerSecond), TimeForm.Date);
    }

    /// <summary>The size of the number tells whether it counts seconds, or milli-, micro- or nanoseconds.</summary>
    private static ParsedTime ReadUnix(double value)
    {
        double milliseconds = value switch
        {
            < 1e10 => value * 1e3,
            < 1e13 => value,
            < 1e16 => value / 1e3,
            _ => value / 1e6,
        };
        long ticks = DateTime.UnixEpoch.Ticks + ((long)Math.Round(milliseconds) * TimeSpan.TicksPerMillisecond);
        return new ParsedTime(ticks, TimeForm.Date, TimeHints.HasOffset);
    }
}
