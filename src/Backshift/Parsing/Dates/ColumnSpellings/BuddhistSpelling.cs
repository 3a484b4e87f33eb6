using System.Globalization;
using System.Runtime.CompilerServices;
using System.Text.RegularExpressions;

namespace Backshift.Parsing;

/// <summary>A time whose year is of the Buddhist era, as Thailand writes it: 29/02/2567 is 29 February 2024.</summary>
internal sealed partial class BuddhistSpelling : ColumnSpelling
{
    private const int YearsAhead = 543;

    public override string Assumption => "has years after 2500, which are taken for those of the Buddhist era.";

    /// <summary>Whether a text has a year from 2500 to 2599, which are 1957 to 2056.</summary>
    public static bool MayBeIn(ReadOnlySpan<char> text)
    {
        for (int start = 0; start < text.Length; start++)
        {
            if (text[start..] is ['2', '5', >= '0' and <= '9', >= '0' and <= '9', ..])
            {
                return HasYear(text);
            }
        }

        return false;
    }

    protected override ParsedTime ReadOwn(string text)
    {
        static string CommonYear(Match year) =>
            Wording.Integer(int.Parse(year.ValueSpan, CultureInfo.InvariantCulture) - YearsAhead);

        return DateText.ReadSpelled(AnyYear().Replace(text, CommonYear, count: 1));
    }

    /// <summary>It stands apart so that ordinary dates never load the library of regular expressions.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private static bool HasYear(ReadOnlySpan<char> text) => Year().IsMatch(text);

    [GeneratedRegex("(?<![0-9]|:[0-9]{2}[.,])25[0-9]{2}(?![0-9])")]
    private static partial Regex Year();

    [GeneratedRegex("(?<![0-9])2[4-6][0-9]{2}(?![0-9])")]
    private static partial Regex AnyYear();
}
