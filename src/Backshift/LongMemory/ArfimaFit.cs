using Backshift.Data;
using Backshift.Diagnostics;
using Backshift.Formulas;
using Backshift.Inference;
using Backshift.Numerics;
using Backshift.Persistence;
using Backshift.Presentation;
using Backshift.StateSpace;

namespace Backshift.LongMemory;

/// <summary>
/// A fitted ARFIMA model. Its coefficients are the constant or drift, those of the regressors, d, and the AR and MA
/// coefficients.
/// </summary>
[JsonConverter(typeof(BackshiftJsonConverter<ArfimaFit>))]
public sealed class ArfimaFit : Fit
{
    private readonly ArfimaParameters process;

    // These two are null in a loaded model.
    private readonly ArfimaSample? sample;
    private readonly Lazy<OneStepResiduals>? residuals;

    // These three change only in the copy that Append makes.
    private FormulaState continuation;
    private ArfimaHistory history;
    private bool isAtSampleEnd;

    /// <summary>Null but in the copy that <see cref="Rolling"/> makes, and in those that follow from it.</summary>
    private RunningRecursion? running;

    internal ArfimaFit(
        FitSummary summary,
        Estimation estimation,
        Covariance? covariance,
        ArfimaSample sample,
        ArfimaParameters process,
        ArfimaHistory wholeHistory
    )
        : base(summary, estimation, covariance)
    {
        this.process = process;
        this.sample = sample;
        history = wholeHistory.Recent();
        continuation = new FormulaState(sample.Design);
        isAtSampleEnd = true;
        residuals = new(ComputeResiduals);

        OneStepResiduals ComputeResiduals() =>
            sample.Exact?.Residuals(estimation.Values) ?? wholeHistory.TruncatedResiduals(process, estimation.Values);
    }

    private ArfimaFit(DocumentNode saved)
        : base(saved)
    {
        DocumentNode state = saved.Child("state");
        continuation = FormulaState.Load(state.Child("data"));
        history = ArfimaHistory.Load(state.Child("history"), continuation.Regressors().Length);
        int armaOrder = ProcessCoefficientCount - 1;
        int arOrder = state.Integer("ar_order", 0, armaOrder);
        process = ProcessAt(Estimation.Values, arOrder, state.Number("sigma2"));
        if (!process.IsAdmissible)
        {
            throw DocumentNode.Damaged("coefficients");
        }
    }

    /// <summary>The variance of the shocks, sigma2, which divides by the number of observations.</summary>
    public double InnovationVariance => process.Variance;

    /// <summary>The candidates of the search that chose the orders; null for a named or a loaded model.</summary>
    public ModelSearch? Search => sample?.Search;

    /// <inheritdoc/>
    public override Formula Formula => continuation.Formula;

    /// <inheritdoc/>
    public override Series Residuals => new("residual", Design.Time, residuals!.Value.Raw);

    /// <inheritdoc/>
    public override Series FittedValues => new("fitted", Design.Time, residuals!.Value.FittedValues(Design.Response));

    /// <inheritdoc/>
    public override Series StandardizedResiduals => new("standardized", Design.Time, residuals!.Value.Standardized);

    internal override FormulaState Origin => continuation;

    internal override string Family => "arfima";

    /// <summary>The estimated AR and MA coefficients, and d.</summary>
    internal override int ArmaCoefficientCount =>
        Enumerable.Range(history.TermCount, ProcessCoefficientCount).Count(i => !Estimation.IsFixed(i));

    internal override IEnumerable<FitTest> DefaultTests =>
        [
            new LjungBox(Portmanteau.DefaultLags(ObservationCount, Design.Time.Period, ArmaCoefficientCount)),
            new ArchLm(),
            new JarqueBera(),
        ];

    /// <summary>The number of coefficients after the regression's: d, and the AR and MA coefficients.</summary>
    private int ProcessCoefficientCount => Coefficients.Count - history.TermCount;

    private Design Design
    {
        get
        {
            RequireData();
            return sample!.Design;
        }
    }

