using Backshift.Inference;

namespace Backshift.Volatility;

/// <summary>A likelihood-ratio test of the breaches of a one-period value at risk. On a fit it is in-sample, which flatters the model.</summary>
public abstract record CoverageTest : GarchTest
{
    private protected CoverageTest(double level) => Level = level;

    /// <summary>The confidence of the value at risk, in per cent or as a share.</summary>
    public double Level { get; init; }

    /// <summary>Tests any values at risk, such as those of a rolling forecast, against what followed. A period where either is NaN is passed over.</summary>
    /// <param name="returns">The returns, oldest first.</param>
    /// <param name="valuesAtRisk">The value at risk of each period, as a positive loss.</param>
    /// <exception cref="InputException">The lengths differ, no period has both values, or the level is not above 50.</exception>
    public TestResult Run(ReadOnlySpan<double> returns, ReadOnlySpan<double> valuesAtRisk)
    {
        double percent = RiskOptions.Percent(Level), rate = 1 - (percent / 100);
        if (returns.Length != valuesAtRisk.Length)
        {
            throw new InputException(Invariant($"The {Name} test has {returns.Length} returns for {valuesAtRisk.Length} values at risk."));
        }

        // Counts by the period before (kept, breached or missing) and this one (kept or breached).
        var counts = new int[3, 2];
        for (int t = 0, before = 2; t < returns.Length; t++)
        {
            int now = double.IsNaN(returns[t] + valuesAtRisk[t]) ? 2 : returns[t] < -valuesAtRisk[t] ? 1 : 0;
            counts[before, now % 2] += now < 2 ? 1 : 0;
            before = now;
        }

        int kept = counts[0, 0] + counts[1, 0] + counts[2, 0], breached = counts[0, 1] + counts[1, 1] + counts[2, 1];
        if (kept + breached == 0)
        {
            throw new InputException($"The {Name} test has no period with both a return and a value at risk.");
        }

        double coverage = 2 * (Binomial(kept, breached) - (kept * Math.Log(1 - rate)) - (breached * Math.Log(rate)));
        double independence = 2 * (Binomial(counts[0, 0], counts[0, 1]) + Binomial(counts[1, 0], counts[1, 1]) - Binomial(counts[0, 0] + counts[1, 0], counts[0, 1] + counts[1, 1]));
        (double statistic, int degrees, string alternative) = Combine(Math.Max(0, coverage), Math.Max(0, independence));
        double expected = rate * (kept + breached);
        return TestResult.ChiSquare(Name, statistic, degrees, alternative, Invariant($"{percent}%: {breached} breached, {expected:0.#} expected"),
            expected < 5 ? [new(WarningCode.SmallSample, Invariant($"Fewer than 5 breaches of the {percent}% value at risk are expected, so the p-values of its tests are rough."))] : []);
    }

    private protected abstract (double Statistic, int Degrees, string Alternative) Combine(double coverage, double independence);

    private protected sealed override TestResult Run(GarchFit fit, CancellationToken cancellation) => Run(fit.Likelihood.Sample.Response, fit.ValueAtRisk(Level).Values);

    /// <summary>The log-likelihood of two counts at their own shares.</summary>
    private static double Binomial(double a, double b) => a * b == 0 ? 0 : (a * Math.Log(a / (a + b))) + (b * Math.Log(b / (a + b)));
}

/// <summary>Kupiec's test that a value at risk is breached as often as it should be.</summary>
/// <param name="Level">The confidence of the value at risk.</param>
public sealed record Kupiec(double Level = 99) : CoverageTest(Level)
{
    private protected override string Name => "kupiec";

    private protected override (double, int, string) Combine(double coverage, double independence) => (coverage, 1, "a wrong rate of breaches");
}

/// <summary>Christoffersen's test of conditional coverage: Kupiec's statistic plus that of a first-order Markov chain in the breaches.</summary>
/// <param name="Level">The confidence of the value at risk.</param>
public sealed record Christoffersen(double Level = 99) : CoverageTest(Level)
{
    /// <summary>Whether only the independence of the breaches is tested, whatever their rate.</summary>
    public bool IndependenceOnly { get; init; }

    private protected override string Name => IndependenceOnly ? "christoffersen-independence" : "christoffersen";

    private protected override (double, int, string) Combine(double coverage, double independence) =>
        IndependenceOnly ? (independence, 1, "clustered breaches") : (coverage + independence, 2, "wrong conditional coverage");
}
