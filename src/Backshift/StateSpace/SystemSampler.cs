using Backshift.Numerics;

namespace Backshift.StateSpace;

/// <summary>Draws paths of a system from the finite part of a state's distribution.</summary>
internal sealed class SystemSampler(SystemMatrices system, KalmanState start)
{
    private readonly SparseMatrix transition = new(system.Transition);
    private readonly double[][] startFactor = Semidefinite.Factor(start.Covariance), shockFactor = Semidefinite.Factor(system.StateCovariance);

    public double[] Draw(int length, SeededRandom random, Span<double> states = default)
    {
        double[] values = new double[length], state = [.. start.Means[0]], next = new double[system.Size];
        double noise = Math.Sqrt(system.NoiseVariance);
        for (int t = 0; t < length; t++)
        {
            foreach (double[] direction in t == 0 ? startFactor : shockFactor)
            {
                Vectors.AddScaled(state, direction, random.Normal());
            }

            values[t] = Vectors.Dot(system.Observation, state) + (noise * random.Normal());
            if (!double.IsFinite(values[t]))
            {
                throw new InputException(Invariant($"The system explodes: its draws overflow in period {t + 1}."));
            }

            if (!states.IsEmpty)
            {
                state.CopyTo(states[(t * state.Length)..]);
            }

            transition.Multiply(state, next);
            (state, next) = (next, state);
        }

        return values;
    }
}
