using System.Globalization;

namespace Backshift.Parsing;

/// <summary>Reads numbers as people write them. Every result is the double nearest to the decimal.</summary>
internal static class NumberText
{
    private const int LongestNumber = 400;

    private static readonly string[] MissingMarks = ["NA", "NaN", "#N/A", "null", "."];
    private static readonly string[] Currencies =
    [
        "USD",
        "EUR",
        "GBP",
        "JPY",
        "CHF",
        "CAD",
        "AUD",
        "CNY",
        "INR",
        "SEK",
        "NOK",
        "DKK",
        "PLN",
        "BRL",
        "US$",
        "R$",
        "A$",
        "C$",
        "kr.",
        "kr",
        "zł",
        "Kč",
    ];

    private static ReadOnlySpan<double> PowersOfTen =>
        [
            1,
            1e1,
            1e2,
            1e3,
            1e4,
            1e5,
            1e6,
            1e7,
            1e8,
            1e9,
            1e10,
            1e11,
            1e12,
            1e13,
            1e14,
            1e15,
            1e16,
            1e17,
            1e18,
            1e19,
            1e20,
            1e21,
            1e22,
        ];

    public static bool IsMissing(ReadOnlySpan<char> text) =>
        text.IsEmpty || (text.Length <= 4 && IsAmong(text, MissingMarks));

    public static bool IsAmong(ReadOnlySpan<char> text, string[] words)
    {
        foreach (string word in words)
        {
            if (text.Equals(word, StringComparison.OrdinalIgnoreCase))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>Whether the text is a number under either decimal mark.</summary>
    public static bool IsNumber(ReadOnlySpan<char> text) => TryRead(text, '.', out _) || TryRead(text, ',', out _);

    /// <summary>Reads a number, which may have thousands marks, a currency or per-cent sign, and an accountant's minus.</summary>
    public static bool TryRead(ReadOnlySpan<char> text, char mark, out double value) =>
        TryPlain(text, mark, out value) || TryDecorated(text, mark, out value);

    /// <summary>The fast path: digits with at most a minus and a decimal mark. False says nothing about the text.</summary>
    public static bool TryPlain(ReadOnlySpan<char> text, char mark, out double value)
    {
        value = 0;
        bool negative = text.Length > 0 && text[0] == '-';
        text = negative ? text[1..] : text;
        ulong digits = 0;
        int point = -1;
        for (int i = 0; i < text.Length; i++)
        {
            uint digit = (uint)(text[i] - '0');
            if (digit <= 9 && digits < 100_000_000_000_000_000)
            {
                digits = (10 * digits) + digit;
            }
            else if (text[i] == mark && point < 0)
            {
                point = i;
            }
            else
            {
                return false;
            }
        }

        int decimals = point < 0 ? 0 : text.Length - point - 1;
        if (decimals > 22 || text.Length == (point < 0 ? 0 : 1))
        {
            return false;
        }

        // Up to 2^53 both operands are exact, so that the one division rounds correctly.
        double whole = (long)digits,
            scale = PowersOfTen[decimals],
            quotient = decimals == 0 ? whole : whole / scale;
        if (digits > 1UL << 53 && decimals > 0)
        {
            // The remainder corrects the quotient, unless the sum lies too near a tie to call.
            double rest = (Math.FusedMultiplyAdd(-quotient, scale, whole) + ((long)digits - (long)whole)) / scale;
            if (quotient + (rest * (1 - 1e-9)) != quotient + (rest * (1 + 1e-9)))
            {
                return false;
            }

            quotient += rest;
        }

        value = negative ? -quotient : quotient;
        return true;
    }

    private static bool TryDecorated(ReadOnlySpan<char> text, char mark, out double value)
    {
        value = 0;
        if (
            text.Length > LongestNumber
            || !text.ContainsAnyInRange('0', '9')
            || !TryUndress(ref text, mark, out bool negative)
        )
        {
            return false;
        }

        int end = text.IndexOfAny(mark, 'e', 'E') is >= 0 and var found ? found : text.Length;
        Span<char> plain = stackalloc char[text.Length];
        int length = Ungroup(text[..end], plain);
        if (length < 0)
        {
            return false;
        }

        foreach (char c in text[end..])
        {
            if (c != mark && !char.IsAsciiDigit(c) && c is not ('e' or 'E' or '+' or '-' or '−'))
            {
                return false;
            }

            plain[length++] =
                c == mark ? '.'
                : c == '−' ? '-'
                : c;
        }

        bool read = double.TryParse(
            plain[..length],
            NumberStyles.AllowDecimalPoint | NumberStyles.AllowExponent,
            CultureInfo.InvariantCulture,
            out value
        );
        value = negative ? -value : value;
        return read && double.IsFinite(value);
    }

    /// <summary>Takes one sign and one unit off the ends, in either order.</summary>
    private static bool TryUndress(ref ReadOnlySpan<char> text, char mark, out bool negative)
    {
        negative = false;
        for (int signs = 0, units = 0; signs <= 1 && units <= 1 && !text.IsEmpty; text = text.Trim())
        {
            char first = text[0],
                last = text[^1];
            if ((char.IsAsciiDigit(first) || first == mark) && (char.IsAsciiDigit(last) || last == mark))
            {
                return true;
            }

            if (first == '(' && last == ')')
            {
                text = text[1..^1];
                (negative, signs) = (true, signs + 1);
            }
            else if (first is '-' or '−' or '–' or '+' || last is '-' or '−')
            {
                text = first is '-' or '−' or '–' or '+' ? text[1..] : text[..^1];
                (negative, signs) = (first != '+', signs + 1);
            }
            else
            {
                text = WithoutUnit(text);
                units++;
            }
        }

        return false;
    }

    /// <summary>The text less a currency or per-cent sign; empty if it has none.</summary>
    private static ReadOnlySpan<char> WithoutUnit(ReadOnlySpan<char> text)
    {
        static bool IsSign(char c) => c == '%' || char.GetUnicodeCategory(c) == UnicodeCategory.CurrencySymbol;
        foreach (string currency in Currencies)
        {
            if (text.StartsWith(currency) || text.EndsWith(currency))
            {
                return text.StartsWith(currency) ? text[currency.Length..] : text[..^currency.Length];
            }
        }

        return IsSign(text[0]) ? text[1..]
            : IsSign(text[^1]) ? text[..^1]
            : default;
    }

    /// <summary>Copies the digits of a whole part whose marks, if any, set off threes (or India's twos and a last three). Returns their number, or -1.</summary>
    private static int Ungroup(ReadOnlySpan<char> whole, Span<char> digits)
    {
        int length = 0,
            run = 0;
        char grouping = '\0';
        foreach (char c in whole)
        {
            if (char.IsAsciiDigit(c))
            {
                digits[length++] = c;
                run++;
                continue;
            }

            bool fits =
                grouping == '\0'
                    ? run is >= 1 and <= 3 && whole[0] != '0'
                    : c == grouping && (run == 3 || (run == 2 && c == ','));
            if (!fits || c is not (',' or '.' or '\'' or '’' or ' ' or '\u00A0' or '\u202F' or '\u2009'))
            {
                return -1;
            }

            (grouping, run) = (c, 0);
        }

        return grouping == '\0' || run == 3 ? length : -1;
    }
}
