using System.Globalization;
using System.Text.RegularExpressions;

namespace Backshift.Parsing;

/// <summary>
/// Chinese, Japanese and Korean times: 2019年第4季度, 2019年10-12月期, 2019년 4분기, 2019年12月31日(火) 9時, and the years
/// of an era, as in 令和元年5月, H31.4.30 and 民國108年12月.
/// </summary>
internal sealed partial class EastAsianSpelling : ColumnSpelling
{
    /// <summary>A full-width digit or sign lies this far above its ASCII twin.</summary>
    private const int FullWidthShift = '０' - '0';

    private const string Numerals = "一二三四";

    protected override ParsedTime ReadOwn(string text)
    {
        text = string.Concat(text.Select(c => c is >= '！' and <= '～' ? (char)(c - FullWidthShift) : c));
        text = EraYear().Replace(text, CommonYear);
        text = Weekday().Replace(text, " ");
        text = Quarter().Replace(text, QuarterOf);
        text = Clock().Replace(text, ClockOf).Trim();
        text = SpacedMonth().Replace(text, "${year}-${month}");
        Match year = YearAlone().Match(text);
        return DateText.ReadSpelled(year.Success ? year.Result("FY${year}") : text);
    }

    private static string CommonYear(Match match)
    {
        int origin = match.Groups["era"].Value switch
        {
            "明治" or "M" => 1867,
            "大正" or "T" => 1911,
            "昭和" or "S" => 1925,
            "平成" or "H" => 1988,
            "令和" or "R" => 2018,
            _ => MinguoSpelling.Origin,
        };
        string year = match.Groups["year"].Value;
        return Wording.Integer(origin + (year == "元" ? 1 : int.Parse(year, CultureInfo.InvariantCulture)));
    }

    private static string QuarterOf(Match match)
    {
        int quarter = match.Groups["months"].Value switch
        {
            "" when char.IsAsciiDigit(match.Groups["number"].Value[0]) => match.Groups["number"].Value[0] - '0',
            "" => Numerals.IndexOf(match.Groups["number"].Value[0]) + 1,
            "1" => 1,
            "4" => 2,
            "7" => 3,
            _ => 4,
        };
        return " Q" + Wording.Integer(quarter);
    }

    private static string ClockOf(Match match) =>
        $" {match.Groups["hour"].Value}:{match.Groups["minute"].Value.PadLeft(2, '0')}";

    [GeneratedRegex(
        "^(?:(?<era>明治|大正|昭和|平成|令和|(?:中華)?民[國国]) ?(?<year>元|[0-9]{1,3})(?![0-9])"
            + "|(?<era>[MTSHR])(?<year>[0-9]{1,2})(?=年|[.][0-9]{1,2}$|[./][0-9]{1,2}[./][0-9]{1,2}$))"
    )]
    private static partial Regex EraYear();

    [GeneratedRegex(@"\(\p{Lo}{1,3}\)|(?:星期|周)\p{Lo}$|\p{Lo}曜日")]
    private static partial Regex Weekday();

    [GeneratedRegex(
        "(?:年度?|년)? ?(?:第?(?<number>[1-4一二三四]) ?(?:季度?|四半期|분기)"
            + "|(?<![0-9])(?:(?<months>1)[-~〜]3|(?<months>4)[-~〜]6|(?<months>7)[-~〜]9|(?<months>10)[-~〜]12)月期?)$"
    )]
    private static partial Regex Quarter();

    [GeneratedRegex(" ?(?<hour>[0-9]{1,2})[時时点시](?: ?(?<minute>[0-9]{1,2})[分분])?$")]
    private static partial Regex Clock();

    [GeneratedRegex("^(?<year>[0-9]{4})[.] (?<month>[0-9]{1,2})[.]?$")]
    private static partial Regex SpacedMonth();

    [GeneratedRegex("^(?<year>[0-9]{4}) ?(?:年度?|년)$")]
    private static partial Regex YearAlone();
}
