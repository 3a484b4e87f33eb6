using Backshift.Data;
using Backshift.Diagnostics;
using Backshift.Formulas;
using Backshift.Inference;

namespace Backshift.Arima;

/// <summary>A fitted ARIMA model.</summary>
public sealed partial class ArimaFit : Fit
{
    private readonly Design? design;
    private readonly ArimaLikelihood? likelihood;
    private Continuation continuation;

    /// <summary>The sample as the estimates filter it, once that has been needed. Threads that race get the same.</summary>
    private FilteredSample? filtered;

    /// <summary>Set by loading and appending; otherwise it comes from the sample, when it is first needed.</summary>
    private ArimaPredictor? predictor;

    /// <summary>The rows appended to a fit that has its data, so that forecasts can be made again at other coefficients.</summary>
    private Rows? appended;

    /// <summary>The values of the estimation are the ARMA coefficients, then the constant, drift and regressors' coefficients, any denominators of rational terms, and last the innovation variance.</summary>
    internal ArimaFit(FitSummary summary, Estimation estimation, Covariance? covariance, Design design, ArimaSpecification specification, ArimaLikelihood likelihood, CancellationToken cancellation)
        : base(summary, estimation, covariance, cancellation)
    {
        this.design = design;
        this.likelihood = likelihood;
        continuation = new Continuation(design);
        Specification = specification;
        Regressors = design.Regressors;
        InnovationVariance = estimation.Values[^1];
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
        if (Coefficients.Count != Specification.Structure.Count + predictor.Linear.Length + Rationals.Sum(lag => lag.Denominator.Order))
        {
            throw Saved.Damaged("coefficients");
        }

        if (!predictor.Rational.Select(filter => (filter.Column, filter.Past.Length)).SequenceEqual(Rationals.SelectMany(lag => lag.Columns.Select(column => (column, lag.Denominator.Order)))))
        {
            throw Saved.Damaged("rational");
        }
    }

    /// <summary>The variance of the shocks, sigma2. Maximum likelihood divides by the number of observations, and conditional least squares by that less the coefficients.</summary>
    public double InnovationVariance { get; internal init; }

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

    internal ArimaPredictor Predictor => PredictorUntil(CancellationToken.None);

    internal RationalLag[] Rationals => RationalLag.Of(Specification, Regressors);

    /// <summary>Whether the residuals are those given the first p values and zero earlier shocks.</summary>
    internal bool IsConditional => likelihood is { IsConditional: true };

    internal override Continuation Origin => continuation;

    internal override string Family => "arima";

    internal override int ArmaCoefficientCount => Enumerable.Range(0, Specification.Structure.Count).Count(i => !Estimation.IsFixed(i));

    internal override IEnumerable<FitTest> DefaultTests => InnovationVariance > 0
        ? [new LjungBox(Portmanteau.DefaultLags(ObservationCount, Design.Time.Period, ArmaCoefficientCount)), new ArchLm(), new JarqueBera()]
        : [];

    private string RobustAdvice => Estimation.Offered.Contains(CovarianceKind.Sandwich) ? ", --se sandwich" : Estimation.Offered.Contains(CovarianceKind.HC1) ? ", --se hc1" : "";

    private Func<Series>? History => design is null || predictor is not null ? null : () => design.History;

    private FilteredSample Filtered => Filter(CancellationToken.None);

    /// <inheritdoc/>
    public override Forecast Forecast(int horizon, ForecastOptions? options = null)
    {
        options ??= new ForecastOptions();
        (TimeIndex time, Regressor[] regressors) = continuation.Future(horizon, options.Future);
        CancellationToken cancellation = options.Cancellation;
        (double[] means, double[] variances) = PredictorUntil(cancellation).Forecast(time, regressors, cancellation);
        foreach (double[] effect in options.ParameterUncertainty ? CoefficientEffects(time, regressors, cancellation) : [])
        {
            variances = [.. variances.Zip(effect, (variance, shift) => variance + (shift * shift))];
        }

        return Inference.Forecast.Normal(this, time, means, variances, options, History);
    }

    /// <inheritdoc/>
    public override ArimaFit Append(Table later) => Append(later, CancellationToken.None);

