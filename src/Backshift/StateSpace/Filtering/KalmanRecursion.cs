using Backshift.Numerics;

namespace Backshift.StateSpace;

/// <summary>
/// The Kalman filter with the exact diffuse start of Koopman (1997), one period at a time and with no allocation. With
/// the innovation v = y - Z a, its variance F = Z P Z' + H and the gain K = T P Z' / F, the next state has the mean
/// T a + K v and the covariance T P T' - K F K' + Q.
/// </summary>
/// <remarks>
/// Several data columns (a response and its regressors) share the gains. A step costs the state's size times the number
/// of entries of T that are not zero, and far less once the gain has settled.
/// </remarks>
internal sealed class KalmanRecursion
{
    /// <summary>A change of this relative size in a covariance is rounding error.</summary>
    public const double Rounding = 1e-15;

    /// <summary>A variance below this share of what was subtracted to make it is rounding error.</summary>
    public const double KnownStateShare = 4 * Rounding;

    /// <summary>A variance below this is about to be subnormal, and counts as zero.</summary>
    public const double SmallestVariance = 1e-305;

    private readonly int size;
    private readonly double[] observation;
    private readonly double noiseVariance;
    private readonly SparseMatrix transition;
    private readonly SparseMatrix stateCovariance;

    /// <summary>The states whose entry of Z is not zero.</summary>
    private readonly int[] observedStates;

    private readonly double[][] means;
    private readonly DiffuseSpace diffuse;
    private readonly double[] crossCovariance;
    private readonly double[] updateWeights;
    private readonly double[] gain;
    private readonly double[] diffuseCorrection;
    private readonly double[] scratch;

    /// <summary>P, row after row.</summary>
    private double[] covariance;
    private double[] nextCovariance;
    private double[] nextMean;
    private double variance;
    private double diffuseVariance;

    /// <summary>Whether P is in its steady state, where it and the gain stay until a value is missing.</summary>
    private bool isSettled;

    public KalmanRecursion(SystemMatrices system, KalmanState start)
    {
        size = system.Size;
        observation = system.Observation;
        noiseVariance = system.NoiseVariance;
        transition = new SparseMatrix(system.Transition);
        stateCovariance = new SparseMatrix(system.StateCovariance);
        observedStates = [.. Enumerable.Range(0, size).Where(i => system.Observation[i] != 0)];

        means = Copy(start.Means);
        diffuse = new DiffuseSpace(start.DiffuseDirections, size);
        covariance = new double[size * size];
        Buffer.BlockCopy(start.Covariance, 0, covariance, 0, covariance.Length * sizeof(double));

        crossCovariance = new double[size];
        updateWeights = new double[size];
        gain = new double[size];
        diffuseCorrection = new double[size];
        scratch = new double[size];
        nextCovariance = new double[size * size];
        nextMean = new double[size];
        PredictObservation();
    }

