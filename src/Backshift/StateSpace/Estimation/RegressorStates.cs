using Backshift.Numerics;

namespace Backshift.StateSpace;

/// <summary>
/// The predicted states of many regressors, which start at zero and follow the gains of the response's filter. They
/// are held state by state, so that the step T a + K v takes whole vectors of regressors at a time.
/// </summary>
/// <param name="system">The system that the regression's errors follow.</param>
/// <param name="count">The number of regressors.</param>
internal sealed class RegressorStates(SystemMatrices system, int count)
{
    private readonly SparseMatrix transition = new(system.Transition);
    private double[] means = new double[system.Size * count];
    private double[] nextMeans = new double[system.Size * count];

    /// <summary>Takes one period.</summary>
    /// <param name="values">Each regressor's value; none in a period that is missing.</param>
    /// <param name="gain">The filter's gain in that period.</param>
    /// <param name="innovations">Receives each regressor's innovation; zero in a period that is missing.</param>
    public void Step(ReadOnlySpan<double> values, ReadOnlySpan<double> gain, Span<double> innovations)
    {
        innovations.Clear();
        values.CopyTo(innovations);
        double[] observation = system.Observation;
        for (int i = 0; i < observation.Length && !values.IsEmpty; i++)
        {
            if (observation[i] != 0)
            {
                Vectors.AddScaled(innovations, means.AsSpan(i * count, count), -observation[i]);
            }
        }

        for (int i = 0; i < gain.Length; i++)
        {
            transition.MultiplyRow(i, means, innovations, gain[i], nextMeans.AsSpan(i * count, count));
        }

        (means, nextMeans) = (nextMeans, means);
    }
}
