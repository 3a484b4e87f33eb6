using Backshift.Inference;

namespace Backshift.Volatility;

/// <summary>
/// A likelihood-ratio test of the breaches of a one-period value at risk. On a fit it is in-sample, which flatters the
/// model.
/// </summary>
[JsonConverter(typeof(BackshiftJsonConverter<CoverageTest>))]
public abstract record CoverageTest : GarchTest
{
    /// <summary>With fewer breaches expected, the chi-square distribution is a poor guide.</summary>
    private const int FewestExpected = 5;

    private protected CoverageTest(double level) => Level = level;

    /// <summary>The confidence of the value at risk, in per cent or as a share.</summary>
    public double Level { get; init; }

    /// <summary>
    /// Tests any values at risk, such as those of a rolling forecast, against what followed. A period where either is
    /// NaN is passed over.
    /// </summary>
    /// <param name="returns">The returns, oldest first.</param>
    /// <param name="valuesAtRisk">The value at risk of each period, as a positive loss.</param>
    /// <exception cref="InputException">
    /// The lengths differ, no period has both values, or the level is not above 50.
    /// </exception>
    public TestResult Run(ReadOnlySpan<double> returns, ReadOnlySpan<double> valuesAtRisk)
    {
        double percent = RiskOptions.Percent(Level);
        double rate = RiskOptions.Tail(percent);
        if (returns.Length != valuesAtRisk.Length)
        {
            throw new InputException(
                Invariant($"The {Name} test has {returns.Length} returns for {valuesAtRisk.Length} values at risk.")
            );
        }

        var breaches = new BreachCounts(returns, valuesAtRisk);
        if (breaches.Periods == 0)
        {
            throw new InputException($"The {Name} test has no period with both a return and a value at risk.");
        }

        (double statistic, int degrees, string alternative) = Combine(
            breaches.CoverageRatio(rate),
            breaches.IndependenceRatio()
        );
        double expected = rate * breaches.Periods;
        Warning[] warnings = [];
        if (expected < FewestExpected)
        {
            string message =
                Invariant($"Fewer than {FewestExpected} breaches of the {percent}% value at risk are expected, ")
                + "so the p-values of its tests are rough.";
            warnings = [new(WarningCode.SmallSample, message)];
        }

        string settings = Invariant($"{percent}%: {breaches.Breached} breached, {expected:0.#} expected");
        return TestResult.ChiSquare(Name, statistic, degrees, alternative, settings, warnings);
    }

    internal override Finding Finding => Finding.MisstatedRisk;

    /// <summary>
    /// The test's own statistic, from the likelihood ratios of the rate of breaches and of their independence.
    /// </summary>
    private protected abstract (double Statistic, int Degrees, string Alternative) Combine(
        double coverage,
        double independence
    );

    private protected sealed override TestResult Run(GarchFit fit, CancellationToken cancellation) =>
        Run(fit.Likelihood.Sample.Response, fit.ValueAtRisk(Level).Values);
}