    /// <summary>A copy of the prediction for the next observation.</summary>
    public KalmanState State
    {
        get
        {
            var copy = new double[size, size];
            Buffer.BlockCopy(covariance, 0, copy, 0, covariance.Length * sizeof(double));
            return new KalmanState(Copy(means), copy, diffuse.Copy());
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

    /// <summary>The gain K of the last step, which is zero if its value was missing.</summary>
    public ReadOnlySpan<double> Gain => gain;

    /// <summary>The predicted state a of one data column.</summary>
    public ReadOnlySpan<double> Mean(int column) => means[column];

    /// <summary>An entry of P.</summary>
    public double Covariance(int first, int second) => covariance[(first * size) + second];

    /// <summary>Z a for one data column.</summary>
    public double PredictedMean(int column)
    {
        double sum = 0;
        double[] mean = means[column];
        foreach (int i in observedStates)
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

    /// <summary>
    /// The weights of the next innovation in the filtered state: P Z' / F, or its limit where the observation is
    /// diffuse.
    /// </summary>
    public void WriteUpdateWeights(Span<double> weights)
    {
        double divisor;
        if (diffuseVariance > 0)
        {
            diffuse.Multiply(observation, weights);
            divisor = diffuseVariance;
        }
        else
        {
            crossCovariance.CopyTo(weights);
            divisor = variance;
        }

        foreach (ref double weight in weights)
        {
            weight = divisor > 0 ? weight / divisor : 0;
        }
    }

    /// <summary>Takes one period, missing if its first value is NaN, and gives each column's innovation.</summary>
    /// <returns>
    /// The innovation variance: NaN for a missing period, infinite for a diffuse one, and zero where the past fixes the
    /// value, which then leaves the state as it was predicted.
    /// </returns>
    public double Step(ReadOnlySpan<double> values, Span<double> innovations)
    {
        bool isMissing = double.IsNaN(values[0]);
        double innovationVariance = isMissing ? double.NaN : PredictedVariance;
        if (isMissing || !isSettled)
        {
            AdvanceCovariance(innovationVariance);
        }

        for (int column = 0; column < means.Length; column++)
        {
            double innovation = isMissing ? double.NaN : values[column] - PredictedMean(column);
            innovations[column] = innovation;

            double[] next = nextMean;
            transition.Multiply(means[column], next);
            if (!isMissing)
            {
                Vectors.AddScaled(next, gain, innovation);
            }

            nextMean = means[column];
            means[column] = next;
        }

        return innovationVariance;
    }

    private static double[][] Copy(double[][] vectors) => Array.ConvertAll(vectors, vector => (double[])[.. vector]);

    /// <summary>Sets the gain, and moves P and P-infinity on to the next period.</summary>
    private void AdvanceCovariance(double innovationVariance)
    {
        bool isDiffuse = double.IsPositiveInfinity(innovationVariance) && diffuseVariance > 0;
        bool isInformative = innovationVariance > 0;
        SetGain(isDiffuse, isInformative);

        double[] next = nextCovariance;
        PredictCovariance(next, isDiffuse);
        ClearKnownStates(next);
        isSettled = diffuse.Rank == 0 && !isDiffuse && isInformative && IsUnchanged(next);
        if (isSettled)
        {
            return;
        }

        nextCovariance = covariance;
        covariance = next;
        diffuse.Advance(transition);
        PredictObservation();
    }

    private void SetGain(bool isDiffuse, bool isInformative)
    {
        if (!isInformative)
        {
            Array.Clear(gain);
            return;
        }

        WriteUpdateWeights(updateWeights);
        transition.Multiply(updateWeights, gain);
        if (isDiffuse)
        {
            // With k = P-infinity Z' / F-infinity and g = P Z' - F k / 2, the update is P - k g' - g k'.
            // The cross-covariance becomes g, and the correction is T g.
            Vectors.AddScaled(crossCovariance, updateWeights, -variance / 2);
            transition.Multiply(crossCovariance, diffuseCorrection);
            diffuse.Observe(observation);
        }
    }

    /// <summary>
    /// (T P - K Z P) T' + Q, or its limit in a diffuse period. One triangle is computed, so P stays symmetric.
    /// </summary>
    private void PredictCovariance(double[] next, bool isDiffuse)
    {
        for (int i = 0; i < size; i++)
        {
            transition.MultiplyRow(i, covariance, crossCovariance, -gain[i], scratch);
            if (isDiffuse)
            {
                Vectors.AddScaled(scratch, updateWeights, -diffuseCorrection[i]);
            }

            Span<double> lowerRow = next.AsSpan(i * size, i + 1);
            transition.Multiply(scratch, lowerRow);
            foreach (SparseMatrix.Entry entry in stateCovariance.Row(i))
            {
                if (entry.Column <= i)
                {
                    lowerRow[entry.Column] += entry.Value;
                }
            }

            int mirrored = i;
            for (int j = 0; j < i; j++)
            {
                next[mirrored] = lowerRow[j];
                mirrored += size;
            }
        }
    }

    /// <summary>
    /// Sets to zero, with its covariances, each variance that is only the rounding error of subtracting K F K'. That
    /// keeps variances non-negative and lets the gain settle.
    /// </summary>
    private void ClearKnownStates(double[] next)
    {
        for (int i = 0; i < size; i++)
        {
            double roundingError = KnownStateShare * gain[i] * gain[i] * variance;
            if (next[(i * size) + i] <= roundingError + SmallestVariance)
            {
                for (int j = 0; j < size; j++)
                {
                    next[(i * size) + j] = 0;
                    next[(j * size) + i] = 0;
                }
            }
        }
    }

    /// <summary>Whether the next P differs from the present one by rounding alone, in each state's own units.</summary>
    private bool IsUnchanged(double[] next)
    {
        double[] deviations = scratch;
        for (int i = 0; i < size; i++)
        {
            int diagonal = (i * size) + i;
            double scale = next[diagonal] + (gain[i] * gain[i] * variance);
            double change = Math.Abs(next[diagonal] - covariance[diagonal]);
            if (!(change <= Rounding * scale))
            {
                return false;
            }

            deviations[i] = Math.Sqrt(scale);
        }

        for (int i = 1; i < size; i++)
        {
            for (int j = 0; j < i; j++)
            {
                double change = Math.Abs(next[(i * size) + j] - covariance[(i * size) + j]);
                if (!(change <= Rounding * deviations[i] * deviations[j]))
                {
                    return false;
                }
            }
        }

        return true;
    }

    /// <summary>Sets the next observation's variance and its covariance with the state.</summary>
    private void PredictObservation()
    {
        MultiplyCovariance(observation, crossCovariance);
        double signalVariance = 0;
        double magnitude = 0;
        foreach (int i in observedStates)
        {
            signalVariance += observation[i] * crossCovariance[i];
            magnitude += observation[i] * observation[i] * covariance[(i * size) + i];
        }

        if (signalVariance < Rounding * magnitude)
        {
            signalVariance = 0;
        }

        variance = signalVariance + noiseVariance;
        diffuseVariance = diffuse.Variance(observation);
    }
}
