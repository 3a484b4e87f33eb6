using Backshift.Data;
using Backshift.Formulas;
using Backshift.Inference;
using Backshift.Numerics;
using Backshift.Presentation;

namespace Backshift.Diagnostics;

/// <summary>
/// What an <see cref="Identification"/> comes to: a transform, the differences, and a few models. They are tentative,
/// and a fit's diagnosis has the last word.
/// </summary>
[JsonConverter(typeof(BackshiftJsonConverter<Conclusion>))]
public sealed class Conclusion : IDescribable
{
    /// <summary>No orders are read from the correlogram of a shorter series.</summary>
    private const int FewestObservations = 8;

    private const int MostArimaSuggestions = 4;

    /// <summary>GARCH is suggested only for a series of at least this length.</summary>
    private const int FewestForGarch = 200;

    /// <summary>A series whose autocorrelations are all smaller than this is nearly uncorrelated.</summary>
    private const double WeakCorrelation = 0.2;

    private const double ArchSignificance = 0.01;

    /// <summary>A smaller p-value is shown as a bound.</summary>
    private const double SmallestShownPValue = 1e-4;

    private readonly List<string> reasons = [];
    private readonly List<Suggestion> suggestions = [];
    private readonly int period;
    private readonly TransformChoice transform;
    private readonly SuggestedCommands commands;

    /// <summary>The transformed series, after any seasonal difference.</summary>
    private readonly double[] deseasonalized;

    /// <summary>The size of the rounding errors in the differences of the transformed series.</summary>
    private readonly double rounding;

    /// <summary>The correlogram after all the differences; null where too little is left to read one.</summary>
    private readonly Correlogram? stationaryCorrelogram;

    /// <summary>Takes the steps in order. Each adds its reason, and the later ones add suggestions.</summary>
    internal Conclusion(Design design, double[] values, IReadOnlyList<string> dataArguments, MemoryEstimate[] memory)
    {
        period = design.Time.Period;
        transform = new TransformChoice(design, values);
        commands = new SuggestedCommands(dataArguments, design.Formula.Named.Text + transform.Response);
        reasons.Add(transform.Reason);

        double[] transformed = transform.Apply(values);
        rounding = RoundingNoise.SizeInResiduals(transformed);
        SeasonalDifferences = ChooseSeasonalDifferences(transformed);
        deseasonalized = SeasonalDifferences == 0 ? transformed : Vectors.Difference(transformed, period);
        Differences = ChooseDifferences();

        stationaryCorrelogram = ChooseOrders();
        CheckWithDickeyFuller();
        if (transform.IsNone && SeasonalDifferences == 0 && Vectors.CountObserved(values) == design.Length)
        {
            ConsiderLongMemory(memory);
            ConsiderGarch(values);
        }

        suggestions.Add(commands.ArimaSearch());
    }

    /// <summary>The transform to apply: log, sqrt or none.</summary>
    public string Transform => transform.Name;

    /// <summary>The left side of a formula for the transformed series.</summary>
    public string Response => transform.Response;

    /// <summary>The number of plain differences, d.</summary>
    public int Differences { get; }

    /// <summary>The number of seasonal differences, D.</summary>
    public int SeasonalDifferences { get; }

    /// <summary>The reason for each choice, in a sentence or two.</summary>
    public IReadOnlyList<string> Reasons => reasons;

    /// <summary>The models worth trying, the likeliest first, and last the automatic search.</summary>
    public IReadOnlyList<Suggestion> Suggestions => suggestions;

    internal bool NeedsDifferencing => Differences + SeasonalDifferences > 0;

    /// <inheritdoc/>
    public Description Describe()
    {
        Field[] choices =
        [
            new("transform", "", Transform),
            new("lambda", "", transform.Lambda),
            new("response", "", Response),
            new("differences", "", Differences),
            new("seasonal_differences", "", SeasonalDifferences),
            new("period", "", period),
        ];
        TableColumn[] columns =
        [
            new("model", "", i => suggestions[i].ModelName),
            new("command", "", i => suggestions[i].Command),
        ];
        string[] commandLines = [.. suggestions.Select(suggestion => suggestion.Command)];
        Section[] sections =
        [
            .. DifferencedCharts(),
            new FieldSection("conclusion", "", choices),
            new NoteSection("reasons", "Conclusion", reasons),
            new TableSection("suggestions", "", suggestions.Count, columns),
            new NoteSection("", "Worth trying; the last searches by AICc", commandLines) { IsCode = true },
        ];
        return new Description("Conclusion", sections);
    }

