using System.Globalization;

namespace Backshift.Inference;

/// <summary>Spells the numbers of a comparison to the digits and with the stars that its options ask for.</summary>
internal sealed class NumberSpelling(Comparison options)
{
    private const int RatioDecimals = 2;

    /// <summary>A number with more zeros than this after its point takes an exponent.</summary>
    private const int MostLeadingZeros = 5;

    /// <summary>A number of this size takes an exponent too.</summary>
    private const double LeastWithExponent = 1e12;

    /// <summary>The p-values below which an estimate gets one star, two, and so on.</summary>
    private readonly double[] starLevels = options.Stars ? [.. options.StarLevels.OrderDescending()] : [];

    /// <summary>What the stars mean, as a sentence; empty where there are none.</summary>
    public string Legend
    {
        get
        {
            static string Entry(double level, int i) =>
                new string('*', i + 1) + Invariant($" p < {level:0.00#############}");
            return starLevels.Length == 0 ? "" : string.Join(", ", starLevels.Select(Entry)) + ".";
        }
    }

    public static string WithDecimals(double value, int decimals) =>
        value.ToString("F" + Wording.Integer(decimals), CultureInfo.InvariantCulture);

    /// <summary>The estimate with its stars, of which one whose standard error has a caveat gets none.</summary>
    public string Estimate(Coefficient coefficient)
    {
        int stars = coefficient.Caveat is null ? starLevels.Count(level => coefficient.PValue < level) : 0;
        return Spell(coefficient.Estimate, coefficient) + new string('*', stars);
    }

    /// <summary>What stands under an estimate that has a standard error, in its brackets.</summary>
    public string Uncertainty(Coefficient coefficient)
    {
        Interval interval =
            options.Uncertainty == UncertaintyMeasure.ConfidenceInterval ? coefficient.ConfidenceInterval() : default;
        return options.Uncertainty switch
        {
            UncertaintyMeasure.StandardError => $"({Spell(coefficient.StandardError, coefficient)})",
            UncertaintyMeasure.Statistic => $"({WithDecimals(coefficient.Statistic, RatioDecimals)})",
            UncertaintyMeasure.PValue => $"({Probability(coefficient.PValue)})",
            _ => $"[{Spell(interval.Lower, coefficient)}, {Spell(interval.Upper, coefficient)}]",
        };
    }

    /// <summary>A p-value, or a bound where it would be rounded to zero.</summary>
    public string Probability(double value)
    {
        int decimals = Math.Max(RatioDecimals, options.Decimals ?? options.Digits);
        double least = Math.Pow(10, -decimals);
        return value < least ? "<" + WithDecimals(least, decimals) : WithDecimals(value, decimals);
    }

    /// <summary>A test's statistic.</summary>
    public string Statistic(double value) => Spell(value, scale: Math.Clamp(Math.Abs(value), 0.1, 1));

    /// <summary>
    /// A number with the decimals that give its digits to a number of the size <paramref name="scale"/>.
    /// </summary>
    public string Spell(double value, double scale)
    {
        int digits = options.Digits;
        int decimals = scale > 0 ? Math.Max(0, digits - 1 - (int)Math.Floor(Math.Log10(scale))) : 0;
        bool isTiny = options.Decimals is null && decimals > digits + MostLeadingZeros;
        bool needsExponent = isTiny || Math.Abs(value) >= LeastWithExponent;
        return needsExponent ? Wording.Number(value, digits + 1) : WithDecimals(value, options.Decimals ?? decimals);
    }

    /// <summary>
    /// An estimate or its standard error, with the decimals that the smaller of the two needs. An estimate that is tiny
    /// beside its error gets only one decimal more than that does.
    /// </summary>
    private string Spell(double value, Coefficient coefficient)
    {
        double size = Math.Abs(coefficient.Estimate);
        if (size >= LeastWithExponent)
        {
            return Wording.Number(value, options.Digits + 1);
        }

        double error = coefficient.StandardError;
        return Spell(value, scale: error > 0 ? Math.Clamp(size, error / 10, error) : size);
    }
}
