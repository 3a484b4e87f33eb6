using Backshift.Numerics;

namespace Backshift.StateSpace;

/// <summary>
/// The Kalman filter with Koopman's exact diffuse start, one period at a time and with no allocation. Several data columns (a response and its
/// regressors) share the gains. A step costs the state's size times the number of entries of T that are not zero, and far less once the gain has settled.
/// </summary>
internal sealed class KalmanRecursion
{
    /// <summary>A change of this relative size in a covariance is rounding error.</summary>
    private const double Rounding = 1e-15;

    private readonly int size;
    private readonly double noiseVariance;
    private readonly double[] observation;
    private readonly int[] observed;
    private readonly SparseMatrix transition, stateCovariance;
    private readonly DiffuseSpace diffuse;
    private readonly double[][] means;
    private readonly double[] crossCovariance, gain, updateWeights, diffuseCorrection, row;
    private double[] covariance, nextCovariance, spareMean;
    private double variance, diffuseVariance;
    private bool settled;

    public KalmanRecursion(SystemMatrices system, KalmanState start)
    {
        size = system.Size;
        observation = system.Observation;
        observed = [.. Enumerable.Range(0, size).Where(i => system.Observation[i] != 0)];
        noiseVariance = system.NoiseVariance;
        (transition, stateCovariance) = (new(system.Transition), new(system.StateCovariance));
        diffuse = new(start.DiffuseDirections, size);
        means = Array.ConvertAll(start.Means, mean => (double[])[.. mean]);
        (covariance, nextCovariance) = (new double[size * size], new double[size * size]);
        Buffer.BlockCopy(start.Covariance, 0, covariance, 0, covariance.Length * sizeof(double));
        (crossCovariance, gain, row, spareMean) = (new double[size], new double[size], new double[size], new double[size]);
        (updateWeights, diffuseCorrection) = (new double[size], new double[size]);
        Project();
    }

    /// <summary>A copy of the prediction for the next observation.</summary>
    public KalmanState State
    {
        get
        {
            var copy = new double[size, size];
            Buffer.BlockCopy(covariance, 0, copy, 0, covariance.Length * sizeof(double));
            return new(Array.ConvertAll(means, mean => (double[])[.. mean]), copy, null) { DiffuseDirections = diffuse.Copy() };
        }
    }

    /// <summary>The variance of the next observation: infinite while it depends on a diffuse direction.</summary>
    public double PredictedVariance => diffuseVariance > 0 ? double.PositiveInfinity : variance;

    /// <summary>Z P Z' + H, the finite part of the next observation's variance.</summary>
    public double FiniteVariance => variance;

    /// <summary>Z P-infinity Z' for the next observation; zero unless it is diffuse.</summary>
    public double DiffuseVariance => diffuseVariance;

    /// <summary>P-infinity, to be read only.</summary>
    public DiffuseSpace Diffuse => diffuse;

    /// <summary>P Z'.</summary>
    public ReadOnlySpan<double> CrossCovariance => crossCovariance;

    public ReadOnlySpan<double> Mean(int column) => means[column];

    public double Covariance(int first, int second) => covariance[(first * size) + second];

    public double PredictedMean(int column)
    {
        double sum = 0;
        double[] mean = means[column];
        foreach (int i in observed)
        {
            sum += observation[i] * mean[i];
        }

        return sum;
    }

    /// <summary>P c.</summary>
    public void MultiplyCovariance(ReadOnlySpan<double> weights, Span<double> product)
    {
        product.Clear();
        for (int i = 0; i < size; i++)
        {
            if (weights[i] != 0)
            {
                Vectors.AddScaled(product, covariance.AsSpan(i * size, size), weights[i]);
            }
        }
    }

    /// <summary>The weights of the next innovation in the filtered state: P Z' / F, or its limit where the observation is diffuse.</summary>
    public void UpdateWeights(Span<double> weights)
    {
        double divisor = diffuseVariance > 0 ? diffuseVariance : variance;
        crossCovariance.CopyTo(weights);
        if (diffuseVariance > 0)
        {
            diffuse.Multiply(observation, weights);
        }

        foreach (ref double weight in weights)
        {
            weight = divisor > 0 ? weight / divisor : 0;
        }
    }

