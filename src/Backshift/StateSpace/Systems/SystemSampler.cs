using Backshift.Numerics;

namespace Backshift.StateSpace;

/// <summary>Draws paths of a system from the finite part of a state's distribution.</summary>
internal sealed class SystemSampler(SystemMatrices system, KalmanState start)
{
    private readonly SparseMatrix transition = new(system.Transition);
    private readonly double[][] startFactor = Semidefinite.Factor(start.Covariance);
    private readonly double[][] shockFactor = Semidefinite.Factor(system.StateCovariance);

    /// <summary>One path of the observations.</summary>
    /// <param name="length">The number of periods.</param>
    /// <param name="random">The source of the shocks.</param>
    /// <param name="states">Empty, or room for the state of each period in turn.</param>
    /// <exception cref="InputException">The draws overflow.</exception>
    public double[] Draw(int length, SeededRandom random, Span<double> states = default)
    {
        var values = new double[length];
        double[] state = [.. start.Means[0]];
        var nextState = new double[system.Size];
        double noiseDeviation = Math.Sqrt(system.NoiseVariance);
        for (int t = 0; t < length; t++)
        {
            double[][] factor = t == 0 ? startFactor : shockFactor;
            foreach (double[] direction in factor)
            {
                Vectors.AddScaled(state, direction, random.Normal());
            }

            values[t] = Vectors.Dot(system.Observation, state) + (noiseDeviation * random.Normal());
            if (!double.IsFinite(values[t]))
            {
                throw new InputException(Invariant($"The system explodes: its draws overflow in period {t + 1}."));
            }

            if (!states.IsEmpty)
            {
                state.CopyTo(states[(t * state.Length)..]);
            }

            transition.Multiply(state, nextState);
            (state, nextState) = (nextState, state);
        }

        return values;
    }
}
