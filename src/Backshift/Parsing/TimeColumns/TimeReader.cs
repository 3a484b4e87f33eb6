using Backshift.Data;

namespace Backshift.Parsing;

/// <summary>A column that holds a finer part of the time, such as the month beside a year.</summary>
internal sealed record TimePart(int Column, TimeName Unit);

/// <summary>Reads the time of a row.</summary>
/// <param name="Main">The column that holds the time, or its coarsest part.</param>
/// <param name="Name">That column's name.</param>
/// <param name="Parts">The columns that hold finer parts, from coarse to fine.</param>
internal sealed record TimeReader(int Main, string Name, TimePart[] Parts)
{
    /// <summary>Stands for a part that is not a whole number below 100. No time has it.</summary>
    private const int NoPart = -1;

    public bool Uses(int column) => column == Main || Array.Exists(Parts, part => part.Column == column);

    public TimeReader With(int column, TimeName unit) => this with { Parts = [.. Parts, new TimePart(column, unit)] };

    public ParsedTime Read(Row row)
    {
        ParsedTime time = row.TimeAt(Main);
        foreach (TimePart part in Parts)
        {
            time = Refine(time, row, part);
        }

        return time;
    }

    /// <summary>The row's time as it is written, for messages.</summary>
    public string Spell(Row row)
    {
        string[] cells = [row[Main].ToString(), .. Parts.Select(part => row[part.Column].ToString())];
        return string.Join(' ', cells).Trim();
    }

    private static ParsedTime Refine(ParsedTime time, Row row, TimePart part)
    {
        if (part.Unit == TimeName.Hour && time.Form == TimeForm.Number)
        {
            time = DateOf(time.Number);
        }

        if (row.TryGetNumber(part.Column, out double number))
        {
            return Refine(time, part.Unit, AsPart(number));
        }

        ReadOnlySpan<char> text = row[part.Column];
        bool isClock = part.Unit == TimeName.Hour && text.Contains(':');
        return isClock ? ClockText.At(time, text) : Refine(time, part.Unit, ReadPart(text, part.Unit));
    }

    private static ParsedTime Refine(ParsedTime time, TimeName unit, int part) =>
        unit switch
        {
            TimeName.Month => ParsedTime.OfMonth(YearOf(time), part),
            TimeName.Quarter => ParsedTime.OfQuarter(YearOf(time), part),
            TimeName.Week => ParsedTime.OfWeek(YearOf(time), part),
            TimeName.Day when time.Form == TimeForm.Month => DayOf(time.Key, part),
            TimeName.Hour when part is >= 0 and <= 24 => time.After(part * TimeSpan.TicksPerHour),
            TimeName.Minute when part is >= 0 and <= 59 => time.After(part * TimeSpan.TicksPerMinute),
            _ => default,
        };

    /// <summary>Beside an hour, a bare number is a spreadsheet's serial day or a date such as 20240131.</summary>
    private static ParsedTime DateOf(double number)
    {
        NumericTime meaning = number < NumericTimes.LeastCompactDate ? NumericTime.Serial : NumericTime.CompactDate;
        return NumericTimes.Read(number, meaning);
    }

    private static ParsedTime DayOf(long month, int day) =>
        ParsedTime.OfDate(Months.Year(month), Months.MonthOfYear(month), day);

    /// <summary>The year that a bare number is; 0, which no time has, if it is none.</summary>
    private static int YearOf(ParsedTime time)
    {
        bool isWhole = time.Form == TimeForm.Number && double.IsInteger(time.Number);
        return isWhole && time.Number is >= 1 and <= Months.LastYear ? (int)time.Number : 0;
    }

    private static int ReadPart(ReadOnlySpan<char> text, TimeName unit) =>
        unit switch
        {
            TimeName.Month => ReadMonth(text),
            TimeName.Quarter => ReadQuarter(text),
            TimeName.Week => ReadNumber(text.TrimStart("Ww")),
            _ => ReadNumber(text),
        };

    /// <summary>Reads Jan, Okt., M01 or 1.</summary>
    private static int ReadMonth(ReadOnlySpan<char> text)
    {
        int named = DateWords.Month(text.TrimEnd('.'));
        return named > 0 ? named : ReadNumber(text.TrimStart("Mm"));
    }

    /// <summary>Reads IV, Q4, Qtr 4, T4 or 4.</summary>
    private static int ReadQuarter(ReadOnlySpan<char> text) =>
        text switch
        {
            "I" => 1,
            "II" => 2,
            "III" => 3,
            "IV" => 4,
            _ => ReadNumber(text.Trim("QqTtr ")),
        };

    private static int ReadNumber(ReadOnlySpan<char> text) =>
        NumberText.TryPlain(text, '.', out double number) ? AsPart(number) : NoPart;

    private static int AsPart(double number) =>
        double.IsInteger(number) && number is >= 0 and < 100 ? (int)number : NoPart;
}
