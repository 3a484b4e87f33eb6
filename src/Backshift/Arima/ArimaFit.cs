using Backshift.Data;
using Backshift.Diagnostics;
using Backshift.Formulas;
using Backshift.Inference;

namespace Backshift.Arima;

/// <summary>A fitted ARIMA model.</summary>
public sealed partial class ArimaFit : Fit
{
    private readonly Design? design;
    private readonly Lazy<(double[] Innovations, double[] Variances, ArimaState State)>? filtered;
    private Continuation continuation;

    /// <summary>Set by loading and appending; otherwise it comes from the sample, when it is first needed.</summary>
    private ArimaPredictor? predictor;

    /// <summary>The values of the estimation are the ARMA coefficients, then the constant, drift and regressors' coefficients, and last the innovation variance.</summary>
    internal ArimaFit(FitSummary summary, Estimation estimation, Covariance? covariance, Design design, ArimaSpecification specification, ArimaLikelihood likelihood)
        : base(summary, estimation, covariance)
    {
        this.design = design;
        continuation = new Continuation(design);
        Specification = specification;
        Regressors = design.Regressors;
        InnovationVariance = estimation.Values[^1];
        filtered = new(() => likelihood.Filter(estimation.Values) ?? throw new EstimationException("The fitted AR part is not stationary, so the model has no exact residuals or forecasts. Difference the series."));
    }

    private ArimaFit(Saved saved)
        : base(saved)
    {
        Saved state = saved.Child("state");
        continuation = Continuation.Load(state.Child("data"));
        Regressors = continuation.Regressors();
        predictor = ArimaPredictor.Load(state.Child("predictor"), Regressors.Length);
        Specification = predictor.Specification;
        InnovationVariance = predictor.Variance;
        if (Coefficients.Count < Specification.Structure.Count + predictor.Linear.Length)
        {
            throw Saved.Damaged("coefficients");
        }
    }

    /// <summary>The variance of the shocks, sigma2. Maximum likelihood divides by the number of observations.</summary>
    public double InnovationVariance { get; }

    /// <summary>The candidates of the search that chose this model; null for a named or a loaded model.</summary>
    public ModelSearch? Search { get; private set; }

    /// <inheritdoc/>
    public override Formula Formula => continuation.Formula;

    /// <inheritdoc/>
    public override Series Residuals => Dated("residual", t => Filtered.Innovations[t]);

    /// <inheritdoc/>
    public override Series FittedValues => Dated("fitted", t => Design.Response[t] - Filtered.Innovations[t]);

    /// <inheritdoc/>
    public override Series StandardizedResiduals => Dated("standardized", t => Filtered.Innovations[t] / Math.Sqrt(Filtered.Variances[t] * InnovationVariance));

    internal ArimaSpecification Specification { get; }

    /// <summary>The formula's regressors; a loaded model's have no usable values.</summary>
    internal Regressor[] Regressors { get; }

    /// <summary>The estimation sample, which a loaded model refuses.</summary>
    internal Design Design
    {
        get
        {
            RequireData();
            return design!;
        }
    }

    internal ArimaPredictor Predictor => predictor ?? new(Specification, Estimation.Values[Specification.Structure.Count..^1], InnovationVariance, Filtered.State);

    internal override string Family => "arima";

    internal override int ArmaCoefficientCount => Enumerable.Range(0, Specification.Structure.Count).Count(i => !Estimation.IsFixed(i));

    internal override IEnumerable<FitTest> DefaultTests => InnovationVariance > 0
        ? [new LjungBox(Portmanteau.DefaultLags(ObservationCount, Design.Time.Period, ArmaCoefficientCount)), new ArchLm(), new JarqueBera()]
        : [];

    private (double[] Innovations, double[] Variances, ArimaState State) Filtered => filtered!.Value;

    /// <inheritdoc/>
    public override Forecast Forecast(int horizon, ForecastOptions? options = null)
    {
        options ??= new ForecastOptions();
        if (options.ParameterUncertainty)
        {
            throw new InputException("This model's forecasts treat the coefficients as known.");
        }

        (TimeIndex time, Regressor[] regressors) = continuation.Future(horizon, options.Future);
        (double[] means, double[] variances) = Predictor.Forecast(time, regressors);
        return Inference.Forecast.Normal(this, time, means, variances, options, design is null || predictor is not null ? null : () => design.History);
    }

    /// <inheritdoc/>
    public override ArimaFit Append(Table later)
    {
        (Design rows, Continuation next) = continuation.Append(later);
        ArimaFit copy = Copy<ArimaFit>();
        copy.predictor = rows.Length == 0 ? predictor : Predictor.Append(rows.Time, rows.Response, rows.Regressors);
        copy.continuation = next;
        return copy;
    }

    /// <summary>The same model filtered on through values that directly follow its last period, with no refit; NaN is missing.</summary>
    /// <exception cref="InputException">The model has regressors, which need a table.</exception>
    public ArimaFit Append(ReadOnlySpan<double> values) => Append(new Series(values));

    /// <inheritdoc/>
    public override ArimaFit WithCovariance(Covariance covariance) => (ArimaFit)base.WithCovariance(covariance);

    internal static ArimaFit Load(Saved saved) => new(saved);

    internal ArimaFit FoundBy(ModelSearch search)
    {
        ArimaFit copy = Copy<ArimaFit>();
        copy.Search = search;
        return copy;
    }

    internal override string? Advise(IReadOnlyList<TestResult> results) => results.FirstOrDefault(test => test.Rejects)?.Name switch
    {
        "ljung-box" => "Try more AR or MA terms, or leave out --order to search.",
        "arch-lm" => "The intervals assume a constant variance: try a log, --se sandwich, or garch.",
        _ => "The estimates stand, but the intervals are approximate: look for outliers, and try --se sandwich.",
    };

    private protected override IEnumerable<Field> Statistics() => [new("sigma2", "sigma2", InnovationVariance), .. ArimaSummary.Intercept(this)];

    private protected override IEnumerable<Section?> Details()
    {
        List<Section?> sections = [.. ArimaSummary.Sections(this)];
        AddMultipliers(sections);
        return sections;
    }

    private protected override IEnumerable<Section?> Charts() => [ResidualCharts.Fitted(this), .. ResidualCharts.Of(this)];

    private protected override Saved SaveState() => new() { { "data", continuation.Save() }, { "predictor", Predictor.Save() } };

    partial void AddMultipliers(List<Section?> sections);

    private Series Dated(string name, Func<int, double> value) => new(name, Design.Time, [.. Enumerable.Range(0, Design.Length).Select(value)]);
}
