using Backshift.Arima;
using Backshift.Data;
using Backshift.Diagnostics;
using Backshift.Formulas;
using Backshift.Inference;
using Backshift.Numerics;
using Backshift.Persistence;

namespace Backshift.Regression;

/// <summary>A fitted regression. Its coefficients are the constant, the regressors' and then the errors'.</summary>
[JsonConverter(typeof(BackshiftJsonConverter<RegressionFit>))]
public sealed partial class RegressionFit : Fit
{
    /// <summary>The default test of serial correlation looks back one season, within these bounds.</summary>
    private const int FewestSeasonalLags = 4;
    private const int MostSeasonalLags = 12;

    /// <summary>In a short sample it takes only as many lags as leave this many observations to each.</summary>
    private const int ObservationsPerLag = 5;

    /// <summary>Null for a loaded model.</summary>
    private readonly Source? source;
    private RegressionStatistics statistics;
    private RegressionForecaster forecaster;

    private RegressionFit(FitSummary summary, Source source, CancellationToken cancellation)
        : base(summary, source.Estimate.Estimation, source.Model.Covariance, cancellation)
    {
        this.source = source;
        (RegressionModel model, RegressionData data, RegressionEstimate estimate) = source;
        statistics = RegressionStatistics.Of(data, estimate, FreeCoefficientCount);
        ForecastWeights? weights = data.Weights?.ForForecasts(estimate.Whitened, estimate.OneStepErrors);
        forecaster = model.HasRationalLag
            ? new RationalLagForecaster(estimate.UnderlyingArima!)
            : LinearForecaster.Create(data.Design, Estimation.Values, model.ErrorOrder, weights);
    }

    private RegressionFit(DocumentNode saved)
        : base(saved)
    {
        DocumentNode state = saved.Child("state");
        statistics = RegressionStatistics.Load(state.Child("statistics"));
        forecaster = RegressionForecaster.Load(state.Child("forecaster"), Estimation.Values);
    }

    /// <summary>
    /// The variance of the shocks, sigma2: the sum of squares over the degrees of freedom, or after maximum likelihood
    /// over the observations.
    /// </summary>
    public double InnovationVariance => statistics.Variance;

    /// <summary>
    /// The share of the response's variation that the one-step predictions explain, the errors' part included; null for
    /// a constant response.
    /// </summary>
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
    public override Series Residuals => new("residual", Data.Design.Time, ErrorsByPeriod());

    /// <inheritdoc/>
    public override Series FittedValues
    {
        get
        {
            double[] fitted = [.. Data.Design.Response];
            Vectors.AddScaled(fitted, ErrorsByPeriod(), factor: -1);
            return new Series("fitted", Data.Design.Time, fitted);
        }
    }

    /// <inheritdoc/>
    public override Series StandardizedResiduals
    {
        get
        {
            double scale = InnovationVariance > 0 ? 1 / Math.Sqrt(InnovationVariance) : 0;
            return ByPeriod("standardized", Vectors.Scaled(Estimate.Whitened, scale));
        }
    }

    internal RegressionModel Model => RequireSource().Model;

    internal RegressionData Data => RequireSource().Data;

    internal RegressionEstimate Estimate => RequireSource().Estimate;

    internal bool HasInstruments => Formula.Instruments is not null;

    /// <summary>The estimated parameters less the variance.</summary>
    internal int FreeCoefficientCount => Summary.ParameterCount - 1;

    internal override FormulaState Origin => forecaster.Origin;

    internal override IReadOnlyList<Multiplier> LagMultipliers => Multipliers;

    internal override IReadOnlyList<Regressor> MeanRegressors => forecaster.Regressors;

    internal override string Family => "regress";

    internal override int ArmaCoefficientCount
    {
        get
        {
            int count = Model.ErrorOrder.Count;
            return Enumerable.Range(Coefficients.Count - count, count).Count(i => !Estimation.IsFixed(i));
        }
    }

    internal override IEnumerable<FitTest> DefaultTests => Estimate.IsExact ? [] : TestsThatApply();

