using Backshift.Inference;

namespace Backshift.Volatility;

/// <summary>
/// The test that losses beyond a value at risk are no deeper than the model expects. With F the shocks' distribution
/// and p the probability of a breach, F(z) / p is uniform in a breach. So over k breaches, -2 sum log(F(z) / p) is
/// chi-square with 2k degrees of freedom, as in Fisher's combination of p-values, however few they are. In an
/// exponential tail each term is twice the loss beyond the value at risk over its expected value.
/// </summary>
internal static class ShortfallTest
{
    private const string Name = "shortfall";

    /// <summary>Below this the quadrature has no nodes left, and the model is refuted whatever the figure.</summary>
    private const double SmallestProbability = 1e-250;

    /// <param name="breaches">The standardised shock of each breach, with the distribution that was forecast.</param>
    /// <param name="level">The confidence of the value at risk, in per cent.</param>
    public static TestResult Run(IReadOnlyList<(double Shock, IDensity Density)> breaches, double level)
    {
        if (breaches.Count == 0)
        {
            return TestResult.Undefined(Name, Invariant($"the {level}% value at risk was never breached"));
        }

        double tail = RiskOptions.Tail(level);
        double statistic = 0;
        foreach ((double shock, IDensity density) in breaches)
        {
            double below = new Quadrature(density, upper: shock).Expect(_ => 1);
            statistic -= 2 * Math.Log(Math.Clamp(below, SmallestProbability, tail) / tail);
        }

        string settings = Invariant($"{level}%: {breaches.Count} breached");
        return TestResult.ChiSquare(Name, statistic, 2 * breaches.Count, "an understated shortfall", settings);
    }
}
