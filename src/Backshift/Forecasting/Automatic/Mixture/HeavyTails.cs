using Backshift.Numerics;
using Backshift.Persistence;

namespace Backshift.Forecasting;

/// <summary>
/// One-step errors as Tukey's contaminated normal: most come from a narrow normal distribution and a few from a wide
/// one, and together they have a variance of 1. Unlike Student's t, it leaves a lognormal's mean finite.
/// </summary>
/// <param name="WideShare">The probability of a wide error.</param>
/// <param name="NarrowVariance">The variance of the others.</param>
internal sealed record HeavyTails(double WideShare, double NarrowVariance)
{
    /// <summary>Fewer errors than this say nothing of their tails.</summary>
    private const int FewestErrors = 30;

    /// <summary>Errors of exactly zero would let the narrow part shrink without end.</summary>
    private const double LeastVariance = 0.04;

    /// <summary>Wide errors are the exception.</summary>
    private const double LargestShare = 0.5;

    private const double NormalKurtosis = 3;

    /// <summary>These bring the estimates well within their sampling error.</summary>
    private const int Iterations = 25;

    private double WideVariance => WideVarianceAt(WideShare);

    /// <summary>
    /// The estimate by the EM algorithm, from squared errors on any scale; null unless BIC prefers it to the normal.
    /// </summary>
    public static HeavyTails? Fit(ReadOnlySpan<double> squaredErrors)
    {
        double[] squares = [.. squaredErrors];
        double variance = squares.Sum() / squares.Length;
        if (squares.Length < FewestErrors || !(variance > 0))
        {
            return null;
        }

        squares = Array.ConvertAll(squares, square => square / variance);
        if (Vectors.Dot(squares, squares) / squares.Length <= NormalKurtosis)
        {
            return null;
        }

        var tails = new HeavyTails(WideShare: 0.1, NarrowVariance: 0.5);
        for (int i = 0; i < Iterations; i++)
        {
            tails = tails.Improved(squares);
        }

        // BIC charges half of log n for each of the two parameters.
        return tails.GainOverNormal(squares) > Math.Log(squares.Length) && tails.NarrowVariance < 1 ? tails : null;
    }

    public static HeavyTails Load(DocumentNode saved)
    {
        var tails = new HeavyTails(saved.Number("wide_share"), saved.Number("narrow_variance"));
        if (tails is not { WideShare: > 0 and <= LargestShare, NarrowVariance: > 0 and < 1 })
        {
            throw DocumentNode.Damaged("tails");
        }

        return tails;
    }

    public DocumentNode Save() => new() { { "wide_share", WideShare }, { "narrow_variance", NarrowVariance } };

    /// <summary>The probability that at least one of so many errors is wide.</summary>
    public double ChanceOfWide(double errors) => 1 - Math.Pow(1 - WideShare, errors);

    /// <summary>The variance that a wide part of this weight needs, for the whole to have a variance of 1.</summary>
    public double WideVarianceAt(double share) => (1 - ((1 - share) * NarrowVariance)) / share;

    public double Draw(SeededRandom random) =>
        Math.Sqrt(random.Uniform() < WideShare ? WideVariance : NarrowVariance) * random.Normal();

    /// <summary>The log-likelihood of errors with a mean square of 1, less that of the standard normal.</summary>
    private double GainOverNormal(double[] squares)
    {
        double wideVariance = WideVariance;
        double narrowHeight = (1 - WideShare) / Math.Sqrt(NarrowVariance);
        double wideHeight = WideShare / Math.Sqrt(wideVariance);
        double gain = 0;
        foreach (double square in squares)
        {
            double narrow = narrowHeight * Math.Exp(-square / (2 * NarrowVariance));
            double wide = wideHeight * Math.Exp(-square / (2 * wideVariance));
            gain += Math.Log(narrow + wide) + (square / 2);
        }

        return gain;
    }

    private HeavyTails Improved(double[] squares)
    {
        double wideVariance = WideVariance;
        double priorOdds = WideShare / (1 - WideShare) * Math.Sqrt(NarrowVariance / wideVariance);
        double slope = ((1 / NarrowVariance) - (1 / wideVariance)) / 2;
        double narrowCount = 0;
        double narrowSum = 0;
        foreach (double square in squares)
        {
            double narrowChance = 1 / (1 + (priorOdds * Math.Exp(slope * square)));
            narrowCount += narrowChance;
            narrowSum += narrowChance * square;
        }

        double share = Math.Clamp(1 - (narrowCount / squares.Length), 1.0 / squares.Length, LargestShare);
        return new HeavyTails(share, Math.Max(LeastVariance, narrowSum / narrowCount));
    }
}
