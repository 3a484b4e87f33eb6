using Backshift.Data;
using Backshift.Diagnostics;
using Backshift.Formulas;
using Backshift.Inference;
using Backshift.Numerics;

namespace Backshift.StateSpace;

/// <summary>A fitted state-space model. Its coefficients are those of any regression, and then the system's parameters.</summary>
public sealed class StateSpaceFit : Fit
{
    private readonly StateSpaceSample? sample;
    private readonly Lazy<(double[] Raw, double[] Standardized)>? residuals;
    private readonly bool constant;
    private Continuation continuation;
    private KalmanState state;

    /// <summary>Whether the state stands at the end of the estimation sample.</summary>
    private bool atSample;

    internal StateSpaceFit(FitSummary summary, Estimation estimation, Covariance? covariance, StateSpaceSample sample, bool constant, CancellationToken cancellation)
        : base(summary, estimation, covariance, cancellation)
    {
        (this.sample, this.constant, atSample) = (sample, constant, true);
        continuation = new Continuation(sample.Design);
        System = sample.Family.Build(estimation.Values[^sample.Family.Parameters.Length..]);
        state = Advance(System.Matrices, System.Start, sample.Design, estimation.Values, cancellation);
        residuals = new(() => sample.Likelihood.Residuals(estimation.Values));
    }

    private StateSpaceFit(Saved saved)
        : base(saved)
    {
        Saved own = saved.Child("state");
        continuation = Continuation.Load(own.Child("data"));
        constant = own.Flag("constant");
        System = StateSpaceSystem.Load(own.Child("system"));
        state = KalmanState.Load(own.Child("filter"), System.Matrices.Size);
        if (state.Means.Length != 1 || Coefficients.Count < (constant ? 1 : 0) + continuation.Regressors().Length)
        {
            throw Saved.Damaged("coefficients");
        }
    }

    /// <summary>The system at the estimates. It describes the response less any regression.</summary>
    public StateSpaceSystem System { get; }

    /// <inheritdoc/>
    public override Formula Formula => continuation.Formula;

    /// <inheritdoc/>
    public override Series Residuals => new("residual", Design.Time, residuals!.Value.Raw);

    /// <inheritdoc/>
    public override Series FittedValues => new("fitted", Design.Time, LinearPart.Add(Design.Response, [residuals!.Value.Raw], [1], -1));

    /// <inheritdoc/>
    public override Series StandardizedResiduals => new("standardized", Design.Time, residuals!.Value.Standardized);

    internal override Continuation Origin => continuation;

    internal override string Family => "statespace";

    /// <summary>Harvey's rule: the system's estimated parameters, less one for the scale.</summary>
    internal override int ArmaCoefficientCount =>
        Math.Max(0, Enumerable.Range(1, sample!.Family.Parameters.Length).Count(i => !Estimation.Held[^i]) - 1);

    internal override IEnumerable<FitTest> DefaultTests => [new LjungBox(Portmanteau.DefaultLags(ObservationCount, Design.Time.Period, ArmaCoefficientCount)), new ArchLm(), new JarqueBera()];

    private Design Design
    {
        get
        {
            RequireData();
            return sample!.Design;
        }
    }

    /// <summary>The filtered and smoothed states of the estimation sample, with the components and the filled values. They are computed when they are first read.</summary>
    /// <exception cref="InputException">The fit was loaded from a file, which keeps no data.</exception>
    public StateEstimates Smooth(CancellationToken cancellation = default) =>
        new(System, new Series(Design.ResponseName, Design.Time, Design.Response), Regression(Design.Regressors, Design.Length, Estimation.Values), cancellation);

    /// <summary>A filter that stands at the forecast origin, to take later values one at a time. Give it the formula's left side less any regression.</summary>
    public KalmanFilter CreateFilter() => new(System.Matrices, state);