    /// <summary>
    /// The best linear predictions from the last 30,000 periods, or from all where there are fewer, with their exact
    /// variances. They are in levels.
    /// </summary>
    /// <inheritdoc/>
    public override Forecast Forecast(int horizon, ForecastOptions? options = null)
    {
        options ??= new ForecastOptions();
        (TimeIndex time, Regressor[] future) = continuation.Future(horizon, options.Future);
        var moments = history.Forecast(process, Estimation.Values, future, horizon, running, options.Cancellation);
        if (moments is null)
        {
            throw new EstimationException(
                "The fitted process is too near a unit root to be forecast accurately. Difference the series."
            );
        }

        (double[] means, double[] variances) = moments.Value;
        if (options.ParameterUncertainty)
        {
            DeltaMethod.AddVariances(variances, Coefficients, MeansAt);
        }

        bool isTruncated = history.Response.Length == ArfimaHistory.Longest;
        string[] notes = isTruncated
            ? [Invariant($"The forecasts rest on the last {ArfimaHistory.Longest} periods.")]
            : [];
        Func<Series>? observed = isAtSampleEnd ? () => Design.History : null;
        return Inference.Forecast.Normal(this, time, means, variances, options, observed, notes);

        double[] MeansAt(double[] coefficients)
        {
            ArfimaParameters moved = ProcessAt(coefficients, process.Ar.Length, process.Variance);
            double[]? movedMeans = history
                .Forecast(moved, coefficients, future, horizon, running: null, options.Cancellation)
                ?.Means;
            return movedMeans ?? Vectors.Filled(horizon, double.NaN);
        }
    }

    /// <inheritdoc/>
    public override ArfimaFit Append(Table later)
    {
        ArgumentNullException.ThrowIfNull(later);
        (Design rows, FormulaState next) = continuation.Append(later, (history.Response, history.Regressors));
        ArfimaFit copy = Copy<ArfimaFit>();
        copy.continuation = next;
        copy.history = history.Append(rows);
        copy.isAtSampleEnd = isAtSampleEnd && rows.Length == 0;
        return copy;
    }

    /// <summary>
    /// The same model with values that directly follow its last period added to its history, with no refit; NaN is
    /// missing.
    /// </summary>
    /// <exception cref="InputException">The model has regressors, which need a table.</exception>
    public ArfimaFit Append(ReadOnlySpan<double> values) => Append(new Series(values));

    /// <inheritdoc/>
    public override ArfimaFit WithCovariance(Covariance covariance) => (ArfimaFit)base.WithCovariance(covariance);

    internal static ArfimaFit Load(DocumentNode saved) => new(saved);

    /// <summary>
    /// The same fit for one thread that appends and forecasts in turn, where each forecast goes on from the last one's
    /// work.
    /// </summary>
    internal ArfimaFit Rolling()
    {
        ArfimaFit copy = Copy<ArfimaFit>();
        copy.running = new RunningRecursion();
        return copy;
    }

    internal override Message Advise(IReadOnlyList<Finding> findings)
    {
        if (findings[0] == Finding.SerialCorrelation)
        {
            return "Short-run dynamics that are left out bias d: try more AR or MA terms, or season as a regressor.";
        }

        return "The estimate of d stands, but the intervals assume normal shocks of constant variance: "
            + "look for outliers and breaks, and try a log.";
    }

    private protected override IEnumerable<Field> Statistics()
    {
        // With no whole difference, the total only repeats d, and is for programs alone.
        string totalLabel = history.Differences > 0 ? "d of the levels" : "";
        return
        [
            new("sigma2", "sigma2", InnovationVariance),
            new("total_d", totalLabel, history.Differences + process.D),
        ];
    }

    private protected override IEnumerable<Section?> Details() => ArfimaSections.Equation(this, process, history);

    private protected override IEnumerable<Section?> Charts() =>
        [ArfimaSections.Memory(sample!.Memory), ResidualCharts.Fitted(this), .. ResidualCharts.Of(this)];

    private protected override DocumentNode SaveState() =>
        new()
        {
            { "data", continuation.Save() },
            { "ar_order", process.Ar.Length },
            { "sigma2", process.Variance },
            { "history", history.Save() },
        };

    /// <summary>The process that the coefficients after the regression's describe.</summary>
    private ArfimaParameters ProcessAt(double[] coefficients, int arOrder, double variance) =>
        ArfimaParameters.From([.. coefficients.AsSpan(history.TermCount, ProcessCoefficientCount), variance], arOrder);
}
