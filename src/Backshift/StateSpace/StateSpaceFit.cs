using Backshift.Data;
using Backshift.Diagnostics;
using Backshift.Formulas;
using Backshift.Inference;
using Backshift.Numerics;
using Backshift.Persistence;
using Backshift.Presentation;

namespace Backshift.StateSpace;

/// <summary>
/// A fitted state-space model. Its coefficients are those of any regression, and then the system's parameters.
/// </summary>
[JsonConverter(typeof(BackshiftJsonConverter<StateSpaceFit>))]
public sealed class StateSpaceFit : Fit
{
    // These two are null in a loaded model.
    private readonly StateSpaceSample? sample;
    private readonly Lazy<OneStepResiduals>? residuals;

    // These three change only in the copy that Append makes.
    private FormulaState continuation;
    private StateSpacePredictor predictor;
    private bool isAtSampleEnd;

    internal StateSpaceFit(
        FitSummary summary,
        Estimation estimation,
        Covariance? covariance,
        StateSpaceSample sample,
        bool hasConstant,
        CancellationToken cancellation
    )
        : base(summary, estimation, covariance, cancellation)
    {
        this.sample = sample;
        residuals = new(() => sample.Likelihood.Residuals(estimation.Values));
        continuation = new FormulaState(sample.Design);
        System = sample.Family.Build(estimation.Values[^sample.Family.Parameters.Length..]);

        var beforeSample = new StateSpacePredictor(System.Matrices, System.Start, hasConstant, estimation.Values);
        predictor = beforeSample.Advance(sample.Design, cancellation);
        isAtSampleEnd = true;
    }

    private StateSpaceFit(DocumentNode saved)
        : base(saved)
    {
        DocumentNode state = saved.Child("state");
        continuation = FormulaState.Load(state.Child("data"));
        bool hasConstant = state.Flag("constant");
        System = StateSpaceSystem.Load(state.Child("system"));
        KalmanState filterState = KalmanState.Load(state.Child("filter"), System.Matrices.Size);
        int termCount = (hasConstant ? 1 : 0) + continuation.Regressors().Length;
        if (filterState.Means.Length != 1 || Coefficients.Count < termCount)
        {
            throw DocumentNode.Damaged("coefficients");
        }

        predictor = new StateSpacePredictor(System.Matrices, filterState, hasConstant, Estimation.Values);
    }

    /// <summary>The system at the estimates. It describes the response less any regression.</summary>
    public StateSpaceSystem System { get; }

    /// <inheritdoc/>
    public override Formula Formula => continuation.Formula;

    /// <inheritdoc/>
    public override Series Residuals => new("residual", Design.Time, residuals!.Value.Raw);

    /// <inheritdoc/>
    public override Series FittedValues => new("fitted", Design.Time, residuals!.Value.FittedValues(Design.Response));

    /// <inheritdoc/>
    public override Series StandardizedResiduals => new("standardized", Design.Time, residuals!.Value.Standardized);

    internal override FormulaState Origin => continuation;

    internal override string Family => "statespace";

    /// <summary>Harvey's rule: the system's estimated parameters, less one for the scale.</summary>
    internal override int ArmaCoefficientCount
    {
        get
        {
            int estimated = Estimation.Held.TakeLast(sample!.Family.Parameters.Length).Count(held => !held);
            return Math.Max(0, estimated - 1);
        }
    }

    internal override IEnumerable<FitTest> DefaultTests =>
        [
            new LjungBox(Portmanteau.DefaultLags(ObservationCount, Design.Time.Period, ArmaCoefficientCount)),
            new ArchLm(),
            new JarqueBera(),
        ];

    private Design Design
    {
        get
        {
            RequireData();
            return sample!.Design;
        }
    }

    /// <summary>
    /// The filtered and smoothed states of the estimation sample, with the components and the filled values. They are
    /// computed when they are first read.
    /// </summary>
    /// <exception cref="InputException">The fit was loaded from a file, which keeps no data.</exception>
    public StateEstimates Smooth(CancellationToken cancellation = default)
    {
        var response = new Series(Design.ResponseName, Design.Time, Design.Response);
        return new StateEstimates(System, response, predictor.Regression(Design), cancellation);
    }

    /// <summary>
    /// A filter that stands at the forecast origin, to take later values one at a time. Give it the formula's left side
    /// less any regression.
    /// </summary>
    public KalmanFilter CreateFilter() => predictor.CreateFilter();

    /// <inheritdoc/>
    public override Forecast Forecast(int horizon, ForecastOptions? options = null)
    {
        options ??= new ForecastOptions();
        (TimeIndex time, Regressor[] future) = continuation.Future(horizon, options.Future);
        (double[] means, double[] variances) = predictor.Forecast(future, horizon, options.Cancellation);
        if (options.ParameterUncertainty)
        {
            AddCoefficientVariance(variances, future, options.Cancellation);
        }

        return Inference.Forecast.Normal(
            this,
            time,
            means,
            variances,
            options,
            isAtSampleEnd ? () => Design.History : null
        );
    }

