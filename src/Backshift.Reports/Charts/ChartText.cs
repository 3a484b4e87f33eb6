using System.Buffers;

namespace Backshift.Reports;

/// <summary>Measures the text of a chart, and cuts it to fit. Widths are in pixels.</summary>
internal static class ChartText
{
    /// <summary>The size of all text but the title.</summary>
    public const double FontSize = 12;

    /// <summary>More characters than fit any chart, so that a huge name is not measured again and again.</summary>
    private const int MostCharacters = 300;

    /// <summary>The East Asian scripts, whose characters are square, start here.</summary>
    private const char FirstFullWidth = '\u2E80';

    private const string WordJoiner = "\u2060";

    /// <summary>A line may end after one of these.</summary>
    private static readonly SearchValues<char> Breaks = SearchValues.Create(" _(,/-");

    /// <summary>A generous width, since the viewer's font is not known.</summary>
    public static double Width(string text, double fontSize = FontSize) => fontSize * text.Sum(WidthInEms);

    /// <summary>Text cut to fit, or null for none.</summary>
    public static string? Shorten(string? text, double width, double fontSize = FontSize)
    {
        if (string.IsNullOrEmpty(text))
        {
            return null;
        }

        int length = Math.Min(text.Length, MostCharacters);
        while (length > 1 && Width(text[..length], fontSize) > width)
        {
            length--;
        }

        string shown = length < text.Length ? text[..Wording.BetweenCharacters(text, length - 1)] + "…" : text;
        return WithoutMarkup(Wording.Printable(shown));
    }

    /// <summary>
    /// Bold text in lines that fit, broken after a space or a sign where it has one. The last is cut.
    /// </summary>
    public static string[] Wrap(string text, double width, int mostLines)
    {
        const double BoldSize = FontSize + 1;
        List<string> lines = [];
        string rest = Wording.Printable(text[..Math.Min(text.Length, MostCharacters)]);
        while (lines.Count < mostLines - 1 && Width(rest, BoldSize) > width)
        {
            int length = 1;
            while (Width(rest[..(length + 1)], BoldSize) <= width)
            {
                length++;
            }

            // A character of two code units stays whole.
            length += char.IsLowSurrogate(rest[length]) ? 1 : 0;
            int lastBreak = rest.AsSpan(0, length).LastIndexOfAny(Breaks);
            length = lastBreak > 0 ? lastBreak + 1 : length;
            lines.Add(rest[..length].TrimEnd());
            rest = rest[length..];
        }

        return [.. lines, Shorten(rest, width, BoldSize) ?? ""];
    }

    /// <summary>OxyPlot takes ^{ and _{ for markup, so an invisible character separates them.</summary>
    private static string WithoutMarkup(string text) =>
        text.Replace("^{", "^" + WordJoiner + "{", StringComparison.Ordinal)
            .Replace("_{", "_" + WordJoiner + "{", StringComparison.Ordinal);

    private static double WidthInEms(char character) =>
        character switch
        {
            >= FirstFullWidth => 1.05,
            'm' or 'w' or 'M' or 'W' or '%' or '@' => 0.92,
            ' ' or '.' or ',' or ':' or 'i' or 'l' or '-' or '(' or ')' => 0.35,
            _ when char.IsUpper(character) => 0.72,
            _ => 0.59,
        };
}
