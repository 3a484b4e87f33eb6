using Backshift.Numerics;

namespace Backshift.StateSpace;

/// <summary>What is known of the state in the first period, before its observation.</summary>
public sealed class InitialState
{
    private readonly double[]? mean;
    private readonly double[,]? covariance;
    private readonly int[]? diffuseStates;

    private InitialState(double[]? mean, double[,]? covariance, int[]? diffuseStates) => (this.mean, this.covariance, this.diffuseStates) = (mean, covariance, diffuseStates);

    /// <summary>Nothing is known of any state: the exact limit of an infinite variance.</summary>
    public static InitialState Diffuse { get; } = new(null, null, null);

    /// <summary>The stationary distribution, of mean zero and covariance P = T P T' + Q.</summary>
    public static InitialState Stationary { get; } = new(null, null, []);

    /// <summary>Nothing is known of the listed states, counted from 0. The others, which must not depend on them, have their stationary distribution.</summary>
    public static InitialState PartlyDiffuse(params IEnumerable<int> diffuseStates) => new(null, null, [.. diffuseStates]);

    /// <summary>A normal distribution, except that nothing is known of any states that are listed, counted from 0.</summary>
    public static InitialState Known(ReadOnlySpan<double> mean, double[,] covariance, params IEnumerable<int> diffuseStates) =>
        new(mean.ToArray(), (double[,])covariance.Clone(), [.. diffuseStates]);

    internal KalmanState Resolve(SystemMatrices system)
    {
        int size = system.Size;
        int[] diffuse = [.. (diffuseStates ?? Enumerable.Range(0, size)).Distinct().Select(state => Limits.Check("A diffuse state's position", state, 0, size - 1))];
        return new KalmanState(
            [mean is null ? new double[size] : SystemChecks.Vector("start mean", mean, size)],
            covariance is null ? StationaryCovariance(system, [.. Enumerable.Range(0, size).Except(diffuse)], diffuse) : SystemChecks.Covariance("start covariance", covariance, size),
            null)
        {
            DiffuseDirections = Array.ConvertAll(diffuse, state => StateSpaceSystem.Axis(state, size)),
        };
    }

    /// <summary>The sum of T^j Q T'^j, with the number of terms doubled at each step. Every term is a covariance, so nothing cancels.</summary>
    private static double[,] StationaryCovariance(SystemMatrices system, int[] states, int[] diffuse)
    {
        if (states.Any(i => diffuse.Any(j => system.Transition[i, j] != 0)))
        {
            throw new InputException("The transition matrix makes a stationary state depend on a diffuse one. List that state as diffuse too.");
        }

        double[,] power = Matrices.Select(system.Transition, states), sum = Matrices.Select(system.StateCovariance, states);
        for (int doubling = 0; !power.Cast<double>().All(entry => Math.Abs(entry) < 1e-30); doubling++)
        {
            if (doubling == 40)
            {
                throw new InputException("The transition matrix has an eigenvalue on or outside the unit circle, so there is no stationary start. Use a diffuse start for those states.");
            }

            double[,] first = sum, second = Matrices.Sandwich(power, sum);
            sum = Matrices.Create(states.Length, states.Length, (i, j) => first[i, j] + ((second[i, j] + second[j, i]) / 2));
            power = Matrices.Multiply(power, power);
        }

        var whole = new double[system.Size, system.Size];
        for (int i = 0; i < states.Length; i++)
        {
            for (int j = 0; j < states.Length; j++)
            {
                whole[states[i], states[j]] = sum[i, j];
            }
        }

        return whole;
    }
}