    /// <summary>Takes one period, which is missing if the first value is NaN, and gives each column's innovation.</summary>
    /// <returns>The innovation variance: NaN for a missing period, infinite for a diffuse one, and zero where the past fixes the value, which then teaches nothing.</returns>
    public double Step(ReadOnlySpan<double> values, Span<double> innovations)
    {
        bool missing = double.IsNaN(values[0]);
        double result = missing ? double.NaN : PredictedVariance;
        if (missing || !settled)
        {
            AdvanceCovariance(result);
        }

        for (int column = 0; column < means.Length; column++)
        {
            double innovation = innovations[column] = missing ? double.NaN : values[column] - PredictedMean(column);
            double[] next = spareMean;
            transition.Multiply(means[column], next);
            if (!missing)
            {
                Vectors.AddScaled(next, gain, innovation);
            }

            (means[column], spareMean) = (next, means[column]);
        }

        return result;
    }

    /// <summary>P becomes T P T' - K F K' + Q with the gain K = T P Z' / F, or its limit in a diffuse period. One triangle is computed, so P stays symmetric.</summary>
    private void AdvanceCovariance(double innovationVariance)
    {
        bool isDiffuse = double.IsPositiveInfinity(innovationVariance) && diffuseVariance > 0;
        SetGain(isDiffuse, innovationVariance > 0);
        double[] next = nextCovariance;
        for (int i = 0; i < size; i++)
        {
            Span<double> lower = next.AsSpan(i * size, i + 1);
            transition.MultiplyRow(i, covariance, crossCovariance, -gain[i], row);
            if (isDiffuse)
            {
                Vectors.AddScaled(row, updateWeights, -diffuseCorrection[i]);
            }

            transition.Multiply(row, lower);
            foreach (SparseMatrix.Entry entry in stateCovariance.Row(i))
            {
                if (entry.Column <= i)
                {
                    lower[entry.Column] += entry.Value;
                }
            }

            for (int j = 0, above = i; j < i; j++, above += size)
            {
                next[above] = lower[j];
            }
        }

        ClearKnownStates(next);
        settled = diffuse.Rank == 0 && !isDiffuse && innovationVariance > 0 && Unchanged(next);
        if (!settled)
        {
            (covariance, nextCovariance) = (next, covariance);
            diffuse.Advance(transition);
            Project();
        }
    }

    private void SetGain(bool isDiffuse, bool informative)
    {
        if (!informative)
        {
            Array.Clear(gain);
            return;
        }

        UpdateWeights(updateWeights);
        transition.Multiply(updateWeights, gain);
        if (isDiffuse)
        {
            // With k = P-infinity Z' / F-infinity and g = P Z' - F k / 2, the update is P - k g' - g k'.
            Vectors.AddScaled(crossCovariance, updateWeights, -variance / 2);
            transition.Multiply(crossCovariance, diffuseCorrection);
            diffuse.Observe(observation);
        }
    }

    /// <summary>A variance that is only the rounding error of a subtraction is zero, with its covariances. That keeps variances non-negative and lets the gain settle.</summary>
    private void ClearKnownStates(double[] next)
    {
        for (int i = 0; i < size; i++)
        {
            if (next[(i * size) + i] <= (4 * Rounding * gain[i] * gain[i] * variance) + 1e-305)
            {
                for (int j = 0; j < size; j++)
                {
                    next[(i * size) + j] = next[(j * size) + i] = 0;
                }
            }
        }
    }

    private bool Unchanged(double[] next)
    {
        for (int i = 0; i < size; i++)
        {
            int diagonal = (i * size) + i;
            double scale = next[diagonal] + (gain[i] * gain[i] * variance);
            if (!(Math.Abs(next[diagonal] - covariance[diagonal]) <= Rounding * scale))
            {
                return false;
            }

            row[i] = Math.Sqrt(scale);
        }

        for (int i = 1; i < size; i++)
        {
            for (int j = 0; j < i; j++)
            {
                if (!(Math.Abs(next[(i * size) + j] - covariance[(i * size) + j]) <= Rounding * row[i] * row[j]))
                {
                    return false;
                }
            }
        }

        return true;
    }

    /// <summary>The next observation's variance and its covariance with the state.</summary>
    private void Project()
    {
        MultiplyCovariance(observation, crossCovariance);
        double signal = 0, magnitude = 0;
        foreach (int i in observed)
        {
            signal += observation[i] * crossCovariance[i];
            magnitude += observation[i] * observation[i] * covariance[(i * size) + i];
        }

        variance = (signal < Rounding * magnitude ? 0 : signal) + noiseVariance;
        diffuseVariance = diffuse.Variance(observation);
    }
}
