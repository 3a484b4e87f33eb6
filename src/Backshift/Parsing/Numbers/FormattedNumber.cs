using System.Globalization;

namespace Backshift.Parsing;

/// <summary>
/// Reads the numbers that the fast path cannot: ($1,200), 1.234,5 €, 12 %, 1e-3, 1.2M, 95 p, &lt;1. It rewrites one
/// in plain digits for the runtime's parser.
/// </summary>
internal static class FormattedNumber
{
    /// <summary>The largest double, written in full, is shorter than this.</summary>
    private const int LongestNumber = 400;

    /// <summary>The typographer's minus sign.</summary>
    private const char Minus = '\u2212';

    private const char EnDash = '\u2013';

    /// <summary>Currencies of several characters. Where one starts another, the longer comes first.</summary>
    private static readonly string[] Currencies =
        "USD EUR GBP JPY CHF CAD AUD CNY INR SEK NOK DKK PLN BRL US$ R$ A$ C$ kr. kr zł Kč".Split(' ');

    public static bool TryRead(ReadOnlySpan<char> text, char mark, out double value)
    {
        value = 0;
        if (text.Length > LongestNumber || !text.ContainsAnyInRange('0', '9'))
        {
            return false;
        }

        text = StatusFlags.Strip(text);
        if (!NumberText.IsBound(text))
        {
            return TryReadExact(text, mark, out value);
        }

        bool isNumber = TryReadExact(text[1..].TrimStart(), mark, out double bound);
        value = bound / 2;
        return isNumber && bound > 0;
    }

    private static bool TryReadExact(ReadOnlySpan<char> text, char mark, out double value)
    {
        value = 0;
        if (!TryStripSymbols(ref text, mark, out bool isNegative))
        {
            return false;
        }

        // As an exponent, the scale costs no second rounding.
        string exponent = ExponentOf(text);
        if (exponent.Length > 0)
        {
            text = text[..^1];
        }

        int wholeLength = text.IndexOfAny(mark, 'e', 'E');
        if (wholeLength < 0)
        {
            wholeLength = text.Length;
        }

        Span<char> plain = stackalloc char[text.Length + exponent.Length];
        ReadOnlySpan<char> rest = text[wholeLength..];
        if (!TryCopyWholePart(text[..wholeLength], plain, out int digits) || !TryCopyRest(rest, mark, plain[digits..]))
        {
            return false;
        }

        const NumberStyles Unsigned = NumberStyles.AllowDecimalPoint | NumberStyles.AllowExponent;
        exponent.CopyTo(plain[(digits + rest.Length)..]);
        plain = plain[..(digits + rest.Length + exponent.Length)];
        bool isNumber = double.TryParse(plain, Unsigned, CultureInfo.InvariantCulture, out double magnitude);
        value = isNegative ? -magnitude : magnitude;
        return isNumber && double.IsFinite(value);
    }

    /// <summary>The exponent for which a K, M or B straight after the digits stands; empty if there is none.</summary>
    private static string ExponentOf(ReadOnlySpan<char> text) =>
        text switch
        {
            [.., >= '0' and <= '9', 'K'] => "e3",
            [.., >= '0' and <= '9', 'M'] => "e6",
            [.., >= '0' and <= '9', 'B'] => "e9",
            _ => "",
        };

    /// <summary>Takes at most one sign and one unit off the ends, in either order.</summary>
    private static bool TryStripSymbols(ref ReadOnlySpan<char> text, char mark, out bool isNegative)
    {
        isNegative = false;
        int signs = 0;
        int units = 0;
        while (signs <= 1 && units <= 1 && !text.IsEmpty)
        {
            if (IsDigitOr(mark, text[0]) && (IsDigitOr(mark, text[^1]) || ExponentOf(text).Length > 0))
            {
                return true;
            }

            ReadOnlySpan<char> unsigned = WithoutSign(text);
            if (unsigned.Length < text.Length)
            {
                isNegative = text[0] != '+';
                signs++;
                text = unsigned.Trim();
            }
            else
            {
                units++;
                text = WithoutUnit(text).Trim();
            }
        }

        return false;
    }

    private static bool IsDigitOr(char mark, char c) => char.IsAsciiDigit(c) || c == mark;

    /// <summary>
    /// The text less an accountant's brackets, or a sign before or after it; as it is if it has none.
    /// </summary>
    private static ReadOnlySpan<char> WithoutSign(ReadOnlySpan<char> text) =>
        text switch
        {
            ['(', .., ')'] => text[1..^1],
            ['-' or Minus or EnDash or '+', ..] => text[1..],
            [.., '-' or Minus] => text[..^1],
            _ => text,
        };

    /// <summary>The text less a currency or per-cent sign; empty if it has none.</summary>
    private static ReadOnlySpan<char> WithoutUnit(ReadOnlySpan<char> text)
    {
        foreach (string currency in Currencies)
        {
            if (text.StartsWith(currency))
            {
                return text[currency.Length..];
            }

            if (text.EndsWith(currency))
            {
                return text[..^currency.Length];
            }
        }

        if (IsUnitSign(text[0]))
        {
            return text[1..];
        }

        return IsUnitSign(text[^1]) ? text[..^1] : default;
    }

    private static bool IsUnitSign(char c) => c == '%' || char.GetUnicodeCategory(c) == UnicodeCategory.CurrencySymbol;

    /// <summary>
    /// Copies the digits of a whole part whose thousands marks, if it has any, set off threes, or India's twos and a
    /// last three.
    /// </summary>
    private static bool TryCopyWholePart(ReadOnlySpan<char> whole, Span<char> digits, out int length)
    {
        const char NoMark = '\0';
        char thousandsMark = NoMark;
        int groupLength = 0;
        length = 0;
        foreach (char c in whole)
        {
            if (char.IsAsciiDigit(c))
            {
                digits[length++] = c;
                groupLength++;
                continue;
            }

            bool endsFirstGroup = thousandsMark == NoMark && groupLength is >= 1 and <= 3 && whole[0] != '0';
            bool endsLaterGroup = c == thousandsMark && (groupLength == 3 || (groupLength == 2 && c == ','));
            if (!IsThousandsMark(c) || !(endsFirstGroup || endsLaterGroup))
            {
                return false;
            }

            thousandsMark = c;
            groupLength = 0;
        }

        return thousandsMark == NoMark || groupLength == 3;
    }

    /// <summary>A comma, a point, an apostrophe, or a plain, no-break, narrow or thin space.</summary>
    private static bool IsThousandsMark(char c) =>
        c is ',' or '.' or '\'' or '’' or ' ' or '\u00A0' or '\u202F' or '\u2009';

    /// <summary>Copies the decimals and exponent, with a point for the mark and a hyphen for a minus.</summary>
    private static bool TryCopyRest(ReadOnlySpan<char> rest, char mark, Span<char> plain)
    {
        for (int i = 0; i < rest.Length; i++)
        {
            char c = rest[i];
            if (c == mark)
            {
                plain[i] = '.';
            }
            else if (c == Minus)
            {
                plain[i] = '-';
            }
            else if (char.IsAsciiDigit(c) || c is 'e' or 'E' or '+' or '-')
            {
                plain[i] = c;
            }
            else
            {
                return false;
            }
        }

        return true;
    }
}
