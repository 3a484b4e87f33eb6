using Backshift.Numerics;

namespace Backshift.StateSpace;

/// <summary>
/// The exact diffuse state smoother of Durbin and Koopman. It keeps a few vectors for each period and never a covariance matrix:
/// where it needs P(t) again, it runs the filter again. In a diffuse period, the weights r and N are series in the reciprocal of the infinite variance.
/// </summary>
internal sealed class KalmanSmoother
{
    private readonly SystemMatrices system;
    private readonly KalmanState start;
    private readonly double[] values;
    private readonly CancellationToken cancellation;
    private readonly SparseMatrix transposed;
    private readonly Period[] periods;
    private readonly int size;

    public KalmanSmoother(SystemMatrices system, KalmanState start, double[] values, CancellationToken cancellation)
    {
        (this.system, this.start, this.values, this.cancellation, size) = (system, start, values, cancellation, system.Size);
        transposed = new SparseMatrix(Matrices.Transpose(system.Transition));
        periods = new Period[values.Length];
        Replay((t, filter) => periods[t] = Record(filter, values[t]));
        IsIdentified = periods.Count(period => period.SecondWeights is not null) == start.DiffuseDirections.Length;

        double[] first = new double[size], second = new double[size];
        for (int t = values.Length - 1; t >= 0; t--)
        {
            Period period = periods[t];
            (first, second) = (Back(first), period.IsDiffusePhase ? Back(second) : second);
            double surprise = period.Precision * period.Innovation;
            if (period.IsDiffusePhase)
            {
                Vectors.AddScaled(second, system.Observation, (period.DiffusePrecision * period.Innovation) - Vectors.Dot(period.Weights, second) - Vectors.Dot(period.SecondWeights, first));
            }

            Vectors.AddScaled(first, system.Observation, surprise - Vectors.Dot(period.Weights, first));
            periods[t] = period with { Score = first, SecondScore = second };
        }
    }

    /// <summary>Whether the observations pin down every diffuse direction.</summary>
    public bool IsIdentified { get; }

    /// <summary>The smoothed state of each period, a + P r0 + P-infinity r1.</summary>
    public double[][] States()
    {
        double[][] states = new double[values.Length][];
        var part = new double[size];
        Replay((t, filter) =>
        {
            filter.MultiplyCovariance(periods[t].Score, states[t] = new double[size]);
            filter.Diffuse.Multiply(periods[t].SecondScore, part);
            Vectors.AddScaled(states[t], part, 1);
            Vectors.AddScaled(states[t], filter.Mean(0), 1);
        });
        return states;
    }

    /// <summary>The smoothed mean and variance in each period of each combination c'a. One that the data does not pin down is NaN.</summary>
    public (double[] Means, double[] Variances)[] Combinations(IReadOnlyList<double[]> combinations)
    {
        (double[] Means, double[] Variances)[] results = [.. combinations.Select(_ => (new double[values.Length], new double[values.Length]))];
        var covariances = new (double[] Finite, double[]? Diffuse)[values.Length, combinations.Count];
        Replay((t, filter) =>
        {
            for (int c = 0; c < results.Length; c++)
            {
                (double[] finite, double[]? diffuse) = covariances[t, c] = (new double[size], periods[t].IsDiffusePhase ? new double[size] : null);
                filter.MultiplyCovariance(combinations[c], finite);
                filter.Diffuse.Multiply(combinations[c], diffuse);
                results[c].Means[t] = Vectors.Dot(combinations[c], filter.Mean(0)) + Vectors.Dot(finite, periods[t].Score) + Vectors.Dot(diffuse, periods[t].SecondScore);
            }
        });

        double[][] information = [new double[size * size], new double[size * size], new double[size * size]];
        double[] spare = new double[size * size];
        for (int t = values.Length - 1; t >= 0; t--)
        {
            cancellation.ThrowIfCancellationRequested();
            Gather(periods[t], information, ref spare);
            for (int c = 0; c < results.Length; c++)
            {
                (double[] finite, double[]? diffuse) = covariances[t, c];
                double variance = Vectors.Dot(combinations[c], finite) - Vectors.Dot(finite, Multiply(information[0], finite));
                bool unknown = false;
                if (diffuse is not null)
                {
                    double[] once = Multiply(information[1], diffuse);
                    variance -= (2 * Vectors.Dot(once, finite)) + Vectors.Dot(diffuse, Multiply(information[2], diffuse));
                    unknown = !IsIdentified && Vectors.Dot(diffuse, once) < (1 - 1e-8) * Vectors.Dot(combinations[c], diffuse);
                }

                (results[c].Means[t], results[c].Variances[t]) = unknown ? (double.NaN, double.NaN) : (results[c].Means[t], Math.Max(0, variance));
            }
        }

        return results;
    }