    /// <summary>
    /// Draws paths of the next periods given the data, with any transform of the response undone. The coefficients
    /// count as known.
    /// </summary>
    /// <param name="horizon">The number of periods, from 1 to 10,000.</param>
    /// <param name="paths">The number of paths; at most ten million values in all.</param>
    /// <param name="seed">The same seed gives the same paths.</param>
    /// <param name="future">Future values of the regressors, as for a forecast.</param>
    /// <exception cref="InputException">
    /// A regressor lacks a future value, or the data has not identified the state.
    /// </exception>
    public SimulatedPaths Simulate(int horizon, int paths, long seed, Table? future = null) =>
        Simulate(horizon, paths, seed, future, CancellationToken.None);

    /// <inheritdoc cref="Simulate(int, int, long, Table?)"/>
    public SimulatedPaths Simulate(int horizon, int paths, long seed, Table? future, CancellationToken cancellation)
    {
        (TimeIndex time, Regressor[] regressors) = continuation.Future(horizon, future);
        Limits.Check("The number of paths", paths, 1, Limits.SimulatedValues / horizon);
        RequireIdentified(horizon, cancellation);

        var sampler = new SystemSampler(System.Matrices, predictor.State);
        var random = new SeededRandom(seed);
        ResponseTransform transform = ResponseTransform.Of(Formula.Response);
        var drawn = new Series[paths];
        for (int path = 0; path < paths; path++)
        {
            cancellation.ThrowIfCancellationRequested();
            double[] response = predictor.ResponsePath(sampler.Draw(horizon, random), regressors);
            double[] levels = Array.ConvertAll(response, transform.Undo);
            drawn[path] = new Series("path" + Wording.Integer(path + 1), time, levels);
        }

        return new SimulatedPaths(drawn);
    }

    /// <inheritdoc/>
    public override StateSpaceFit Append(Table later) => Append(later, CancellationToken.None);

    /// <inheritdoc/>
    public override StateSpaceFit Append(Table later, CancellationToken cancellation)
    {
        ArgumentNullException.ThrowIfNull(later);
        (Design rows, FormulaState next) = continuation.Append(later);
        StateSpaceFit copy = Copy<StateSpaceFit>();
        copy.continuation = next;
        copy.predictor = predictor.Advance(rows, cancellation);
        copy.isAtSampleEnd = isAtSampleEnd && rows.Length == 0;
        return copy;
    }

    /// <summary>
    /// The same model filtered on through values that directly follow its last period, with no refit; NaN is missing.
    /// </summary>
    /// <exception cref="InputException">The model has regressors, which need a table.</exception>
    public StateSpaceFit Append(ReadOnlySpan<double> values) => Append(new Series(values));

    /// <inheritdoc/>
    public override StateSpaceFit WithCovariance(Covariance covariance) =>
        (StateSpaceFit)base.WithCovariance(covariance);

    internal static StateSpaceFit Load(DocumentNode saved) => new(saved);

    internal override Message Advise(IReadOnlyList<Finding> findings)
    {
        if (findings[0] == Finding.SerialCorrelation)
        {
            return "The system misses some dynamics: try one with more states, or arima.";
        }

        return "The intervals assume normal shocks of constant variance: look for outliers and breaks, and try a log.";
    }

    private protected override IEnumerable<Field> Statistics() =>
        [
            new("state_size", "states", System.Matrices.Size),
            new("diffuse_states", "diffuse states", System.DiffuseRank),
        ];

    private protected override IEnumerable<Section?> Details() => [];

    private protected override IEnumerable<Section?> Charts() =>
        [ResidualCharts.Fitted(this), .. ResidualCharts.Of(this)];

    private protected override DocumentNode SaveState() =>
        new()
        {
            { "data", continuation.Save() },
            { "constant", predictor.HasConstant },
            { "system", System.Save() },
            { "filter", predictor.State.Save() },
        };

    private void RequireIdentified(int horizon, CancellationToken cancellation)
    {
        Prediction[] predictions = CreateFilter().Forecast(horizon, cancellation);
        if (Array.Exists(predictions, prediction => double.IsNaN(prediction.Mean)))
        {
            throw new InputException(
                "Some of the periods depend on a state that the data has not pinned down, so they cannot be simulated."
            );
        }
    }

    /// <summary>Other coefficients give another state, so each derivative filters the whole sample again.</summary>
    private void AddCoefficientVariance(double[] variances, Regressor[] future, CancellationToken cancellation)
    {
        if (!isAtSampleEnd)
        {
            throw new InputException(
                "The uncertainty of the coefficients needs the whole series, "
                    + "which a saved or extended state-space model does not keep."
            );
        }

        SystemFamily family = sample!.Family;
        int horizon = variances.Length;
        DeltaMethod.AddVariances(variances, Coefficients, MeansAt);

        double[] MeansAt(double[] coefficients)
        {
            StateSpaceSystem? system = family.TryBuild(coefficients[^family.Parameters.Length..]);
            if (system is null)
            {
                return Vectors.Filled(horizon, double.NaN);
            }

            var beforeSample = new StateSpacePredictor(
                system.Matrices,
                system.Start,
                predictor.HasConstant,
                coefficients
            );
            return beforeSample.Advance(Design, cancellation).Means(future, horizon, cancellation);
        }
    }
}
