using Backshift.Data;
using Backshift.Inference;
using Backshift.Numerics;

namespace Backshift.StateSpace;

/// <summary>
/// An immutable linear Gaussian system for one observed series: y(t) = Z a(t) + e(t) and a(t + 1) = T a(t) + u(t), where e and u are
/// independent white noises with variance H and covariance Q. NaN is a missing value, anywhere.
/// </summary>
public sealed class StateSpaceSystem
{
    /// <summary>Copies and checks the matrices.</summary>
    /// <param name="observation">Z, whose length is the number of states, at most 2,000.</param>
    /// <param name="transition">T.</param>
    /// <param name="stateCovariance">Q, which may be singular.</param>
    /// <param name="noiseVariance">H, which may be zero.</param>
    /// <param name="start">The distribution of the first state; by default, diffuse.</param>
    /// <param name="stateNames">A name for each state; by default state1, state2 and so on.</param>
    /// <exception cref="InputException">A matrix, which the message names, has the wrong shape or is not a covariance; or a stationary start does not exist.</exception>
    public StateSpaceSystem(ReadOnlySpan<double> observation, double[,] transition, double[,] stateCovariance, double noiseVariance, InitialState? start = null, IEnumerable<string>? stateNames = null)
    {
        int size = Limits.Check("The length of the observation vector", observation.Length, 1, Limits.StateSize);
        Matrices = new SystemMatrices(
            SystemChecks.Vector("observation vector", observation, size),
            SystemChecks.Square("transition matrix", transition, size),
            SystemChecks.Covariance("state covariance", stateCovariance, size),
            noiseVariance is >= 0 and < double.PositiveInfinity ? noiseVariance : throw new InputException($"The noise variance is {Wording.Number(noiseVariance)}; it must be finite and not negative."));
        Start = (start ?? InitialState.Diffuse).Resolve(Matrices);
        StateNames = [.. stateNames ?? Enumerable.Range(1, size).Select(i => "state" + Wording.Integer(i))];
        if (StateNames.Count != size || StateNames.Distinct().Count() != size || StateNames.Any(string.IsNullOrWhiteSpace))
        {
            throw new InputException($"The states need {Wording.Count(size, "name")}, all different, one for each entry of the observation vector.");
        }
    }

    /// <summary>Takes matrices that the library itself made.</summary>
    internal StateSpaceSystem(SystemMatrices matrices, KalmanState start, string[] stateNames) => (Matrices, Start, StateNames) = (matrices, start, stateNames);

    /// <summary>The names of the states, in order.</summary>
    public IReadOnlyList<string> StateNames { get; }

    /// <summary>Z.</summary>
    public ReadOnlySpan<double> Observation => Matrices.Observation;

    /// <summary>H.</summary>
    public double NoiseVariance => Matrices.NoiseVariance;

    internal SystemMatrices Matrices { get; }

    internal KalmanState Start { get; }

    /// <summary>A copy of T.</summary>
    public double[,] Transition() => (double[,])Matrices.Transition.Clone();

    /// <summary>A copy of Q.</summary>
    public double[,] StateCovariance() => (double[,])Matrices.StateCovariance.Clone();

    /// <summary>A filter that stands before the first observation.</summary>
    public KalmanFilter CreateFilter() => new(Matrices, Start);

    /// <summary>A filter that stands where <see cref="KalmanFilter.Checkpoint"/> left one of this system.</summary>
    /// <exception cref="InputException">The text is damaged, or is of a system of another size.</exception>
    public KalmanFilter RestoreFilter(string checkpoint) => KalmanFilter.Restore(Matrices, checkpoint);

    /// <summary>The log-likelihood, leaving out missing and diffuse observations. Its memory does not grow with the series.</summary>
    /// <exception cref="InputException">A value is infinite.</exception>
    public double LogLikelihood(ReadOnlySpan<double> values)
    {
        KalmanFilter filter = CreateFilter();
        foreach (double value in values)
        {
            filter.Update(value);
        }

        return filter.LogLikelihood;
    }

    /// <summary>The filtered and smoothed states, which are computed when they are first read.</summary>
    /// <exception cref="InputException">A value is infinite.</exception>
    public StateEstimates Smooth(Series series, CancellationToken cancellation = default) => double.IsFinite(Vectors.Largest(series.Values))
        ? new(this, series, new double[series.Count], cancellation)
        : throw KalmanFilter.Infinite();

    /// <inheritdoc cref="Smooth(Series, CancellationToken)"/>
    public StateEstimates Smooth(ReadOnlySpan<double> values, CancellationToken cancellation = default) => Smooth(new Series(values), cancellation);

    /// <summary>One draw of the series. A diffuse state starts at its mean, which is zero unless one was given.</summary>
    /// <param name="length">The number of periods.</param>
    /// <param name="seed">The same seed gives the same draw.</param>
    /// <param name="states">Empty, or room for the states: those of the first period, then of the second, and so on.</param>
    /// <exception cref="InputException">The room is of another size, or the system explodes.</exception>
    public double[] Simulate(int length, long seed, Span<double> states = default)
    {
        Limits.Check("The length", length, 1, Limits.Periods);
        return states.IsEmpty || states.Length == (long)length * Matrices.Size
            ? new SystemSampler(Matrices, Start).Draw(length, new SeededRandom(seed), states)
            : throw new InputException(Invariant($"The states need room for {(long)length * Matrices.Size} values, not {states.Length}."));
    }

    internal static double[] Axis(int state, int size)
    {
        var axis = new double[size];
        axis[state] = 1;
        return axis;
    }

    internal static StateSpaceSystem Load(Saved saved)
    {
        string[] names = saved.Texts("states");
        int size = names.Length is > 0 and <= Limits.StateSize ? names.Length : throw Saved.Damaged("states");
        var system = new StateSpaceSystem(saved.Numbers("observation", size), saved.Matrix("transition", size, size), saved.Matrix("state_covariance", size, size), saved.Number("noise_variance"), stateNames: names);
        return new(system.Matrices, KalmanState.Load(saved.Child("start"), size), names);
    }

    internal Saved Save() => new()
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
        double[] Row(double[,] matrix, int i) => [.. Enumerable.Range(0, Matrices.Size).Select(j => matrix[i, j])];
        return new TableSection("system", "", Matrices.Size,
        [
            new("state", "", i => StateNames[i]),
            new("observation", "", i => Matrices.Observation[i]),
            new("transition", "", i => Row(Matrices.Transition, i)),
            new("state_covariance", "", i => Row(Matrices.StateCovariance, i)),
        ]);
    }
}