    /// <inheritdoc/>
    public override ArimaFit Append(Table later, CancellationToken cancellation)
    {
        (Design rows, Continuation next) = continuation.Append(later);
        ArimaFit copy = Copy<ArimaFit>();
        if (rows.Length > 0)
        {
            ArimaPredictor before = PredictorUntil(cancellation);
            copy.predictor = before.Append(rows.Time, rows.Response, rows.Regressors, cancellation);
            copy.filtered = filtered;
        }

        copy.continuation = next;
        copy.appended = design is null || rows.Length == 0 ? appended : new(appended, rows.Time, rows.Response, rows.Regressors);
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
        "arch-lm" => $"The intervals assume a constant variance: try a log{RobustAdvice}, or garch.",
        _ => $"The estimates stand, but the intervals are approximate: look for outliers{RobustAdvice.Replace(",", ", and try", StringComparison.Ordinal)}.",
    };

    /// <summary>An MA root inside the unit circle only mirrors one outside it, and an explosive denominator describes no lag.</summary>
    internal override bool Admits(double[] parameters) => Specification.Structure.Factors.Where(factor => !factor.IsAr).Concat(Rationals.Select(lag => lag.Denominator)).All(factor =>
        ArimaRoots.Of(factor, parameters) is not [{ Magnitude: > 1 + 1e-9 } root, ..] || (ArimaRoots.Of(factor, Estimation.Values) is [var own, ..] && root.Magnitude <= own.Magnitude + 1e-9));

    internal override double[]? Refit(double[] held, CancellationToken cancellation)
    {
        var model = new ArimaModel(0, 0, 0)
        {
            Method = IsConditional ? ArimaMethod.Css : ArimaMethod.Ml,
            Fixed = Enumerable.Range(0, held.Length).Where(i => Estimation.IsFixed(i) || !double.IsNaN(held[i])).ToDictionary(i => Estimation.Names[i], i => Estimation.IsFixed(i) ? Estimation.Values[i] : held[i]),
        };
        try
        {
            return ArimaEstimators.Fit(Design, Specification, model, cancellation).Estimation is { Likelihood: not null } refit ? refit.Values : null;
        }
        catch (BackshiftException)
        {
            // This was only a second start; the search from the unrestricted estimates stands.
            return null;
        }
    }

    private protected override void ComputeResiduals(CancellationToken cancellation)
    {
        // Only the general filter, which missing values call for, is slow beside the fit itself.
        if (Array.Exists(Design.Response, double.IsNaN))
        {
            Filter(cancellation);
        }
    }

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

    private FilteredSample Filter(CancellationToken cancellation)
    {
        if (filtered is null)
        {
            (double[] innovations, double[] variances, ArimaState state) =
                likelihood!.Until(cancellation).Filter(Estimation.Values)
                ?? throw new EstimationException(
                    "The fitted AR part is not stationary, so the model has no exact residuals or forecasts. "
                        + "Difference the series."
                );
            filtered = new FilteredSample(innovations, variances, state);
        }

        return filtered;
    }

    private ArimaPredictor PredictorUntil(CancellationToken cancellation) =>
        predictor ?? PredictorAt(Estimation.Values, Filter(cancellation).State);

    private Series Dated(string name, Func<int, double> value) => new(name, Design.Time, [.. Enumerable.Range(0, Design.Length).Select(value)]);

    /// <summary>The predictor at the end of the estimation sample, for any parameters and the state that they lead to.</summary>
    private ArimaPredictor PredictorAt(double[] parameters, ArimaState state)
    {
        RationalLag[] lags = likelihood!.Divided is null ? [] : Rationals;
        return new(Specification, parameters[Specification.Structure.Count..(lags is [var first, ..] ? first.Denominator.Offset : ^1)], InnovationVariance, state)
        {
            Rational = lags.Length == 0 ? [] : RationalFilter.Apply(RationalLag.Starts(lags, parameters), Design.Time, Regressors).After,
        };
    }

    private sealed record FilteredSample(double[] Innovations, double[] Variances, ArimaState State);

    private sealed record Rows(Rows? Earlier, TimeIndex Time, double[] Response, Regressor[] Regressors);
}
