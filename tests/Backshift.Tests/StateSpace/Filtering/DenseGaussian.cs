using Backshift.Numerics;
using Backshift.StateSpace;
using MathNet.Numerics.LinearAlgebra;

namespace Backshift.Tests.StateSpace;

/// <summary>A normal distribution of a state.</summary>
internal sealed record StateMoments(double[] Mean, double[,] Covariance)
{
    public double[] Variances => [.. Mean.Select((_, i) => Covariance[i, i])];
}

/// <summary>
/// The states of all the periods as one joint normal distribution, conditioned by dense algebra. Diffuse states are the
/// coefficients of a generalised regression.
/// </summary>
internal sealed class DenseGaussian
{
    private static readonly MatrixBuilder<double> Build = Matrix<double>.Build;

    private readonly int size;
    private readonly SystemMatrices system;
    private readonly Vector<double> mean;
    private readonly Matrix<double> covariance;

    /// <summary>The effect of each diffuse state on all the states; null where there is none.</summary>
    private readonly Matrix<double>? diffuseEffects;

    public DenseGaussian(
        SystemMatrices system,
        double[] initialMean,
        double[,] initialCovariance,
        int[] diffuseStates,
        int length
    )
    {
        this.system = system;
        size = system.Size;

        // The state of period t is the sum over s of T^(t - s) times the shock of period s; the first state is shock 0.
        Matrix<double> transition = Build.DenseOfArray(system.Transition);
        Matrix<double> weights = Build.Dense(length * size, length * size);
        Matrix<double> shockCovariance = Build.Dense(length * size, length * size);
        for (int t = 0; t < length; t++)
        {
            double[,] block = t == 0 ? initialCovariance : system.StateCovariance;
            shockCovariance.SetSubMatrix(t * size, t * size, Build.DenseOfArray(block));
            for (int s = 0; s <= t; s++)
            {
                weights.SetSubMatrix(t * size, s * size, transition.Power(t - s));
            }
        }

        mean = weights.SubMatrix(0, length * size, 0, size) * Vector<double>.Build.Dense(initialMean);
        covariance = weights * shockCovariance * weights.Transpose();
        if (diffuseStates.Length > 0)
        {
            diffuseEffects = Build.DenseOfColumnVectors(diffuseStates.Select(weights.Column));
        }
    }

    /// <summary>A random stable system of the given size, with a singular shock covariance.</summary>
    public static SystemMatrices Random(SeededRandom random, int size)
    {
        const double SpectralRadius = 0.95;
        double[,] unscaled = Matrices.Create(size, size, (_, _) => random.Normal());
        double radius = Build.DenseOfArray(unscaled).Evd().EigenValues.Max(root => root.Magnitude);
        double[,] transition = Matrices.Scale(unscaled, SpectralRadius / radius);

        double[][] shocks = [.. Enumerable.Range(0, Math.Max(1, size - 1)).Select(_ => random.Normals(size))];
        double[] observation = random.Normals(size);
        return new SystemMatrices(observation, transition, Semidefinite.Expand(shocks, size), random.Uniform());
    }

    /// <summary>The state of period <paramref name="t"/> given the values that are not NaN.</summary>
    public StateMoments State(int t, double[] values)
    {
        int[] observed = [.. Enumerable.Range(0, values.Length).Where(s => !double.IsNaN(values[s]))];
        Vector<double> y = Vector<double>.Build.Dense(observed.Length, i => values[observed[i]]);
        Matrix<double> observe = ObservationMatrix(observed);
        Matrix<double> select = Build.Dense(size, mean.Count, (i, j) => j == (t * size) + i ? 1 : 0);

        Matrix<double> noise = system.NoiseVariance * Build.DenseIdentity(observed.Length);
        Matrix<double> precision = ((observe * covariance * observe.Transpose()) + noise).Inverse();
        Matrix<double> gain = select * covariance * observe.Transpose() * precision;
        Matrix<double> unexplained = select - (gain * observe);
        Vector<double> errors = y - (observe * mean);
        Vector<double> stateMean = (select * mean) + (gain * errors);
        Matrix<double> stateCovariance = unexplained * covariance * select.Transpose();
        if (diffuseEffects is not null)
        {
            Matrix<double> regressors = observe * diffuseEffects;
            Matrix<double> coefficientCovariance = (regressors.Transpose() * precision * regressors).Inverse();
            Matrix<double> effect = unexplained * diffuseEffects;
            stateMean += effect * coefficientCovariance * regressors.Transpose() * precision * errors;
            stateCovariance += effect * coefficientCovariance * effect.Transpose();
        }

        return new StateMoments(stateMean.ToArray(), stateCovariance.ToArray());
    }

    /// <summary>The distribution of an observation whose state has the given moments.</summary>
    public Prediction Observation(StateMoments state)
    {
        double signalVariance = Matrices.Quadratic(state.Covariance, system.Observation);
        return new Prediction(Vectors.Dot(system.Observation, state.Mean), signalVariance + system.NoiseVariance);
    }

    /// <summary>One row for each period, with Z against that period's state.</summary>
    private Matrix<double> ObservationMatrix(int[] periods) =>
        Build.Dense(periods.Length, mean.Count, (i, j) => j / size == periods[i] ? system.Observation[j % size] : 0);
}