    /// <inheritdoc/>
    public override Forecast Forecast(int horizon, ForecastOptions? options = null)
    {
        options ??= new ForecastOptions();
        (TimeIndex time, Regressor[] regressors) = continuation.Future(horizon, options.Future);
        double[] Means(Prediction[] errors, double[] coefficients) => Complete(Array.ConvertAll(errors, error => error.Mean), regressors, coefficients);
        Prediction[] predictions = CreateFilter().Forecast(horizon, options.Cancellation);
        ResponseFeedback feedback = Feedback(regressors, Estimation.Values);
        double[] variances = feedback == ResponseFeedback.None ? Array.ConvertAll(predictions, prediction => prediction.Variance) : FedBackVariances(feedback, horizon, options.Cancellation);
        if (options.ParameterUncertainty)
        {
            SystemFamily family = atSample ? sample!.Family : throw new InputException("The uncertainty of the coefficients needs the whole series, which a saved or extended state-space model does not keep.");
            LinearPart.AddCoefficientVariance(
                this,
                values => family.TryBuild(values[^family.Parameters.Length..]) is { } moved
                    ? Means(new KalmanFilter(moved.Matrices, Advance(moved.Matrices, moved.Start, Design, values, options.Cancellation)).Forecast(horizon, options.Cancellation), values)
                    : Vectors.Filled(horizon, double.NaN),
                variances);
        }

        return Inference.Forecast.Normal(this, time, Means(predictions, Estimation.Values), variances, options, atSample ? () => Design.History : null);
    }

    /// <summary>Draws paths of the next periods given the data, with any transform of the response undone. The coefficients count as known.</summary>
    /// <param name="horizon">The number of periods, from 1 to 10,000.</param>
    /// <param name="paths">The number of paths; at most ten million values in all.</param>
    /// <param name="seed">The same seed gives the same paths.</param>
    /// <param name="future">Future values of the regressors, as for a forecast.</param>
    /// <exception cref="InputException">A regressor lacks a future value, or the data has not pinned the state down.</exception>
    public SimulatedPaths Simulate(int horizon, int paths, long seed, Table? future = null) =>
        Simulate(horizon, paths, seed, future, CancellationToken.None);

    /// <inheritdoc cref="Simulate(int, int, long, Table?)"/>
    public SimulatedPaths Simulate(int horizon, int paths, long seed, Table? future, CancellationToken cancellation)
    {
        (TimeIndex time, Regressor[] regressors) = continuation.Future(horizon, future);
        Limits.Check("The number of paths", paths, 1, 10_000_000 / horizon);
        if (Array.Exists(CreateFilter().Forecast(horizon, cancellation), prediction => double.IsNaN(prediction.Mean)))
        {
            throw new InputException("Some of the periods depend on a state that the data has not pinned down, so they cannot be simulated.");
        }

        (var sampler, var random, ResponseTransform transform) = (new SystemSampler(System.Matrices, state), new SeededRandom(seed), ResponseTransform.Of(Formula.Response));
        var drawn = new Series[paths];
        for (int path = 0; path < paths; path++)
        {
            cancellation.ThrowIfCancellationRequested();
            double[] values = Complete(sampler.Draw(horizon, random), regressors, Estimation.Values);
            drawn[path] = new Series("path" + Wording.Integer(path + 1), time, Array.ConvertAll(values, transform.Undo));
        }

        return new SimulatedPaths(drawn);
    }

    /// <inheritdoc/>
    public override StateSpaceFit Append(Table later) => Append(later, CancellationToken.None);

    /// <inheritdoc/>
    public override StateSpaceFit Append(Table later, CancellationToken cancellation)
    {
        (Design rows, Continuation next) = continuation.Append(later);
        StateSpaceFit copy = Copy<StateSpaceFit>();
        (copy.state, copy.continuation, copy.atSample) = (Advance(System.Matrices, state, rows, Estimation.Values, cancellation), next, atSample && rows.Length == 0);
        return copy;
    }

