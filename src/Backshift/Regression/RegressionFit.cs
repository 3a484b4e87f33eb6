using Backshift.Data;
using Backshift.Diagnostics;
using Backshift.Formulas;
using Backshift.Inference;
using Backshift.Numerics;

namespace Backshift.Regression;

/// <summary>A fitted regression. Its coefficients are the constant, the regressors' and then the errors'.</summary>
public sealed class RegressionFit : Fit
{
    private readonly (RegressionModel Model, RegressionData Data, RegressionEstimate Estimate)? source;
    private RegressionStatistics statistics;
    private RegressionForecaster forecaster;

    private RegressionFit(FitSummary summary, RegressionModel model, RegressionData data, RegressionEstimate estimate, CancellationToken cancellation)
        : base(summary, estimate.Estimation, model.Covariance, cancellation)
    {
        source = (model, data, estimate);
        statistics = RegressionStatistics.Of(data, estimate, summary.ParameterCount - 1);
        forecaster = model.HasRationalLag ? RegressionForecaster.Of(estimate.Engine!) : LinearForecaster.Create(data.Design, Estimation.Values, model.ErrorOrder);
    }

    private RegressionFit(Saved saved)
        : base(saved)
    {
        Saved state = saved.Child("state");
        statistics = RegressionStatistics.Load(state.Child("statistics"));
        forecaster = RegressionForecaster.Load(state.Child("forecaster"), Estimation.Values);
    }

    /// <summary>The variance of the shocks, sigma2: the sum of squares over the degrees of freedom, or after maximum likelihood over the observations.</summary>
    public double InnovationVariance => statistics.Variance;

    /// <summary>The share of the response's variation that the one-step predictions explain, the errors' part included; null for a constant response.</summary>
    public double? RSquared => double.IsNaN(statistics.RSquared) ? null : statistics.RSquared;

    /// <summary>The strength of the instruments for each endogenous regressor; empty where there are none.</summary>
    public IReadOnlyList<FirstStage> FirstStages => statistics.FirstStages;

    /// <summary>The effects by lag, cumulated and in the long run, for each regressor that acts with a lag.</summary>
    public IReadOnlyList<Multiplier> Multipliers => Inference.Multipliers.Of(this, forecaster.Regressors);

    /// <summary>The lag lengths that a criterion compared; null for a named or a loaded model.</summary>
    public ModelSearch? Search { get; private set; }

    /// <inheritdoc/>
    public override Formula Formula => forecaster.Origin.Formula;

    /// <inheritdoc/>
    public override Series Residuals => Dated("residual", Estimate.OneStep);

    /// <inheritdoc/>
    public override Series FittedValues => Dated("fitted", LinearFit.Errors([Estimate.OneStep], RegressionData.Pick(Data.Design.Response, Estimate.Rows.Periods), [1]));

    /// <inheritdoc/>
    public override Series StandardizedResiduals => Dated("standardized", Vectors.Scaled(Estimate.Whitened, InnovationVariance > 0 ? 1 / Math.Sqrt(InnovationVariance) : 0));

    internal RegressionModel Model => Source.Model;

    internal RegressionData Data => Source.Data;

    internal RegressionEstimate Estimate => Source.Estimate;

    internal override Continuation Origin => forecaster.Origin;

    internal override string Family => "regress";

    internal override int ArmaCoefficientCount => Enumerable.Range(Coefficients.Count - Model.ErrorOrder.Count, Model.ErrorOrder.Count).Count(i => !Estimation.IsFixed(i));

    internal override double? ComparableRSquared => RSquared;

    internal override IEnumerable<FitTest> DefaultTests => Estimate.IsExact ? [] : new FitTest?[]
    {
        Data.LaggedResponse is null && ArmaCoefficientCount == 0 && Formula.Instruments is null ? new DurbinWatson() : null,
        new BreuschGodfrey(Math.Clamp(ObservationCount / 5, 1, Math.Clamp(Data.Design.Time.Period, 4, 12))),
        Formula.Instruments is not null && Data.Instruments.Names.Length >= Summary.ParameterCount ? new HansenJ() : null,
        new ArchLm(),
        new JarqueBera(),
    }.OfType<FitTest>();

    private Rotation FromEngine => new(Coefficients.Count, Model.ErrorOrder.Count);

    private (RegressionModel Model, RegressionData Data, RegressionEstimate Estimate) Source
    {
        get
        {
            RequireData();
            return source!.Value;
        }
    }

    /// <inheritdoc/>
    public override Forecast Forecast(int horizon, ForecastOptions? options = null) => EstimatedBy == EstimationMethod.Gls
        ? throw new InputException("A known error covariance says nothing of future errors, so this fit has no forecasts. Describe the errors with --errors or --rho.")
        : forecaster.Forecast(this, horizon, options ?? new ForecastOptions());

    /// <inheritdoc/>
    public override RegressionFit Append(Table later)
    {
        RegressionFit copy = Copy<RegressionFit>();
        copy.forecaster = forecaster.Append(later);
        return copy;
    }

