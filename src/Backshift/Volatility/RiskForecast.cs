using System.Collections;
using Backshift.Data;
using Backshift.Inference;

namespace Backshift.Volatility;

/// <summary>Which measures of risk to give.</summary>
public sealed record RiskOptions
{
    /// <summary>The confidence levels, in per cent above 50 or as shares above 0.5. The default is 95 and 99.</summary>
    public IReadOnlyList<double> Levels { get; init; } = [95, 99];

    /// <summary>The holding periods, over each of which the returns are added up. The default is one period.</summary>
    public IReadOnlyList<int> Periods { get; init; } = [1];

    /// <summary>Future values of the regressors, matched by name and time. Without it they come from the rows after the estimation sample.</summary>
    public Table? Future { get; init; }

    internal static double Percent(double level) => Interval.Percent(level) is > 50 and var percent
        ? percent
        : throw new InputException($"The level of a value at risk is its confidence, such as 99, and must be above 50; {Wording.Number(level)} is not.");
}

/// <summary>The risk of a long position over the next periods. Losses are positive, in the units of the formula's left side.</summary>
/// <param name="Periods">The holding period.</param>
/// <param name="Through">The label of its last period.</param>
/// <param name="Level">The confidence in per cent.</param>
/// <param name="ValueAtRisk">The loss that is exceeded with probability 1 - level / 100.</param>
/// <param name="ExpectedShortfall">The mean loss when it is exceeded, or null where that mean does not exist.</param>
public sealed record RiskMeasure(int Periods, string Through, double Level, double ValueAtRisk, double? ExpectedShortfall);

/// <summary>Value at risk and expected shortfall, by holding period and then by level: exact over one period, and simulated over more.</summary>
public sealed class RiskForecast : IReadOnlyList<RiskMeasure>, IDescribable
{
    /// <summary>With fewer simulated losses beyond a value at risk, it is mostly noise.</summary>
    private const int FewestInTail = 100;

    private readonly List<RiskMeasure> measures = [];
    private readonly List<Warning> warnings = [];
    private readonly string note = "Losses are positive, under the model's distribution of shocks.";

    internal RiskForecast(Outlook outlook, RiskOptions options, int paths, long seed, CancellationToken cancellation)
    {
        Limits.Check("The number of levels", options.Levels.Count, 1, 100);
        double[] levels = [.. options.Levels.Select(RiskOptions.Percent).Distinct().Order()];
        if (options.Periods.Contains(1))
        {
            (double[] means, double[] variances) = (outlook with { Time = outlook.Time.Slice(0, 1) }).Moments();
            foreach (double level in levels)
            {
                double tail = 1 - (level / 100), cut = outlook.Process.Density.Quantile(tail), beyond = new Quadrature(outlook.Process.Density, cut).Expect(z => z) / tail;
                measures.Add(new(1, outlook.Time.Label(0), level, -means[0] - (Math.Sqrt(variances[0]) * cut), -means[0] - (Math.Sqrt(variances[0]) * beyond)));
            }
        }

        if (outlook.Time.Length > 1)
        {
            Simulate(outlook, options, levels, new PathSimulator(outlook, paths, seed, cancellation));
            note += Invariant($" Over several periods they are sums along {paths} simulated paths, with seed {seed}.");
        }
    }

    /// <summary>The number of measures.</summary>
    public int Count => measures.Count;

    /// <summary>Reasons to doubt the measures, beyond those of the fit.</summary>
    public IReadOnlyList<Warning> Warnings => [.. warnings];

    /// <summary>The measure at a position.</summary>
    public RiskMeasure this[int index] => measures[index];

    /// <inheritdoc/>
    public Description Describe() => new("Value at risk",
    [
        new TableSection("risk", "Value at risk", Count,
        [
            new("periods", "periods", i => measures[i].Periods),
            new("through", "through", i => measures[i].Through),
            new("level", "level %", i => measures[i].Level),
            new("value_at_risk", "value at risk", i => measures[i].ValueAtRisk),
            new("expected_shortfall", "expected shortfall", i => measures[i].ExpectedShortfall),
        ]),
        new NoteSection("risk_notes", "", [note]),
    ],
    warnings);

    /// <inheritdoc/>
    public IEnumerator<RiskMeasure> GetEnumerator() => measures.GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    /// <summary>The measures as a table.</summary>
    public override string ToString() => Describe().ToString();

    private void Simulate(Outlook outlook, RiskOptions options, double[] levels, PathSimulator simulator)
    {
        var totals = new double[simulator.Values.Length];
        for (int t = 0; t < outlook.Time.Length; t++)
        {
            simulator.Advance(t);
            Numerics.Vectors.AddScaled(totals, simulator.Values, 1);
            if (t > 0 && options.Periods.Contains(t + 1))
            {
                double[] sorted = [.. totals];
                Array.Sort(sorted);
                foreach (double level in levels)
                {
                    double tail = 1 - (level / 100), loss = -PathSimulator.Quantile(sorted, tail), shortfall = -sorted.Take(Math.Max(1, (int)Math.Round(tail * sorted.Length))).Average();
                    measures.Add(double.IsFinite(loss + shortfall)
                        ? new(t + 1, outlook.Time.Label(t), level, loss, outlook.Process.HasForecastVariance ? shortfall : null)
                        : throw new EstimationException($"The simulated paths explode by {outlook.Time.Label(t)}. Shorten the holding period."));
                }
            }
        }

        if (!outlook.Process.HasForecastVariance)
        {
            warnings.Add(new(WarningCode.Undefined, "Under EGARCH with shocks of such heavy tails, losses over several periods have no finite mean, so they have no expected shortfall."));
        }

        if (Math.Round(totals.Length * (1 - (levels[^1] / 100))) < FewestInTail)
        {
            warnings.Add(new(WarningCode.Approximation, Invariant($"Fewer than {FewestInTail} of the {totals.Length} paths lie beyond the {levels[^1]}% value at risk, so it is imprecise. Use more paths.")));
        }
    }
}