    /// <summary>The same model filtered on through values that directly follow its last period, with no refit; NaN is missing.</summary>
    /// <exception cref="InputException">The model has regressors, which need a table.</exception>
    public StateSpaceFit Append(ReadOnlySpan<double> values) => Append(new Series(values));

    /// <inheritdoc/>
    public override StateSpaceFit WithCovariance(Covariance covariance) => (StateSpaceFit)base.WithCovariance(covariance);

    internal static StateSpaceFit Load(Saved saved) => new(saved);

    internal static double[][] Columns(bool constant, Regressor[] regressors, int length) =>
        [.. constant ? (double[][])[Vectors.Filled(length, 1)] : [], .. regressors.Select(column => column.Values)];

    internal override string? Advise(IReadOnlyList<TestResult> results) => results.FirstOrDefault(test => test.Rejects)?.Name == "ljung-box"
        ? "The system misses some dynamics: try one with more states, or arima."
        : "The intervals assume normal shocks of constant variance: look for outliers and breaks, and try a log.";

    private protected override IEnumerable<Field> Statistics() => [new("state_size", "states", System.Matrices.Size), new("diffuse_states", "diffuse states", System.Start.DiffuseDirections.Length)];

    private protected override IEnumerable<Section?> Details() => [];

    private protected override IEnumerable<Section?> Charts() => [ResidualCharts.Fitted(this), .. ResidualCharts.Of(this)];

    private protected override Saved SaveState() => new() { { "data", continuation.Save() }, { "constant", constant }, { "system", System.Save() }, { "filter", state.Save() } };

    private double[] Regression(Regressor[] regressors, int length, double[] coefficients) => LinearPart.Add(new double[length], Columns(constant, regressors, length), coefficients, 1);

    private ResponseFeedback Feedback(Regressor[] regressors, double[] coefficients) => ResponseFeedback.Of(regressors, coefficients.AsSpan(constant ? 1 : 0));

    /// <summary>A path of the system's errors as one of the response.</summary>
    private double[] Complete(double[] errors, Regressor[] regressors, double[] coefficients) =>
        Feedback(regressors, coefficients).Forecast(LinearPart.Add(errors, Columns(constant, regressors, errors.Length), coefficients, 1));

    private KalmanState Advance(SystemMatrices system, KalmanState start, Design rows, double[] coefficients, CancellationToken cancellation)
    {
        var filter = new KalmanRecursion(system, start);
        var innovation = new double[1];
        foreach (double error in LinearPart.Add(rows.Response, Columns(constant, rows.Regressors, rows.Length), coefficients, -1))
        {
            cancellation.ThrowIfCancellationRequested();
            filter.Step([error], innovation);
        }

        return filter.State;
    }

    /// <summary>A forecast's error is a sum of the independent innovations still to come. Each one's effects are traced through the state, and then through the lagged responses.</summary>
    private double[] FedBackVariances(ResponseFeedback feedback, int horizon, CancellationToken cancellation)
    {
        var filter = new KalmanRecursion(System.Matrices, state);
        var transition = new SparseMatrix(System.Matrices.Transition);
        double[] variances = new double[horizon], effect = new double[System.Matrices.Size], next = new double[effect.Length], innovation = new double[1];
        for (int k = 0; k < horizon; k++)
        {
            cancellation.ThrowIfCancellationRequested();
            double[] weights = StateSpaceSystem.Axis(0, horizon - k);
            filter.UpdateWeights(effect);
            for (int j = 1; j < weights.Length; j++)
            {
                transition.Multiply(effect, next);
                (effect, next) = (next, effect);
                weights[j] = Vectors.Dot(System.Observation, effect);
            }

            Vectors.AddScaled(variances.AsSpan(k), Array.ConvertAll(feedback.Apply(weights), weight => weight * weight), filter.Step([0], innovation));
        }

        return variances;
    }
}