    private void Replay(Action<int, KalmanRecursion> beforeStep)
    {
        var filter = new KalmanRecursion(system, start);
        var innovation = new double[1];
        for (int t = 0; t < values.Length; t++)
        {
            cancellation.ThrowIfCancellationRequested();
            beforeStep(t, filter);
            filter.Step(values.AsSpan(t, 1), innovation);
        }
    }

    private Period Record(KalmanRecursion filter, double value)
    {
        if (double.IsNaN(value) || filter.PredictedVariance == 0)
        {
            return new Period(filter.Diffuse.Rank > 0, 0, []);
        }

        var period = new Period(filter.Diffuse.Rank > 0, value - filter.PredictedMean(0), new double[size]);
        filter.UpdateWeights(period.Weights);
        if (filter.DiffuseVariance == 0)
        {
            return period with { Precision = 1 / filter.FiniteVariance };
        }

        double precision = 1 / filter.DiffuseVariance;
        double[] second = Vectors.Scaled(filter.CrossCovariance, precision);
        Vectors.AddScaled(second, period.Weights, -filter.FiniteVariance * precision);
        return period with { SecondWeights = second, DiffusePrecision = precision, SecondPrecision = -filter.FiniteVariance * precision * precision };
    }

    /// <summary>N becomes Z'Z / F + L' N L with L = T (I - k Z), term by term. Each term is T' N T - Z'w' - w Z + s Z'Z for some vector w and number s.</summary>
    private void Gather(Period period, double[][] information, ref double[] spare)
    {
        int terms = period.IsDiffusePhase ? 3 : 1;
        double[] row = new double[size], precisions = [period.Precision, period.DiffusePrecision, period.SecondPrecision];
        double[][] byWeights = new double[terms][], bySecondWeights = new double[terms][];
        for (int k = 0; k < terms; k++)
        {
            for (int i = 0; i < size; i++)
            {
                transposed.MultiplyRow(i, information[k], system.Observation, 0, row);
                transposed.Multiply(row, spare.AsSpan(i * size, size));
            }

            (information[k], spare) = (spare, information[k]);
            (byWeights[k], bySecondWeights[k]) = (Multiply(information[k], period.Weights), Multiply(information[k], period.SecondWeights));
        }

        for (int k = 0; k < terms; k++)
        {
            double[] w = byWeights[k], earlier = k > 0 ? bySecondWeights[k - 1] : [];
            double s = precisions[k] + Vectors.Dot(period.Weights, w) + (2 * Vectors.Dot(period.Weights, earlier)) + (k == 2 ? Vectors.Dot(period.SecondWeights, bySecondWeights[0]) : 0);
            Vectors.AddScaled(w, earlier, 1);
            Vectors.AddScaled(w, system.Observation, -s / 2);
            double[] matrix = information[k];
            for (int i = 0; i < size; i++)
            {
                Vectors.AddScaled(matrix.AsSpan(i * size, size), system.Observation, -w[i]);
                Vectors.AddScaled(matrix.AsSpan(i * size, size), w, -system.Observation[i]);
                for (int j = 0; j < i; j++)
                {
                    // The recursion would not damp an asymmetry left by rounding.
                    matrix[(j * size) + i] = matrix[(i * size) + j];
                }
            }
        }
    }

    private double[] Back(double[] score)
    {
        var product = new double[size];
        transposed.Multiply(score, product);
        return product;
    }

    private double[] Multiply(double[] matrix, ReadOnlySpan<double> x)
    {
        var product = new double[size];
        for (int i = 0; i < size; i++)
        {
            product[i] = Vectors.Dot(matrix.AsSpan(i * size, size), x);
        }

        return product;
    }

    /// <summary>One period: the terms of its update weights k, of 1 / F, and of the weighted sum r of the innovations from it on. An absent vector is zero.</summary>
    private readonly record struct Period(bool IsDiffusePhase, double Innovation, double[] Weights)
    {
        public double[]? SecondWeights { get; init; }

        public double Precision { get; init; }

        public double DiffusePrecision { get; init; }

        public double SecondPrecision { get; init; }

        public double[]? Score { get; init; }

        public double[]? SecondScore { get; init; }
    }
}