    /// <inheritdoc/>
    public override RegressionFit WithCovariance(Covariance covariance)
    {
        var copy = (RegressionFit)base.WithCovariance(covariance);
        copy.forecaster = forecaster.WithCovariance(covariance);
        return copy;
    }

    internal static RegressionFit Load(Saved saved) => new(saved);

    internal static RegressionFit Create(RegressionModel model, RegressionData data, RegressionEstimate estimate, CancellationToken cancellation)
    {
        int n = estimate.Engine?.ObservationCount ?? estimate.Rows.Count, holes = data.Design.Length - data.Rows.Count;
        List<Warning> warnings = [.. estimate.Warnings];
        if (estimate.IsExact)
        {
            warnings.Add(new(WarningCode.ExactFit, "The regressors fit the response exactly, so the standard errors are only rounding, and forecasts have no spread."));
        }

        if (n < 500 && data.LaggedResponse is not null && model.ErrorOrder.Ar > 0 && estimate.Method is EstimationMethod.Hatanaka or EstimationMethod.Ml or EstimationMethod.Nls)
        {
            warnings.Add(new(WarningCode.SmallSample, $"With only {Wording.Count(n, "observation")}, a lagged response is hard to tell from AR errors, and the intervals of their coefficients may be too narrow."));
        }

        if (holes > 0)
        {
            warnings.Add(new(WarningCode.MissingValues, $"Missing values leave out {Wording.Count(holes, "period")} inside the sample. Lags, tests and HAC weights go by the time index, so rows on either side of a gap are not neighbours."));
        }

        string name = (model.HasRationalLag ? "Rational lag regression" : "Regression") + (model.ErrorOrder.Count > 0 ? $" with {model.ErrorOrder} errors" : "");
        TimeIndex time = data.Design.Time;
        var summary = new FitSummary(name, estimate.Method, n, estimate.Converged, time.ToString)
        {
            LogLikelihood = estimate.LogLikelihood,
            ParameterCount = 1 + Enumerable.Range(0, estimate.Estimation.Names.Length).Count(i => !estimate.Estimation.IsFixed(i)),
            Warnings = warnings,
        };
        return new RegressionFit(summary, model, data, estimate, cancellation);
    }

    internal RegressionFit FoundBy(ModelSearch search)
    {
        RegressionFit copy = Copy<RegressionFit>();
        copy.Search = search;
        string note = Invariant($"The lags were chosen by {ModelSearch.Label(search.Criterion)} from {search.Candidates.Count} candidates, which --candidates lists. All, this one too, use the rows that the longest lags leave.");
        copy.statistics = statistics with { Notes = [.. statistics.Notes, note] };
        return copy;
    }

    internal override bool Admits(double[] parameters) => source?.Estimate.Engine?.Admits(FromEngine.Inverse.Of(parameters)) ?? true;

    internal override double[]? Refit(double[] held, CancellationToken cancellation) =>
        Estimate.Engine?.Refit(FromEngine.Inverse.Of(held), cancellation) is { } values ? FromEngine.Of(values) : null;

    internal override Message Advise(IReadOnlyList<Finding> findings) => RegressionAdvice.For(this, findings[0]);

    private protected override IEnumerable<Field> Statistics() => [.. statistics.Fields(), .. SlopesTest()];

    private protected override IEnumerable<Section?> Details() =>
        [statistics.Notes.Count == 0 ? null : new NoteSection("notes", "", statistics.Notes), FirstStage.Section(FirstStages), Inference.Multipliers.Section(Multipliers)];

    private protected override IEnumerable<Section?> Charts() => [ResidualCharts.Fitted(this), .. ResidualCharts.Of(this)];

    private protected override Saved SaveState() => new() { { "statistics", statistics.Save() }, { "forecaster", forecaster.Save() } };

    /// <summary>The F test that no regressor matters, under the fit's covariance, where the estimator has degrees of freedom.</summary>
    private Field[] SlopesTest()
    {
        int first = Formula.Terms.Constant != false ? 1 : 0;
        int[] slopes = [.. Enumerable.Range(first, forecaster.Regressors.Length).Where(i => !Estimation.IsFixed(i))];
        if (slopes.Length == 0 || InnovationVariance == 0 || DegreesOfFreedom is not { } df)
        {
            return [];
        }

        // The sums of squares keep the digits that inverting an ill-conditioned covariance would lose.
        double wald = EstimatedBy == EstimationMethod.Ols && !IsRobust && !Estimation.Fixed!.Contains(true) ? df * statistics.RSquared / (1 - statistics.RSquared)
            : Matrices.Inverse(Matrices.Select(Coefficients.Matrix, slopes)) is { } weight ? Matrices.Quadratic(weight, RegressionData.Pick(Estimation.Values, slopes))
            : double.NaN;
        return [new("f", "F of all regressors", wald / slopes.Length), new("f_p", "its p", Cell.Probability(Tails.F(wald / slopes.Length, slopes.Length, df)))];
    }

    private Series Dated(string name, double[] values) => new(name, Data.Design.Time, Estimate.Rows.Spread(values, Data.Design.Length));
}