    /// <summary>The conclusion as text.</summary>
    public override string ToString() => Describe().ToString();

    private int ChooseSeasonalDifferences(double[] transformed)
    {
        if (period <= 1)
        {
            return 0;
        }

        SeasonalDecomposition? decomposition = SeasonalDecomposition.Of(transformed, period);
        if (decomposition is null)
        {
            reasons.Add(Invariant($"D = 0. There are fewer than two seasons of {period} periods."));
            return 0;
        }

        int order = Differencing.SeasonalOrder(decomposition);
        reasons.Add(
            Invariant($"D = {order}. The season of {period} periods explains {100 * decomposition.Strength:0}% ")
                + "of the variance about the trend; a seasonal difference is taken past 60%, if that is significant."
        );
        return order;
    }

    private int ChooseDifferences()
    {
        int order = RoundingNoise.Varies(deseasonalized, rounding) ? Differencing.Order(deseasonalized) : 0;
        string finding = order switch
        {
            0 when SeasonalDifferences > 0 => "does not reject stationarity after the seasonal difference",
            0 => "does not reject stationarity",
            1 => "rejects stationarity before a difference, and not after it",
            _ => "rejects stationarity even after one difference",
        };
        reasons.Add(Invariant($"d = {order}. The KPSS test at 5% {finding}."));
        return order;
    }

    /// <summary>
    /// Suggests ARIMA models with the chosen differences, and returns the correlogram that they rest on.
    /// </summary>
    private Correlogram? ChooseOrders()
    {
        double[] stationary = Differenced(Differences);
        string? obstacle = WhyUnreadable(stationary, Differences);
        if (obstacle is not null)
        {
            reasons.Add(obstacle);
            return null;
        }

        (Correlogram correlogram, string reason) = SuggestArima(stationary, Differences, MostArimaSuggestions);
        reasons.Add(reason);
        return correlogram;
    }

    /// <summary>Why no orders can be read from the series after d differences, or null.</summary>
    private string? WhyUnreadable(double[] differenced, int d)
    {
        if (Vectors.CountObserved(differenced) < FewestObservations)
        {
            return "There are too few observations to read orders from a correlogram.";
        }

        if (!RoundingNoise.Varies(differenced, rounding))
        {
            return $"{DifferencedName(d)} does not vary, so there is nothing left to model.";
        }

        return null;
    }

    /// <summary>
    /// Suggests up to <paramref name="most"/> models from the series after d differences, and says why.
    /// </summary>
    private (Correlogram Correlogram, string Reason) SuggestArima(double[] differenced, int d, int most)
    {
        int readablePeriod = Vectors.CountObserved(differenced) >= 2 * period ? period : 1;
        int usualLags = Correlogram.DefaultLags(differenced.Length, readablePeriod);
        int neededLags = Math.Min(CorrelogramReading.LagsNeeded(readablePeriod), differenced.Length - 1);
        var correlogram = new Correlogram(differenced, Math.Max(usualLags, neededLags));

        int allDifferences = d + SeasonalDifferences;
        var reading = new CorrelogramReading(correlogram, readablePeriod, isDifferenced: allDifferences > 0);
        bool drift = allDifferences == 1 && HasNonzeroMean(differenced);
        foreach (TentativeModel model in reading.Models().Take(most))
        {
            suggestions.Add(commands.Arima(model, d, SeasonalDifferences, period, drift));
        }

        string driftReason = drift ? " Its mean is not zero, which calls for a drift." : "";
        return (correlogram, $"In {DifferencedName(d)}, {reading.InWords()}.{driftReason}");

        static bool HasNonzeroMean(double[] values)
        {
            Interval interval = MeanEstimate.Of(values).ConfidenceInterval();
            return interval.Lower > 0 || interval.Upper < 0;
        }
    }