    private ParameterPermutation FromArima => ParameterPermutation.FromArima(Coefficients.Count, Model.ErrorOrder);

    /// <inheritdoc/>
    public override Forecast Forecast(int horizon, ForecastOptions? options = null)
    {
        if (EstimatedBy == EstimationMethod.Gls)
        {
            throw new InputException(
                "A known error covariance says nothing of future errors, so this fit has no forecasts. "
                    + Message.Of($"Describe the errors with {Setting.Errors} or {Setting.Rho}.")
            );
        }

        return forecaster.Forecast(this, horizon, options ?? new ForecastOptions());
    }

    /// <inheritdoc/>
    public override RegressionFit Append(Table later)
    {
        ArgumentNullException.ThrowIfNull(later);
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

    internal static RegressionFit Load(DocumentNode saved) => new(saved);

    internal static RegressionFit Create(
        RegressionModel model,
        RegressionData data,
        RegressionEstimate estimate,
        CancellationToken cancellation
    ) => new(Summarize(model, data, estimate), new Source(model, data, estimate), cancellation);

    /// <summary>The same fit as the winner of a search over lag lengths.</summary>
    internal RegressionFit FoundBy(ModelSearch search)
    {
        RegressionFit copy = Copy<RegressionFit>();
        copy.Search = search;
        copy.statistics = statistics with { Notes = [.. statistics.Notes, NoteOn(search)] };
        return copy;
    }

    internal override bool Admits(double[] parameters)
    {
        ArimaFit? arima = source?.Estimate.UnderlyingArima;
        return arima is null || arima.Admits(FromArima.Inverse.Apply(parameters));
    }

    internal override double[]? Refit(double[] held, CancellationToken cancellation)
    {
        double[]? values = Estimate.UnderlyingArima?.Refit(FromArima.Inverse.Apply(held), cancellation);
        return values is null ? null : FromArima.Apply(values);
    }

    internal override Message Advise(IReadOnlyList<Finding> findings) => RegressionAdvice.For(this, findings[0]);

    private protected override DocumentNode SaveState() =>
        new() { { "statistics", statistics.Save() }, { "forecaster", forecaster.Save() } };

    private IEnumerable<FitTest> TestsThatApply()
    {
        bool isStrictlyExogenous = Data.LaggedResponse is null && !HasInstruments;
        if (isStrictlyExogenous && ArmaCoefficientCount == 0)
        {
            yield return new DurbinWatson();
        }

        int season = Math.Clamp(Data.Design.Time.Period, FewestSeasonalLags, MostSeasonalLags);
        yield return new BreuschGodfrey(Lags: Math.Clamp(ObservationCount / ObservationsPerLag, 1, season));

        if (HasInstruments && Data.InstrumentNames().Length > FreeCoefficientCount)
        {
            yield return new HansenJ();
        }

        yield return new ArchLm();
        yield return new JarqueBera();
    }

    private Source RequireSource()
    {
        RequireData();
        return source!;
    }

    /// <summary>The one-step errors over the whole sample. A row of weight zero has one too.</summary>
    private double[] ErrorsByPeriod()
    {
        Design design = Data.Design;
        if (Data.Weights is not { } weights)
        {
            return Estimate.Rows.Spread(Estimate.OneStepErrors, design.Length);
        }

        double[][] columns = Array.ConvertAll(design.Regressors, column => column.Values);
        double[] lessSlopes = LinearCombination.Residuals(
            design.Response,
            columns,
            Estimation.Values.AsSpan(Data.FirstRegressor)
        );
        double constant = design.HasConstant ? Estimation.Values[0] : 0;
        return [.. lessSlopes.Select((value, row) => weights.IsGiven(row) ? value - constant : double.NaN)];
    }

    /// <summary>A value for each row that has a residual, as a series over the whole sample.</summary>
    private Series ByPeriod(string name, double[] values) =>
        new(name, Data.Design.Time, Estimate.Rows.Spread(values, Data.Design.Length));

    /// <summary>What a fit was made from, none of which is saved.</summary>
    private sealed record Source(RegressionModel Model, RegressionData Data, RegressionEstimate Estimate);
}
