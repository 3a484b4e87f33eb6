using Backshift.Numerics;
using MathNet.Numerics;

namespace Backshift.Forecasting;

/// <summary>
/// One period's demand: zero, or with some chance a draw whose variance is a multiple of its mean. The draw is a
/// negative binomial or a gamma; in <see cref="DemandShape.Lots"/>, one unit is added to it.
/// </summary>
/// <param name="Shape">The family.</param>
/// <param name="Chance">The probability that there is a draw.</param>
/// <param name="DrawMean">The mean of the draw.</param>
/// <param name="Dispersion">The variance of the draw over its mean, which exceeds 1 for a negative binomial.</param>
internal readonly record struct DemandDistribution(DemandShape Shape, double Chance, double DrawMean, double Dispersion)
{
    /// <summary>Above this mean, a count is drawn as a rounded gamma of the same mean and variance.</summary>
    private const double LargestExactMean = 30;

    public double Mean => Chance * (Shift + DrawMean);

    public double MeanSquare => Chance * ((Dispersion * DrawMean) + ((Shift + DrawMean) * (Shift + DrawMean)));

    /// <summary>What is added to the draw.</summary>
    public double Shift => Shape == DemandShape.Lots ? 1 : 0;

    /// <summary>The negative binomial's r, or the gamma's shape.</summary>
    private double Size => DrawMean / (Shape == DemandShape.Amounts ? Dispersion : Dispersion - 1);

    /// <summary>
    /// The same demand with its mean multiplied. A lot is at least one unit, so lots grow rarer instead.
    /// </summary>
    public DemandDistribution Times(double factor) =>
        factor == 0 || (Shape == DemandShape.Lots && factor < 1)
            ? this with
            {
                Chance = factor * Chance,
            }
            : this with
            {
                DrawMean = (factor * (Shift + DrawMean)) - Shift,
            };

    /// <summary>P(X &gt; x) for a whole x, or for an amount that is not negative.</summary>
    public double Tail(double x)
    {
        if (x < Shift || (Shape == DemandShape.Amounts && x == 0))
        {
            return Chance;
        }

        return Shape == DemandShape.Amounts
            ? Chance * SpecialFunctions.GammaUpperRegularized(Size, x / Dispersion)
            : Chance * SpecialFunctions.BetaRegularized(x - Shift + 1, Size, 1 - (1 / Dispersion));
    }

    /// <summary>
    /// E max(0, X - x) for a positive x. Weighted by its own value, a gamma or a negative binomial is another whose
    /// size is one more; the negative binomial also moves up by one.
    /// </summary>
    public double MeanExcess(double x)
    {
        if (x < Shift)
        {
            return Mean - (Chance * x);
        }

        bool isWhole = Shape != DemandShape.Amounts;
        double at = isWhole ? Math.Floor(x) : x;
        DemandDistribution weighted = this with { DrawMean = DrawMean + (isWhole ? Dispersion - 1 : Dispersion) };
        return Math.Max(0, (DrawMean * weighted.Tail(isWhole ? at - 1 : at)) - ((x - Shift) * Tail(at)));
    }

    /// <summary>The logarithm of a value's probability, or of its density where it is a positive amount.</summary>
    public double LogLikelihood(double value)
    {
        if (value == 0 && Shape != DemandShape.Counts)
        {
            return Math.Log(1 - Chance);
        }

        double logDraw = Shape == DemandShape.Amounts ? LogGammaDensity(value) : LogNegativeBinomial(value - Shift);
        return Math.Log(Chance) + logDraw;
    }

    public double Draw(SeededRandom random)
    {
        if (Chance < 1 && random.Uniform() > Chance)
        {
            return 0;
        }

        if (Shape == DemandShape.Amounts)
        {
            return Dispersion * random.Gamma(Size);
        }

        bool isSmall = Math.Max(DrawMean, Dispersion) <= LargestExactMean;
        return Shift
            + (isSmall ? CountAt(random.Uniform()) : Math.Round(Dispersion * random.Gamma(DrawMean / Dispersion)));
    }

    /// <summary>The negative binomial's quantile, by P(k + 1) = P(k) (1 - 1 / dispersion) (r + k) / (k + 1).</summary>
    private int CountAt(double probability)
    {
        double size = Size;
        double mass = Math.Pow(Dispersion, -size);
        int count = 0;
        while (probability > mass && double.IsNormal(mass))
        {
            probability -= mass;
            mass *= (1 - (1 / Dispersion)) * (size + count) / (count + 1);
            count++;
        }

        return count;
    }

    private double LogGammaDensity(double value)
    {
        double scaled = value / Dispersion;
        return (Size * Math.Log(scaled)) - scaled - Math.Log(value) - SpecialFunctions.GammaLn(Size);
    }

    private double LogNegativeBinomial(double count)
    {
        double logOfZero = -Size * Math.Log(Dispersion);
        if (count == 0)
        {
            return logOfZero;
        }

        double logWays = -Math.Log(count) - SpecialFunctions.BetaLn(count, Size);
        return logOfZero + logWays + (count * Math.Log(1 - (1 / Dispersion)));
    }
}
