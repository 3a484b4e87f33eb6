using System.Text;

namespace Backshift.Reports;

/// <summary>Makes text safe for an element or a quoted attribute of HTML or SVG.</summary>
internal static class XmlText
{
    /// <summary>XML has no way to write a lone surrogate or U+FFFF, so they become the replacement character.</summary>
    public static string Encode(string text) => string.Concat(Wording.Printable(text).EnumerateRunes().Select(Encode));

    private static string Encode(Rune rune) =>
        rune.Value switch
        {
            '<' => "&lt;",
            '>' => "&gt;",
            '&' => "&amp;",
            '"' => "&quot;",
            '\'' => "&#39;",
            0xFFFE or 0xFFFF => "\uFFFD",
            _ => rune.ToString(),
        };
}