    /// <summary>
    /// KPSS and Dickey-Fuller have opposite null hypotheses. Where they disagree the data has not settled d, and a
    /// model with the other d is suggested too.
    /// </summary>
    private void CheckWithDickeyFuller()
    {
        // The series in question is the last that KPSS found to have a unit root, or else the undifferenced one.
        bool kpssFoundUnitRoot = Differences > 0;
        int testedD = kpssFoundUnitRoot ? Differences - 1 : 0;
        double[] tested = Differenced(testedD);
        int rows = RowIndex.PeriodsWithPredecessors(tested, lags: 1).Length;
        if (stationaryCorrelogram is null || rows <= DickeyFullerDistribution.FewestRows)
        {
            return;
        }

        TestResult test = new AugmentedDickeyFuller().Run(tested);
        bool disagrees = test.Rejects == kpssFoundUnitRoot;
        if (test.PValue is null || !disagrees)
        {
            return;
        }

        int otherD = kpssFoundUnitRoot ? Differences - 1 : 1;
        double pValue = test.PValue.Value;
        string verdict = test.Rejects ? "rejects" : "does not reject";
        string evidence = pValue < SmallestShownPValue ? "p < 0.0001" : $"p = {Wording.Number(pValue, digits: 2)}";
        reasons.Add(
            $"The Dickey-Fuller test disagrees: it {verdict} a unit root in {DifferencedName(testedD)} ({evidence}), "
                + Invariant($"so d = {otherD} is worth trying too.")
        );

        double[] other = Differenced(otherD);
        if (WhyUnreadable(other, otherD) is null)
        {
            SuggestArima(other, otherD, most: 1);
        }
    }

    /// <summary>Suggests ARFIMA where both estimates of d point to memory that is long but stationary.</summary>
    private void ConsiderLongMemory(MemoryEstimate[] memory)
    {
        if (memory.Length == 0)
        {
            return;
        }

        // The log-periodogram estimate is much the noisier, so less is asked of it.
        Coefficient logPeriodogram = memory[0].Estimate;
        Coefficient localWhittle = memory[1].Estimate;
        bool hasLongMemory = logPeriodogram.Statistic > 1 && localWhittle.Statistic > SignificanceBand.HalfWidth;
        bool isStationary = localWhittle.Estimate < 0.5;
        if (hasLongMemory && isStationary)
        {
            string d = Wording.Number(localWhittle.Estimate, digits: 2);
            reasons.Add($"The memory may be long but stationary: the local Whittle estimate of d is {d}.");
            suggestions.Add(commands.FractionalNoise());
        }
    }

    /// <summary>Suggests GARCH for a long series that is nearly uncorrelated while its squares are not.</summary>
    private void ConsiderGarch(double[] values)
    {
        if (Differences > 0 || values.Length < FewestForGarch || stationaryCorrelogram is null)
        {
            return;
        }

        bool isUncorrelated = stationaryCorrelogram.Autocorrelations.Skip(1).All(r => Math.Abs(r) < WeakCorrelation);
        if (isUncorrelated && new ArchLm().Run(values).PValue < ArchSignificance)
        {
            reasons.Add(
                "The series is nearly uncorrelated, but its variance comes in spells: the ARCH test rejects at 1%."
            );
            suggestions.Add(commands.Garch());
        }
    }

    /// <summary>The transformed series after any seasonal difference and d plain ones.</summary>
    private double[] Differenced(int d) => d == 0 ? deseasonalized : Vectors.Difference(Differenced(d - 1));

    /// <summary>The same as the left side of a formula.</summary>
    private string DifferencedName(int d)
    {
        if (d > 0)
        {
            return $"diff({DifferencedName(d - 1)})";
        }

        return SeasonalDifferences > 0 ? Invariant($"diff({Response},{period})") : Response;
    }

    private Section[] DifferencedCharts()
    {
        if (stationaryCorrelogram is null || !NeedsDifferencing)
        {
            return [];
        }

        string name = DifferencedName(Differences);
        return
        [
            new ChartSection($"Autocorrelations of {name}", stationaryCorrelogram.AutocorrelationChart),
            new ChartSection($"Partial autocorrelations of {name}", stationaryCorrelogram.PartialChart),
        ];
    }
}
