using Backshift.Numerics;
using Backshift.StateSpace;
using MathNet.Numerics.LinearAlgebra;

namespace Backshift.Tests.StateSpace;

/// <summary>A state-space system as one joint normal distribution, conditioned by dense algebra. Diffuse states are coefficients of a generalised regression.</summary>
internal sealed class DenseGaussian
{
    private readonly int size;
    private readonly SystemMatrices system;
    private readonly Vector<double> mean;
    private readonly Matrix<double> covariance;
    private readonly Matrix<double>? diffuse;

    public DenseGaussian(SystemMatrices system, double[] initialMean, double[,] initialCovariance, int[] diffuseStates, int length)
    {
        this.system = system;
        size = system.Size;
        Matrix<double> transition = Matrix<double>.Build.DenseOfArray(system.Transition);
        Matrix<double> weights = Matrix<double>.Build.Dense(length * size, length * size), shocks = weights.Clone();
        for (int t = 0; t < length; t++)
        {
            shocks.SetSubMatrix(t * size, t * size, Matrix<double>.Build.DenseOfArray(t == 0 ? initialCovariance : system.StateCovariance));
            for (int s = 0; s <= t; s++)
            {
                weights.SetSubMatrix(t * size, s * size, transition.Power(t - s));
            }
        }

        mean = weights.SubMatrix(0, length * size, 0, size) * Vector<double>.Build.Dense(initialMean);
        covariance = weights * shocks * weights.Transpose();
        diffuse = diffuseStates.Length == 0 ? null : Matrix<double>.Build.DenseOfColumnVectors(diffuseStates.Select(weights.Column));
    }

    /// <summary>A random stable system of the given size, with a singular shock covariance.</summary>
    public static SystemMatrices Random(SeededRandom random, int size)
    {
        double[,] transition = Matrices.Create(size, size, (_, _) => random.Normal());
        double radius = Matrix<double>.Build.DenseOfArray(transition).Evd().EigenValues.Max(root => root.Magnitude);
        double[][] shocks = [.. Enumerable.Range(0, Math.Max(1, size - 1)).Select(_ => random.Normals(size))];
        return new SystemMatrices(random.Normals(size), Matrices.Scale(transition, 0.95 / radius), Semidefinite.Expand(shocks, size), random.Uniform());
    }

    /// <summary>The state of period <paramref name="t"/> given the values that are not NaN.</summary>
    public (double[] Mean, double[,] Covariance) State(int t, double[] values)
    {
        int[] seen = [.. Enumerable.Range(0, values.Length).Where(s => !double.IsNaN(values[s]))];
        Matrix<double> observe = Matrix<double>.Build.Dense(seen.Length, mean.Count, (i, j) => j / size == seen[i] ? system.Observation[j % size] : 0);
        Matrix<double> pick = Matrix<double>.Build.Dense(size, mean.Count, (i, j) => j == (t * size) + i ? 1 : 0);
        Matrix<double> precision = ((observe * covariance * observe.Transpose()) + (system.NoiseVariance * Matrix<double>.Build.DenseIdentity(seen.Length))).Inverse();
        Matrix<double> gain = pick * covariance * observe.Transpose() * precision, rest = pick - (gain * observe);
        Vector<double> errors = Vector<double>.Build.DenseOfEnumerable(seen.Select(s => values[s])) - (observe * mean), state = (pick * mean) + (gain * errors);
        Matrix<double> variance = rest * covariance * pick.Transpose();
        if (diffuse is not null)
        {
            Matrix<double> design = observe * diffuse, spread = (design.Transpose() * precision * design).Inverse(), effect = rest * diffuse;
            state += effect * spread * design.Transpose() * precision * errors;
            variance += effect * spread * effect.Transpose();
        }

        return (state.ToArray(), variance.ToArray());
    }
}
