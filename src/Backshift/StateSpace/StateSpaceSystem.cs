using Backshift.Data;
using Backshift.Numerics;
using Backshift.Persistence;
using Backshift.Presentation;

namespace Backshift.StateSpace;

/// <summary>
/// An immutable linear Gaussian system for one observed series: y(t) = Z a(t) + e(t) and a(t + 1) = T a(t) + u(t),
/// where e and u are independent white noises with variance H and covariance Q. NaN is a missing value, anywhere.
/// </summary>
[JsonConverter(typeof(BackshiftJsonConverter<StateSpaceSystem>))]
public sealed class StateSpaceSystem
{
    /// <summary>Copies and checks the matrices.</summary>
    /// <param name="observation">Z, whose length is the number of states, at most 2,000.</param>
    /// <param name="transition">T.</param>
    /// <param name="stateCovariance">Q, which may be singular.</param>
    /// <param name="noiseVariance">H, which may be zero.</param>
    /// <param name="start">The distribution of the first state; by default, diffuse.</param>
    /// <param name="stateNames">A name for each state; by default state1, state2 and so on.</param>
    /// <exception cref="InputException">
    /// A matrix, which the message names, has the wrong shape or is not a covariance; or a stationary start does not
    /// exist.
    /// </exception>
    public StateSpaceSystem(
        ReadOnlySpan<double> observation,
        double[,] transition,
        double[,] stateCovariance,
        double noiseVariance,
        InitialState? start = null,
        IEnumerable<string>? stateNames = null
    )
    {
        ArgumentNullException.ThrowIfNull(transition);
        ArgumentNullException.ThrowIfNull(stateCovariance);
        int size = Limits.Check("The length of the observation vector", observation.Length, 1, Limits.StateSize);
        Matrices = new SystemMatrices(
            SystemChecks.Vector("observation vector", observation, size),
            SystemChecks.Square("transition matrix", transition, size),
            SystemChecks.Covariance("state covariance", stateCovariance, size),
            SystemChecks.NoiseVariance(noiseVariance)
        );
        Start = (start ?? InitialState.Diffuse).Resolve(Matrices);
        StateNames = SystemChecks.StateNames(stateNames is null ? null : Guard.NoNulls(stateNames), size);
    }

    /// <summary>Takes matrices that the library itself made, and so does not check them.</summary>
    internal StateSpaceSystem(SystemMatrices matrices, KalmanState start, string[] stateNames)
    {
        Matrices = matrices;
        Start = start;
        StateNames = stateNames;
    }

    /// <summary>The names of the states, in order.</summary>
    public IReadOnlyList<string> StateNames { get; }

    /// <summary>The observation vector Z.</summary>
    public ReadOnlySpan<double> Observation => Matrices.Observation;

    /// <summary>The variance H of the observation's noise.</summary>
    public double NoiseVariance => Matrices.NoiseVariance;

    internal SystemMatrices Matrices { get; }

    internal KalmanState Start { get; }

    [JsonInclude]
    [JsonPropertyName(nameof(Transition))]
    internal double[,] TransitionInJson => Matrices.Transition;

    [JsonInclude]
    [JsonPropertyName(nameof(StateCovariance))]
    internal double[,] StateCovarianceInJson => Matrices.StateCovariance;

    /// <summary>The number of directions of the first state of which nothing is known.</summary>
    internal int DiffuseRank => Start.DiffuseDirections.Length;

    /// <summary>A copy of the transition matrix T.</summary>
    public double[,] Transition() => (double[,])Matrices.Transition.Clone();

    /// <summary>A copy of the covariance Q of the state's shocks.</summary>
    public double[,] StateCovariance() => (double[,])Matrices.StateCovariance.Clone();

    /// <summary>A filter that stands before the first observation.</summary>
    public KalmanFilter CreateFilter() => new(Matrices, Start);

    /// <summary>A filter that stands where <see cref="KalmanFilter.Checkpoint"/> left one of this system.</summary>
    /// <exception cref="InputException">The text is damaged, or is of a system of another size.</exception>
    public KalmanFilter RestoreFilter(string checkpoint)
    {
        ArgumentNullException.ThrowIfNull(checkpoint);
        return KalmanFilter.Restore(Matrices, checkpoint);
    }

