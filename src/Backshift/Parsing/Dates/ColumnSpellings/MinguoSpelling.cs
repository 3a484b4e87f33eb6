using System.Text.RegularExpressions;

namespace Backshift.Parsing;

/// <summary>Taiwan's years since 1911, with no era named: 113/01/31, 113年1月 or 113M01.</summary>
internal sealed partial class MinguoSpelling : ColumnSpelling
{
    /// <summary>The year before the first of the Republic of China.</summary>
    public const int Origin = 1911;

    public const string ThreeDigitYears = "has years of three digits, which are taken for Minguo years, from 1912.";

    private readonly EastAsianSpelling withEra = new();

    public override string Assumption => ThreeDigitYears;

    /// <summary>Two digits alone are likelier the end of a common year.</summary>
    public override bool IsShownBy(ReadOnlySpan<char> text) => text is ['1', ..] && YearAndMonth().IsMatch(text);

    protected override ParsedTime ReadOwn(string text) =>
        YearAndMonth().IsMatch(text) ? withEra.Read("民國" + text) : default;

    [GeneratedRegex("^(?:0?[2-9][0-9]|1[0-4][0-9])(?:年|[/MQ][0-9]{1,2}$|[./-][0-9]{1,2}[./-][0-9])")]
    private static partial Regex YearAndMonth();
}
