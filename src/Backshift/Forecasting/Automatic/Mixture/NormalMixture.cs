using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Backshift.Formulas;
using Backshift.Numerics;

namespace Backshift.Forecasting;

/// <summary>The predictive distribution of one period: normal and lognormal parts whose weights sum to 1.</summary>
/// <param name="parts">Not copied, so the list must not change while the mixture is in use.</param>
internal readonly struct NormalMixture(List<MixturePart> parts)
{
    private const int MostIterations = 200;

    /// <summary>A bracket this narrow beside the quantile is only rounding.</summary>
    private const double NarrowestBracket = 1e-14;

    /// <summary>
    /// Halley's method cubes the error, so from this share of the tail's probability a last step leaves about 1e-12.
    /// </summary>
    private const double LastStepError = 1e-4;

    /// <summary>One step in this many splits the bracket, so that it shrinks even where Halley's steps creep.</summary>
    private const int StepsPerSplit = 8;

    /// <summary>Beyond this many standard deviations a normal density underflows.</summary>
    private const double FarthestScore = 38;

    private ReadOnlySpan<MixturePart> Parts => CollectionsMarshal.AsSpan(parts);

    /// <summary>
    /// The quantile at the probability that a standard normal has below <paramref name="z"/>. It lies among the parts'
    /// own quantiles, and is found inside that bracket by Halley's method.
    /// </summary>
    public double Quantile(double z)
    {
        double low = double.PositiveInfinity;
        double high = double.NegativeInfinity;
        double x = 0;
        foreach (MixturePart part in Parts)
        {
            double own = part.Quantile(z);
            low = Math.Min(low, own);
            high = Math.Max(high, own);
            x += part.Weight * own;
        }

        return Solve(Tails.Normal(-z), x, low, high);
    }

    /// <summary>The probability of a value up to <paramref name="x"/>.</summary>
    public double Probability(double x)
    {
        double probability = 0;
        double logarithm = x > 0 ? Math.Log(x) : double.NegativeInfinity;
        foreach (MixturePart part in Parts)
        {
            double distance = (part.InLogs ? logarithm : x) - part.Mean;
            bool isAtPointMass = distance == 0 && part.Deviation == 0;
            probability += part.Weight * (isAtPointMass ? 1 : Tails.Normal(-distance / part.Deviation));
        }

        // The weights sum to 1 only to within rounding.
        return Math.Min(1, probability);
    }

    /// <summary>The mean after a transform is undone, with values beyond a range counted at its ends.</summary>
    public double Mean(ResponseTransform transform, ValueRange range)
    {
        double mean = 0;
        foreach (MixturePart part in Parts)
        {
            mean += part.Weight * part.MeanWithin(range, transform);
        }

        // The weights sum to 1 only to within rounding.
        return range.Clamp(mean);
    }

    /// <summary>The root mean squared distance from <paramref name="center"/>.</summary>
    public double Spread(double center)
    {
        double sum = 0;
        foreach (MixturePart part in Parts)
        {
            sum += part.Weight * part.MeanSquareAbout(center);
        }

        return Math.Sqrt(sum);
    }

    /// <summary>
    /// A point inside a bracket. An exploding member can stretch it over many powers of ten, so it is split in
    /// logarithms if it can be, and otherwise not far above its lower end.
    /// </summary>
    private static double Split(double low, double high)
    {
        if (low > 0)
        {
            return Math.Sqrt(low) * Math.Sqrt(high);
        }

        return Math.Min((low + high) / 2, 1 + (4 * Math.Abs(low)));
    }

    /// <summary>
    /// Solves F(x) = probability, from a first x between <paramref name="low"/> and <paramref name="high"/>.
    /// </summary>
    private double Solve(double probability, double x, double low, double high)
    {
        double closeEnough = LastStepError * Math.Min(probability, 1 - probability);
        for (int step = 1; step <= MostIterations && high - low > NarrowestBracket * Math.Abs(x); step++)
        {
            (double excess, double density, double slope) = Evaluate(x, probability);
            if (excess < 0)
            {
                low = x;
            }
            else
            {
                high = x;
            }

            double next = x - (excess / (density - (excess * slope / (2 * density))));
            if (next >= low && next <= high && Math.Abs(excess) < closeEnough)
            {
                return next;
            }

            bool takesStep = next > low && next < high && step % StepsPerSplit != 0;
            x = takesStep ? next : Split(low, high);
        }

        return Math.Clamp(x, low, high);
    }

    /// <summary>F(x) less a probability, and the first two derivatives of F.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private (double Excess, double Density, double Slope) Evaluate(double x, double probability)
    {
        double excess = -probability;
        double density = 0;
        double slope = 0;
        double logarithm = x > 0 ? Math.Log(x) : double.NegativeInfinity;
        foreach (MixturePart part in Parts)
        {
            double score = ((part.InLogs ? logarithm : x) - part.Mean) / part.Deviation;
            (double below, double normalDensity) = NormalTable.At(-score);
            excess += part.Weight * below;
            if (Math.Abs(score) < FarthestScore)
            {
                double scoreDerivative = 1 / (part.InLogs ? part.Deviation * x : part.Deviation);
                double ownDensity = part.Weight * normalDensity * scoreDerivative;
                density += ownDensity;
                slope -= ownDensity * scoreDerivative * (score + (part.InLogs ? part.Deviation : 0));
            }
        }

        return (excess, density, slope);
    }
}
