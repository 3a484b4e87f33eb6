using System.Collections;
using Backshift.Inference;
using Backshift.Numerics;
using Backshift.Presentation;

namespace Backshift.Volatility;

/// <summary>
/// Value at risk and expected shortfall, by holding period and then by level: exact over one period, and simulated over
/// more.
/// </summary>
public sealed class RiskForecast : IReadOnlyList<RiskMeasure>, IDescribable
{
    /// <summary>With fewer simulated losses beyond a value at risk, it is mostly noise.</summary>
    private const int FewestInTail = 100;

    private readonly List<RiskMeasure> measures = [];
    private readonly List<Warning> warnings;
    private readonly string note = "Losses are positive, under the model's distribution of shocks.";

    internal RiskForecast(
        ForecastOrigin origin,
        RiskOptions options,
        int paths,
        long seed,
        IReadOnlyList<Warning> ofFit,
        CancellationToken cancellation
    )
    {
        warnings = [.. ofFit];
        double[] levels = RiskOptions.Percents(options.Levels);
        if (options.Periods.Contains(1))
        {
            AddOnePeriod(origin, levels);
        }

        if (origin.Time.Length > 1)
        {
            AddSimulated(origin, options, levels, new PathSimulator(origin, paths, seed, cancellation));
            AddWarningsOfSimulation(origin, paths, highestLevel: levels[^1]);
            note += Invariant($" Over several periods they are sums along {paths} simulated paths, with seed {seed}.");
        }
    }

    /// <summary>The number of measures.</summary>
    public int Count => measures.Count;

    /// <summary>Reasons to doubt the measures: those of the fit, and then their own.</summary>
    public IReadOnlyList<Warning> Warnings => [.. warnings];

    /// <summary>Says how recent the data are, where the fit has gone on beyond the sample that it describes.</summary>
    internal string? DataNote { get; init; }

    /// <summary>The measure at a position.</summary>
    public RiskMeasure this[int index] => measures[index];

    /// <inheritdoc/>
    public Description Describe()
    {
        TableColumn[] columns =
        [
            new("periods", "periods", i => measures[i].Periods),
            new("through", "through", i => measures[i].Through),
            new("level", "level %", i => measures[i].Level),
            new("value_at_risk", "value at risk", i => measures[i].ValueAtRisk),
            new("expected_shortfall", "expected shortfall", i => measures[i].ExpectedShortfall),
        ];
        var table = new TableSection("risk", "Value at risk", Count, columns) { Place = SectionPlace.Opening };
        string[] lines = DataNote is null ? [note] : [DataNote, note];
        var notes = new NoteSection("risk_notes", "", lines) { Place = SectionPlace.Opening };
        return new Description("Value at risk", [table, notes], warnings);
    }

    /// <inheritdoc/>
    public IEnumerator<RiskMeasure> GetEnumerator() => measures.GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    /// <summary>The measures as a table.</summary>
    public override string ToString() => Describe().ToString();

    /// <summary>
    /// With q the shocks' quantile in the lower tail, the value at risk is -(mean + sqrt(h) q), and the expected
    /// shortfall is -(mean + sqrt(h) E(z | z &lt; q)).
    /// </summary>
    private void AddOnePeriod(ForecastOrigin origin, double[] levels)
    {
        ForecastOrigin nextPeriod = origin with { Time = origin.Time.Slice(0, 1) };
        (double[] means, double[] variances) = nextPeriod.Moments();
        double deviation = Math.Sqrt(variances[0]);
        IDensity density = origin.Process.Density;
        foreach (double level in levels)
        {
            LowerTail tail = LowerTail.Of(density, RiskOptions.Tail(level));
            double valueAtRisk = -means[0] - (deviation * tail.Quantile);
            double shortfall = -means[0] - (deviation * tail.Mean);
            var measure = new RiskMeasure(Periods: 1, origin.Time.Label(0), level, valueAtRisk, shortfall);
            measures.Add(measure.At(origin.Time.DatedAt(0)));
        }
    }

    private void AddSimulated(ForecastOrigin origin, RiskOptions options, double[] levels, PathSimulator simulator)
    {
        var totals = new double[simulator.Values.Length];
        for (int periods = 1; periods <= origin.Time.Length; periods++)
        {
            simulator.Advance(periods - 1);
            Vectors.AddScaled(totals, simulator.Values, 1);
            if (periods > 1 && options.Periods.Contains(periods))
            {
                double[] sorted = [.. totals];
                Array.Sort(sorted);
                foreach (double level in levels)
                {
                    AddFromTotals(origin, periods, level, sorted);
                }
            }
        }
    }

    private void AddFromTotals(ForecastOrigin origin, int periods, double level, double[] sortedTotals)
    {
        double tail = RiskOptions.Tail(level);
        int inTail = Math.Max(1, (int)Math.Round(tail * sortedTotals.Length));
        double valueAtRisk = -PathSimulator.Quantile(sortedTotals, tail);
        double shortfall = -sortedTotals.Take(inTail).Average();
        string through = origin.Time.Label(periods - 1);
        if (!double.IsFinite(valueAtRisk + shortfall))
        {
            throw new EstimationException($"The simulated paths explode by {through}. Shorten the holding period.");
        }

        bool hasMean = origin.Process.HasForecastVariance;
        var measure = new RiskMeasure(periods, through, level, valueAtRisk, hasMean ? shortfall : null);
        measures.Add(measure.At(origin.Time.DatedAt(periods - 1)));
    }

    private void AddWarningsOfSimulation(ForecastOrigin origin, int paths, double highestLevel)
    {
        if (!origin.Process.HasForecastVariance)
        {
            const string Text =
                "Under EGARCH with shocks of such heavy tails, losses over several periods have no finite mean, "
                + "so they have no expected shortfall.";
            warnings.Add(new(WarningCode.Undefined, Text));
        }

        if (Math.Round(paths * RiskOptions.Tail(highestLevel)) < FewestInTail)
        {
            string message =
                Invariant($"Fewer than {FewestInTail} of the {paths} paths lie beyond the {highestLevel}% ")
                + "value at risk, so it is imprecise. Use more paths.";
            warnings.Add(new(WarningCode.Approximation, message));
        }
    }
}
