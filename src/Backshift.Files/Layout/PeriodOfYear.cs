using Backshift.Parsing;

namespace Backshift.Files;

/// <summary>A month or a quarter that is named without its year. The default value is neither.</summary>
/// <param name="Form">Whether it is a month or a quarter.</param>
/// <param name="Number">Its place in the year, from 1.</param>
internal readonly record struct PeriodOfYear(TimeForm Form, int Number)
{
    /// <summary>Any year serves to try a name with.</summary>
    private const string SomeYear = "2001";

    /// <summary>No name of a month or quarter is longer.</summary>
    private const int LongestName = 12;

    private static readonly string[] RomanQuarters = ["I", "II", "III", "IV"];

    public bool Exists => Form != TimeForm.None;

    /// <summary>Reads Jan, M01, Q1, Qtr 1 or IV. A bare number is not read, since it could be anything.</summary>
    public static PeriodOfYear Read(ReadOnlySpan<char> text)
    {
        if (text.IsEmpty || text.Length > LongestName)
        {
            return default;
        }

        string name = text.ToString();
        int roman = Array.IndexOf(RomanQuarters, name);
        if (roman >= 0)
        {
            return new PeriodOfYear(TimeForm.Quarter, roman + 1);
        }

        ParsedTime time = name.Any(char.IsLetter) ? DateText.ReadSpelled($"{SomeYear} {name}") : default;
        return time.Form switch
        {
            TimeForm.Month => new PeriodOfYear(time.Form, Data.Months.MonthOfYear(time.Key)),
            TimeForm.Quarter => new PeriodOfYear(time.Form, (Data.Months.MonthOfYear(time.Key) + 2) / 3),
            _ => default,
        };
    }

    /// <summary>Whether one of the two is the first period of a year, and the other is the last.</summary>
    public bool IsAcrossNewYearFrom(PeriodOfYear other)
    {
        int inYear = Form == TimeForm.Month ? Data.Months.InYear : RomanQuarters.Length;
        return Exists && other.Form == Form && Math.Abs(Number - other.Number) == inYear - 1;
    }

    /// <summary>This period of a year, in a spelling that has one meaning.</summary>
    public string In(string year) =>
        Form == TimeForm.Month ? Invariant($"{year}M{Number:00}") : Invariant($"{year}-Q{Number}");
}
