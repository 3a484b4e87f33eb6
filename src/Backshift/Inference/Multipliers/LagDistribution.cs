using Backshift.Numerics;

namespace Backshift.Inference;

/// <summary>The derivative of a lag distribution by the coefficient in one place.</summary>
internal sealed record LagDerivative(int Place, LagRatio Ratio)
{
    public LagDerivative Times(LagRatio factor) => new(Place, Ratio.Times(factor));
}

/// <summary>A power series m(L) that depends on a fit's coefficients.</summary>
/// <param name="Parts">The ratios whose sum it is.</param>
/// <param name="Derivatives">Its derivatives. Where a coefficient stands more than once, they add.</param>
internal sealed record LagDistribution(List<LagRatio> Parts, List<LagDerivative> Derivatives)
{
    /// <summary>An infinite lag is listed for at least this many periods past its last term.</summary>
    private const int LeastTail = 12;

    private const int LongestTail = 40;

    /// <summary>A multiplier has died down when it is this many times smaller than the largest.</summary>
    private const double DiedDownRatio = 100;

    public bool IsStable => Parts.All(part => part.IsStable);

    /// <summary>m(1).</summary>
    public double Total => Parts.Sum(part => part.Total);

    /// <summary>m'(1).</summary>
    public double Moment => Parts.Sum(part => part.Moment);

    /// <summary>
    /// This distribution passed through the response's own lags, m(L) / A(L). By the product rule its derivative is
    /// dm / A + (m / A^2) d(-A).
    /// </summary>
    /// <param name="feedback">1 / A(L).</param>
    /// <param name="feedbackDerivatives">The derivatives of -A(L).</param>
    public LagDistribution Through(LagRatio feedback, List<LagDerivative> feedbackDerivatives)
    {
        List<LagRatio> parts = [.. Parts.Select(feedback.Times)];
        List<LagDerivative> derivatives = [.. Derivatives.Select(derivative => derivative.Times(feedback))];
        foreach (LagRatio part in parts)
        {
            LagRatio fedBackTwice = part.Times(feedback);
            derivatives.AddRange(feedbackDerivatives.Select(derivative => derivative.Times(fedBackTwice)));
        }

        return new LagDistribution(parts, derivatives);
    }

    /// <summary>
    /// The coefficients of m(L) to the last term, and for an infinite lag on from there until they have died down.
    /// </summary>
    public double[] Weights()
    {
        int terms = Parts.Max(part => part.Numerator.Length);
        bool isInfinite = Parts.Any(part => part.IsInfinite);
        var weights = new double[isInfinite ? terms + LongestTail : terms];
        foreach (LagRatio part in Parts)
        {
            Vectors.AddScaled(weights, part.Series(weights.Length), 1);
        }

        if (!isInfinite)
        {
            return weights;
        }

        double small = Vectors.Largest(weights) / DiedDownRatio;
        int lastLarge = Array.FindLastIndex(weights, weight => Math.Abs(weight) > small);
        return weights[..Math.Max(terms + LeastTail, lastLarge + 1)];
    }
}
