using System.Runtime.CompilerServices;

namespace Backshift.StateSpace;

/// <summary>What is known of the state in the first period, before its observation.</summary>
public sealed class InitialState
{
    /// <summary>Null for zero.</summary>
    private readonly double[]? mean;

    /// <summary>Null for the stationary covariance of the states that are not diffuse.</summary>
    private readonly double[,]? covariance;

    /// <summary>Null for all the states.</summary>
    private readonly int[]? diffuseStates;

    private InitialState(double[]? mean, double[,]? covariance, int[]? diffuseStates)
    {
        this.mean = mean;
        this.covariance = covariance;
        this.diffuseStates = diffuseStates;
    }

    /// <summary>Nothing is known of any state: the exact limit of an infinite variance.</summary>
    public static InitialState Diffuse { get; } = new(mean: null, covariance: null, diffuseStates: null);

    /// <summary>The stationary distribution, of mean zero and covariance P = T P T' + Q.</summary>
    public static InitialState Stationary { get; } = new(mean: null, covariance: null, diffuseStates: []);

    /// <summary>
    /// Nothing is known of the listed states, counted from 0. The others, which must not depend on them, have their
    /// stationary distribution.
    /// </summary>
    public static InitialState PartlyDiffuse(params IEnumerable<int> diffuseStates)
    {
        ArgumentNullException.ThrowIfNull(diffuseStates);
        return new(mean: null, covariance: null, [.. diffuseStates]);
    }

    /// <inheritdoc cref="PartlyDiffuse(IEnumerable{int})"/>
    [OverloadResolutionPriority(-1)]
    public static InitialState PartlyDiffuse(params int[] diffuseStates) => PartlyDiffuse(diffuseStates.AsEnumerable());

    /// <summary>
    /// A normal distribution, except that nothing is known of any states that are listed, counted from 0.
    /// </summary>
    public static InitialState Known(
        ReadOnlySpan<double> mean,
        double[,] covariance,
        params IEnumerable<int> diffuseStates
    )
    {
        ArgumentNullException.ThrowIfNull(covariance);
        ArgumentNullException.ThrowIfNull(diffuseStates);
        return new(mean.ToArray(), (double[,])covariance.Clone(), [.. diffuseStates]);
    }

    /// <inheritdoc cref="Known(ReadOnlySpan{double}, double[,], IEnumerable{int})"/>
    [OverloadResolutionPriority(-1)]
    public static InitialState Known(ReadOnlySpan<double> mean, double[,] covariance, params int[] diffuseStates) =>
        Known(mean, covariance, diffuseStates.AsEnumerable());

    /// <summary>The kind of start, and the positions of any diffuse states.</summary>
    public override string ToString()
    {
        if (diffuseStates is null)
        {
            return "Diffuse";
        }

        string kind = mean is null ? "Stationary" : "Known";
        return diffuseStates.Length == 0 ? kind : $"{kind}, but diffuse in {new ValueList<int>(diffuseStates)}";
    }

    /// <summary>Checks this start against a system, and gives it as the filter takes it.</summary>
    internal KalmanState Resolve(SystemMatrices system)
    {
        int size = system.Size;
        int[] diffuse = [.. (diffuseStates ?? Enumerable.Range(0, size)).Distinct()];
        foreach (int state in diffuse)
        {
            Limits.Check("A diffuse state's position", state, 0, size - 1);
        }

        double[] startMean = mean is null ? new double[size] : SystemChecks.Vector("start mean", mean, size);
        double[,] startCovariance = covariance is null
            ? StationaryCovariance.Of(system, diffuse)
            : SystemChecks.Covariance("start covariance", covariance, size);
        double[][] directions = Array.ConvertAll(diffuse, state => StateSpaceSystem.Axis(state, size));
        return new KalmanState([startMean], startCovariance, directions);
    }
}
