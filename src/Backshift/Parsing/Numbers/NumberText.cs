using System.Runtime.CompilerServices;

namespace Backshift.Parsing;

/// <summary>Reads numbers as people write them. Every result is the double nearest to the decimal.</summary>
internal static class NumberText
{
    /// <summary>Below this, one more digit still fits a long.</summary>
    public const ulong DigitsLimit = 100_000_000_000_000_000;

    /// <summary>Every whole number up to 2^53 is a double.</summary>
    private const ulong LargestExactInteger = 1UL << 53;

    /// <summary>So is every power of ten up to this one.</summary>
    private const int LargestExactPower = 22;

    private const int LongestMissingMark = 4;

    private static readonly string[] MissingMarks =
    [
        "NA",
        "NaN",
        "N/A",
        "n.a.",
        "#N/A",
        "null",
        ".",
        "..",
        "...",
        "…",
        ":",
    ];

    // csharpier-ignore
    private static ReadOnlySpan<double> PowersOfTen =>
    [
        1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11,
        1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19, 1e20, 1e21, 1e22,
    ];

    /// <summary>Whether a cell is empty or a mark for no value. A colon may have flags, which tell why.</summary>
    public static bool IsMissing(ReadOnlySpan<char> text) =>
        text.IsEmpty
        || (text.Length <= LongestMissingMark && Words.IsAmong(text, MissingMarks))
        || (text[0] == ':' && StatusFlags.Strip(text) is ":");

    /// <summary>Whether a number is only said to lie below a bound, as in &lt;1. It is read as half of that.</summary>
    public static bool IsBound(ReadOnlySpan<char> text) => text is ['<', ..];

    /// <summary>Whether the text is a number under either decimal mark.</summary>
    public static bool IsNumber(ReadOnlySpan<char> text) => TryRead(text, '.', out _) || TryRead(text, ',', out _);

    /// <summary>Reads TRUE as 1 and FALSE as 0, in any letter case.</summary>
    public static bool TryReadFlag(ReadOnlySpan<char> text, out double value)
    {
        bool isTrue = text.Equals("true", StringComparison.OrdinalIgnoreCase);
        value = isTrue ? 1 : 0;
        return isTrue || text.Equals("false", StringComparison.OrdinalIgnoreCase);
    }

    /// <summary>
    /// Reads a number with the given decimal mark. It may have an exponent, thousands marks, a currency or per-cent
    /// sign, an accountant's minus, a K, M or B that scales it, and flags; or it may be a bound.
    /// </summary>
    public static bool TryRead(ReadOnlySpan<char> text, char mark, out double value) =>
        TryPlain(text, mark, out value) || FormattedNumber.TryRead(text, mark, out value);

    /// <summary>The fast path: digits with at most a minus and a decimal mark. False proves nothing.</summary>
    public static bool TryPlain(ReadOnlySpan<char> text, char mark, out double value)
    {
        value = 0;
        bool isNegative = text.Length > 0 && text[0] == '-';
        if (isNegative)
        {
            text = text[1..];
        }

        ulong digits = 0;
        int markAt = -1;
        for (int i = 0; i < text.Length; i++)
        {
            uint digit = (uint)(text[i] - '0');
            if (digit <= 9 && digits < DigitsLimit)
            {
                digits = (10 * digits) + digit;
            }
            else if (digit > 9 && text[i] == mark && markAt < 0)
            {
                markAt = i;
            }
            else
            {
                return false;
            }
        }

        int decimals = markAt < 0 ? 0 : text.Length - markAt - 1;
        int digitCount = markAt < 0 ? text.Length : text.Length - 1;
        if (digitCount == 0 || !TryScale(digits, decimals, out double magnitude))
        {
            return false;
        }

        value = isNegative ? -magnitude : magnitude;
        return true;
    }

    /// <summary>
    /// The double nearest to digits / 10^decimals, where that can be found quickly. While both are exact as doubles,
    /// the one division rounds correctly (Clinger 1990).
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool TryScale(ulong digits, int decimals, out double value)
    {
        double rounded = (long)digits;
        value = rounded;
        if (decimals == 0)
        {
            return true;
        }

        if (decimals > LargestExactPower)
        {
            return false;
        }

        double scale = PowersOfTen[decimals];
        double quotient = rounded / scale;
        value = quotient;
        if (digits <= LargestExactInteger)
        {
            return true;
        }

        // The remainder corrects the quotient, unless their sum lies too near a tie to call.
        const double Uncertainty = 1e-9;
        double remainder = Math.FusedMultiplyAdd(-quotient, scale, rounded) + ((long)digits - (long)rounded);
        double correction = remainder / scale;
        value = quotient + correction;
        return quotient + (correction * (1 - Uncertainty)) == quotient + (correction * (1 + Uncertainty));
    }
}
