using Backshift.Data;

namespace Backshift.Parsing;

/// <summary>What a column adds to a coarser time.</summary>
internal enum PartUnit
{
    Quarter,
    Month,
    Week,
    DayOfYear,
    Day,

    /// <summary>The number of an hour, or a time of day.</summary>
    Hour,

    /// <summary>A time of day as one number, such as 1330.</summary>
    ClockDigits,

    /// <summary>The same with seconds, such as 133000.</summary>
    LongClockDigits,

    /// <summary>The start and the end of a part of the day, such as 13:00 - 14:00 or 13 - 14.</summary>
    ClockRange,

    /// <summary>The number of a period within the day or the hour.</summary>
    Interval,

    Minute,
    Second,
}

/// <summary>A column that holds a finer part of the time, such as the month beside a year.</summary>
/// <param name="Column">Its place in a row.</param>
/// <param name="Name">Its name.</param>
/// <param name="Unit">What it holds.</param>
/// <param name="Step">The ticks from one interval to the next.</param>
/// <param name="Zero">The number of the interval that adds nothing to the coarser time.</param>
internal sealed record TimePart(int Column, string Name, PartUnit Unit, long Step = 0, int Zero = 0)
{
    /// <summary>Stands for a cell that is not a small whole number. No time has it.</summary>
    public const int NoNumber = -1;

    /// <summary>The day on which the clocks go back has this many hours.</summary>
    public const int MostHours = 25;

    private const long Hour = TimeSpan.TicksPerHour;

    public bool DividesDay => Unit >= PartUnit.Hour;

    /// <summary>The whole number in a cell, without any letters that mark its unit, as in M01 or HE 24.</summary>
    public static int NumberIn(ReadOnlySpan<char> text, string marks = "")
    {
        ReadOnlySpan<char> digits = marks.Length == 0 ? text : text.Trim(marks);
        return NumberText.TryPlain(digits, '.', out double number) ? AsPart(number) : NoNumber;
    }

    /// <summary>The start of a range of times of day; empty if the text is none.</summary>
    public static ReadOnlySpan<char> StartOfRange(ReadOnlySpan<char> text)
    {
        int link = text.IndexOfAny('-', '–', '~');
        return link > 0 && text[(link + 1)..].Trim() is [>= '0' and <= '9', ..] ? text[..link].Trim() : default;
    }

    /// <summary>The time with this part of a row added; no time, if the cell does not fit.</summary>
    public ParsedTime Refine(ParsedTime time, Row row)
    {
        if (DividesDay && time.Form == TimeForm.Number)
        {
            time = DateOf(time.Number);
        }

        if (Unit == PartUnit.Hour && row.TryGetClock(Column, out long ticks))
        {
            return time.After(ticks).With(ticks == TimeSpan.TicksPerDay ? TimeHints.EndOfDay : TimeHints.None);
        }

        if (row.TryGetNumber(Column, out double number))
        {
            return Refine(time, AsPart(number));
        }

        ReadOnlySpan<char> text = Unit == PartUnit.ClockRange ? StartOfRange(row[Column]) : row[Column];
        if (Unit is not (PartUnit.Hour or PartUnit.ClockRange))
        {
            return Refine(time, Read(text));
        }

        if (text.Contains(':'))
        {
            return ClockText.At(time, text);
        }

        bool hasHalfOfDay = text is [.., 'A' or 'a' or 'P' or 'p', 'M' or 'm'];
        return hasHalfOfDay ? ClockText.At(time, $"{text[..^2].Trim()}:00{text[^2..]}") : Refine(time, Read(text));
    }

    private static int AsPart(double number) =>
        double.IsInteger(number) && number is >= 0 and < 1_000_000 ? (int)number : NoNumber;

    /// <summary>Beside an hour, a bare number is a spreadsheet's serial day or a date such as 20240131.</summary>
    private static ParsedTime DateOf(double number)
    {
        NumericTime meaning = number < NumericTimes.LeastCompactDate ? NumericTime.Serial : NumericTime.CompactDate;
        return NumericTimes.Read(number, meaning);
    }

