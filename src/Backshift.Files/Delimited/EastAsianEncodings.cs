using System.Runtime.CompilerServices;
using System.Text;
using System.Text.Unicode;

namespace Backshift.Files;

/// <summary>
/// Recognises the code pages of Chinese, Japanese and Korean by the way that they spell dates. Statistics about whole
/// texts would be guesswork on a file of numbers; these few byte sequences hardly occur in any other.
/// </summary>
internal static class EastAsianEncodings
{
    /// <summary>Each code page, its word for a year, and the usual names of a time column.</summary>
    private static readonly (string Name, string Year, string[] TimeNames)[] Known =
    [
        ("gb18030", "年", ["日期", "时间", "年月", "月份", "年份", "季度"]),
        ("shift_jis", "年", ["日付", "日時", "年月", "時点", "年度", "基準日"]),
        ("big5", "年", ["日期", "時間", "年月", "月份", "年度"]),
        ("ks_c_5601-1987", "년", ["날짜", "일자", "일시", "시점", "연도"]),
        ("euc-jp", "年", ["日付", "日時", "年月", "年度"]),
    ];

    /// <summary>The code page that a file's first bytes show; null if they are UTF-8, or show none.</summary>
    public static Encoding? Find(ReadOnlySpan<byte> head)
    {
        // The last line may be cut inside a character.
        ReadOnlySpan<byte> lines = head[..(head.LastIndexOfAny((byte)'\n', (byte)'\r') + 1)];
        return Utf8.IsValid(lines) ? null : FindByWords(lines);
    }

    /// <summary>Kept apart, so that the code pages are loaded only for a file that is not UTF-8.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private static Encoding? FindByWords(ReadOnlySpan<byte> lines)
    {
        foreach ((string name, string year, string[] timeNames) in Known)
        {
            Encoding encoding = CodePagesEncodingProvider.Instance.GetEncoding(name)!;
            string text = encoding.GetString(lines);
            if (HasYear(text, year) || timeNames.Any(word => text.Contains(word, StringComparison.Ordinal)))
            {
                return encoding;
            }
        }

        return null;
    }

    /// <summary>Whether the word follows two digits.</summary>
    private static bool HasYear(string text, string word) =>
        text.Split(word).SkipLast(1).Any(before => before is [.., >= '0' and <= '9', >= '0' and <= '9']);
}
