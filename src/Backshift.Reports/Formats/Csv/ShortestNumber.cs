using System.Globalization;

namespace Backshift.Reports;

/// <summary>Spells a double as the framework does, in the fewest digits that read back as it, but sooner.</summary>
/// <remarks>
/// This is Giulietti's Schubfach method (2020), for the numbers that are written with no exponent. For those, every
/// product is exact in 128 bits, so it needs no table of rounded powers. All others are left to the framework.
/// </remarks>
internal static class ShortestNumber
{
    /// <summary>Room for any double.</summary>
    public const int LongestText = 32;

    private const double LeastFixedPoint = 1e-4;
    private const double FixedPointLimit = 1e15;
    private const int FractionBits = 52;

    /// <summary>
    /// A double is its significand, as a whole number, over 2 to the power of this less its exponent bits.
    /// </summary>
    private const int ExponentBias = 1023 + FractionBits;

    private const double Log10Of2 = 0.30102999566398120;

    /// <summary>Up to the 20 decimals of the least number with no exponent.</summary>
    // csharpier-ignore
    private static ReadOnlySpan<ulong> PowersOfFive =>
    [
        1, 5, 25, 125, 625, 3_125, 15_625, 78_125, 390_625, 1_953_125, 9_765_625, 48_828_125, 244_140_625,
        1_220_703_125, 6_103_515_625, 30_517_578_125, 152_587_890_625, 762_939_453_125, 3_814_697_265_625,
        19_073_486_328_125, 95_367_431_640_625,
    ];

    /// <summary>Spells a number in <paramref name="text"/>, and returns its length.</summary>
    public static int Spell(double number, Span<char> text)
    {
        double size = Math.Abs(number);
        if (
            size is not (>= LeastFixedPoint and < FixedPointLimit)
            || !TryDigits(size, out ulong digits, out int places)
        )
        {
            number.TryFormat(text, out int length, provider: NumberFormatInfo.InvariantInfo);
            return length;
        }

        text[0] = '-';
        int start = number < 0 ? 1 : 0;
        return start + SpellFixed(digits, places, text[start..]);
    }

    /// <summary>
    /// Finds the shortest decimal, digits / 10^places, that is nearer to a double than to its neighbours. False for a
    /// power of two, whose neighbours lie unevenly, and for a tie.
    /// </summary>
    private static bool TryDigits(double size, out ulong digits, out int places)
    {
        const ulong LeadingBit = 1UL << FractionBits;
        ulong bits = BitConverter.DoubleToUInt64Bits(size);
        ulong significand = (bits & (LeadingBit - 1)) | LeadingBit;
        int halvings = ExponentBias - (int)(bits >> FractionBits);

        // With so many places, the interval that rounds to the double is between 1 and 10 units of the last.
        places = (int)(halvings * Log10Of2) + 1;
        ulong lowest = Quarters((4 * significand) - 2, halvings, places);
        ulong exact = Quarters(4 * significand, halvings, places);
        ulong highest = Quarters((4 * significand) + 2, halvings, places);

        // So it holds at most one multiple of ten, which is then the shortest; otherwise the nearest whole number is.
        ulong lastTen = highest / 40 * 10;
        bool hasTen = 4 * lastTen > lowest;
        digits = hasTen ? lastTen : (exact + 2) / 4;
        bool isTie = !hasTen && exact % 4 == 2;
        return significand != LeadingBit && !isTie;
    }

    /// <summary>
    /// The value times 10^places over 2^halvings, made odd unless it is whole. It then compares with any even number as
    /// the exact quotient would.
    /// </summary>
    private static ulong Quarters(ulong value, int halvings, int places)
    {
        int shift = halvings - places;
        ulong high = Math.BigMul(value, PowersOfFive[places], out ulong low);
        bool hasRemainder = low << (64 - shift) != 0;
        return (high << (64 - shift)) | (low >> shift) | (hasRemainder ? 1UL : 0);
    }

    private static int SpellFixed(ulong digits, int places, Span<char> text)
    {
        while (places > 0 && digits % 10 == 0)
        {
            digits /= 10;
            places--;
        }

        Span<char> spelled = stackalloc char[LongestText];
        digits.TryFormat(spelled, out int count, provider: NumberFormatInfo.InvariantInfo);
        int wholeCount = count - places;
        if (wholeCount <= 0)
        {
            int zeros = -wholeCount;
            "0.000".AsSpan(0, "0.".Length + zeros).CopyTo(text);
            spelled[..count].CopyTo(text[("0.".Length + zeros)..]);
            return "0.".Length + places;
        }

        spelled[..wholeCount].CopyTo(text);
        text[wholeCount] = '.';
        spelled[wholeCount..count].CopyTo(text[(wholeCount + 1)..]);
        return places == 0 ? count : count + 1;
    }
}