    /// <summary>
    /// The year that a time is, or the first of the two that it names; 0, which no time has, if none.
    /// </summary>
    private static int YearOf(ParsedTime time)
    {
        if (time.Form == TimeForm.Year || time.Has(TimeHints.MaybeTwoYears))
        {
            return Months.Year(time.Key);
        }

        bool isWhole = time.Form == TimeForm.Number && double.IsInteger(time.Number);
        return isWhole && time.Number is >= 1 and <= Months.LastYear ? (int)time.Number : 0;
    }

    private static TimeHints YearHints(ParsedTime year) =>
        year.Has(TimeHints.MaybeTwoYears) ? TimeHints.FirstOfTwoYears : TimeHints.None;

    private static ParsedTime AtHour(ParsedTime day, int hour) =>
        hour switch
        {
            >= 0 and < 24 => day.After(hour * Hour),
            24 => day.After(hour * Hour).With(TimeHints.EndOfDay),
            MostHours => day.After(hour * Hour).With(TimeHints.ExtraHour),
            _ => default,
        };

    private static ParsedTime AtClockDigits(ParsedTime day, int digits) =>
        digits is >= 0 and <= 2400 && digits % 100 < 60
            ? AtHour(day, digits / 100).After(digits % 100 * TimeSpan.TicksPerMinute)
            : default;

    /// <summary>Reads Jan, Okt., M01, P01, 1月 or 1.</summary>
    private static int ReadMonth(ReadOnlySpan<char> text)
    {
        int number = NumberIn(text, "MmPp月월");
        return number != NoNumber ? number : MonthNames.InAnyLanguage(text.TrimEnd('.'));
    }

    /// <summary>Reads IV, Q4, Quarter 4, 4. Quartal, T4 or 4.</summary>
    private static int ReadQuarter(ReadOnlySpan<char> text) =>
        text switch
        {
            "I" => 1,
            "II" => 2,
            "III" => 3,
            "IV" => 4,
            _ => NumberIn(text, "QqTtKuarel. "),
        };

    private int Read(ReadOnlySpan<char> text) =>
        Unit switch
        {
            PartUnit.Month => ReadMonth(text),
            PartUnit.Quarter => ReadQuarter(text),
            PartUnit.Week => NumberIn(text, "WwKek "),
            PartUnit.Hour => NumberIn(text, "HhE時时 "),
            _ => NumberIn(text),
        };

    private ParsedTime Refine(ParsedTime time, int part) =>
        Unit switch
        {
            PartUnit.Quarter => ParsedTime.OfQuarter(YearOf(time), part, YearHints(time)),
            PartUnit.Month => ParsedTime.OfMonth(YearOf(time), part, YearHints(time)),
            PartUnit.Week => NumberedWeeks.Read(YearOf(time), part),
            PartUnit.DayOfYear => ParsedTime.OfDayOfYear(YearOf(time), part),
            PartUnit.Day when time.Form == TimeForm.Month => DayOf(time, part),
            PartUnit.Hour or PartUnit.ClockRange => AtHour(time, part),
            PartUnit.ClockDigits => AtClockDigits(time, part),
            PartUnit.LongClockDigits when part >= 0 && part % 100 < 60 => AtClockDigits(time, part / 100)
                .After(part % 100 * TimeSpan.TicksPerSecond),
            PartUnit.Interval when part >= Math.Min(Zero, 1) => AtInterval(time, part),
            PartUnit.Minute when part is >= 0 and <= 59 => time.After(part * TimeSpan.TicksPerMinute),
            PartUnit.Second when part is >= 0 and <= 59 => time.After(part * TimeSpan.TicksPerSecond),
            _ => default,
        };

    private static ParsedTime DayOf(ParsedTime month, int day) =>
        ParsedTime.OfDate(
            Months.Year(month.Key),
            Months.MonthOfYear(month.Key),
            day,
            month.Hints & TimeHints.ShortYear
        );

    private ParsedTime AtInterval(ParsedTime time, int number)
    {
        long elapsed = (number - Zero) * Step;
        if (elapsed >= MostHours * Hour)
        {
            return default;
        }

        return time.After(elapsed).With(elapsed >= TimeSpan.TicksPerDay ? TimeHints.ExtraHour : TimeHints.None);
    }
}