    /// <summary>
    /// The log-likelihood, leaving out missing and diffuse observations. Its memory does not grow with the series.
    /// </summary>
    /// <exception cref="InputException">A value is infinite.</exception>
    public double LogLikelihood(ReadOnlySpan<double> values) => LogLikelihood(values, CancellationToken.None);

    /// <inheritdoc cref="LogLikelihood(ReadOnlySpan{double})"/>
    /// <param name="values">The series, oldest first; NaN is missing.</param>
    /// <param name="cancellation">Stops the filter, which is slow with many states.</param>
    public double LogLikelihood(ReadOnlySpan<double> values, CancellationToken cancellation)
    {
        KalmanFilter filter = CreateFilter();
        foreach (double value in values)
        {
            cancellation.ThrowIfCancellationRequested();
            filter.Update(value);
        }

        return filter.LogLikelihood;
    }

    /// <summary>The filtered and smoothed states, which are computed when they are first read.</summary>
    /// <exception cref="InputException">A value is infinite.</exception>
    public StateEstimates Smooth(Series series, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(series);
        if (!double.IsFinite(Vectors.Largest(series.Values)))
        {
            throw KalmanFilter.InfiniteObservation();
        }

        return new StateEstimates(this, series, regression: new double[series.Count], cancellation);
    }

    /// <inheritdoc cref="Smooth(Series, CancellationToken)"/>
    public StateEstimates Smooth(ReadOnlySpan<double> values, CancellationToken cancellation = default) =>
        Smooth(new Series(values), cancellation);

    /// <summary>
    /// One draw of the series. A diffuse state starts at its mean, which is zero unless one was given.
    /// </summary>
    /// <param name="length">The number of periods.</param>
    /// <param name="seed">The same seed gives the same draw.</param>
    /// <param name="states">
    /// Empty, or room for the states: those of the first period, then of the second, and so on.
    /// </param>
    /// <exception cref="InputException">The room is of another size, or the system explodes.</exception>
    public double[] Simulate(int length, long seed, Span<double> states = default)
    {
        Limits.Check("The length", length, 1, Limits.Periods);
        long needed = (long)length * Matrices.Size;
        if (!states.IsEmpty && states.Length != needed)
        {
            throw new InputException(Invariant($"The states need room for {needed} values, not {states.Length}."));
        }

        return new SystemSampler(Matrices, Start).Draw(length, new SeededRandom(seed), states);
    }

    /// <summary>The names of the states.</summary>
    public override string ToString() => $"System of the states {new ValueList<string>(StateNames)}";

    /// <summary>The unit vector that picks out one state.</summary>
    internal static double[] Axis(int state, int size)
    {
        var axis = new double[size];
        axis[state] = 1;
        return axis;
    }

    internal static StateSpaceSystem Load(DocumentNode saved)
    {
        string[] names = saved.Texts("states");
        int size = names.Length;
        if (size is 0 or > Limits.StateSize)
        {
            throw DocumentNode.Damaged("states");
        }

        // The public constructor checks the matrices and the names.
        var checkedSystem = new StateSpaceSystem(
            saved.Numbers("observation", size),
            saved.Matrix("transition", size, size),
            saved.Matrix("state_covariance", size, size),
            saved.Number("noise_variance"),
            stateNames: names
        );
        return new StateSpaceSystem(checkedSystem.Matrices, KalmanState.Load(saved.Child("start"), size), names);
    }

    internal DocumentNode Save() =>
        new()
        {
            { "states", StateNames },
            { "observation", Matrices.Observation },
            { "transition", Matrices.Transition },
            { "state_covariance", Matrices.StateCovariance },
            { "noise_variance", NoiseVariance },
            { "start", Start.Save() },
        };

    /// <summary>The matrices for programs, with one row of each for each state.</summary>
    internal Section Section()
    {
        TableColumn[] columns =
        [
            new("state", "", i => StateNames[i]),
            new("observation", "", i => Matrices.Observation[i]),
            new("transition", "", i => Row(Matrices.Transition, i)),
            new("state_covariance", "", i => Row(Matrices.StateCovariance, i)),
        ];
        return new TableSection("system", "", Matrices.Size, columns);
    }

    private static double[] Row(double[,] matrix, int i) =>
        [.. Enumerable.Range(0, matrix.GetLength(1)).Select(j => matrix[i, j])];
}
