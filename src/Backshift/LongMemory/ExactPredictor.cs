using Backshift.Formulas;
using Backshift.Numerics;
using Backshift.StateSpace;

namespace Backshift.LongMemory;

/// <summary>
/// The best linear predictor of a series whose differences are stationary with known autocovariances. A missing value is replaced by its prediction;
/// each later observation revises those values and their joint covariance, which keeps every innovation exact.
/// </summary>
internal sealed class ExactPredictor
{
    private readonly DurbinLevinson recursion;
    private readonly double[][] columns;
    private readonly double[] combined;
    private readonly int length, differences;
    private readonly List<int> holes = [];
    private readonly List<double[]> covariance = [];
    private readonly int holeCount;

    /// <summary>Takes columns that are missing wherever the first is. The first <paramref name="differences"/> values must be observed.</summary>
    public ExactPredictor(ArfimaShape process, int differences, double[][] values, int horizon = 0)
    {
        this.differences = differences;
        length = values[0].Length;
        holeCount = length - Vectors.Observed(values[0]);
        recursion = new DurbinLevinson(process.Autocovariances(length + horizon));
        combined = new double[differences == 0 ? 0 : length + horizon];

        // Differencing forgets the level, and taking it out first saves its digits.
        columns = Array.ConvertAll(values, column => differences == 0 ? [.. column] : Array.ConvertAll(column, value => value - column[0]));
    }

    /// <summary>Runs through the sample. Null where rounding has left a variance that is not positive.</summary>
    public Whitened? Whiten(CancellationToken cancellation)
    {
        var white = Whitened.Empty(columns.Length, length);
        double[] innovations = new double[columns.Length], loadings = new double[holeCount], cross = new double[holeCount];
        for (int t = differences; t < length; t++)
        {
            cancellation.ThrowIfCancellationRequested();
            ReadOnlySpan<double> filter = FilterAt(t);
            int count = holes.Count;
            for (int i = 0; i < count; i++)
            {
                loadings[i] = filter[holes[i]];
            }

            for (int i = 0; i < count; i++)
            {
                cross[i] = Vectors.Dot(covariance[i], loadings.AsSpan(0, count));
            }

            double variance = recursion.Variance + Vectors.Dot(cross.AsSpan(0, count), loadings);
            if (!(recursion.Variance > 0 && variance > 0))
            {
                return null;
            }

            bool missing = double.IsNaN(columns[0][t]);
            for (int c = 0; c < columns.Length; c++)
            {
                double prediction = -Vectors.Dot(filter[..t], columns[c]);
                columns[c][t] = missing ? prediction : columns[c][t];
                innovations[c] = columns[c][t] - prediction;
            }

            if (missing)
            {
                AddHole(t, cross, variance);
            }
            else
            {
                Revise(innovations, cross, variance);
                white.Set(t, innovations, variance);
            }
        }

        return white;
    }

    /// <summary>
    /// After <see cref="Whiten"/>, the forecasts of the first column (less its first value, where it is differenced) and their variances,
    /// with the errors also passed through the feedback of any lagged responses.
    /// </summary>
    public (double[] Means, double[] Variances) Forecast(int horizon, ResponseFeedback feedback, CancellationToken cancellation)
    {
        // What the missing values leave uncertain is a few independent directions, each of which is forecast as a series of its own.
        double[][] directions = Semidefinite.Factor(Matrices.Create(holes.Count, holes.Count, (i, j) => covariance[i][j]));
        double[][] carried = Array.ConvertAll(directions, _ => new double[horizon]);
        double[] path = [.. columns[0], .. new double[horizon]], variances = new double[horizon], loadings = new double[holes.Count];
        for (int h = 0; h < horizon; h++)
        {
            cancellation.ThrowIfCancellationRequested();
            ReadOnlySpan<double> filter = FilterAt(length + h);
            if (h == 0)
            {
                double[] integration = Enumerable.Range(0, differences).Aggregate((double[])[1], (product, _) => Polynomials.Multiply(product, [1, -1]));
                AddSquares(variances, recursion.FutureWeights(horizon), integration, feedback, cancellation);
            }

            path[length + h] = -Vectors.Dot(filter[..^1], path);
            for (int i = 0; i < loadings.Length; i++)
            {
                loadings[i] = filter[holes[i]];
            }

            for (int k = 0; k < directions.Length; k++)
            {
                carried[k][h] = -Vectors.Dot(loadings, directions[k]) - Vectors.Dot(filter[length..^1], carried[k]);
            }
        }

        AddSquares(variances, carried, [1], feedback, cancellation);
        return (path[length..], variances);
    }

    private static void AddSquares(
        double[] variances, IEnumerable<double[]> effects, double[] integration, ResponseFeedback feedback, CancellationToken cancellation)
    {
        foreach (double[] effect in effects)
        {
            cancellation.ThrowIfCancellationRequested();
            double[] weights = feedback.Apply(integration.Length == 1 ? effect : Polynomials.Divide(effect, integration, effect.Length));
            for (int j = 0, h = variances.Length - weights.Length; j < weights.Length; j++, h++)
            {
                variances[h] += weights[j] * weights[j];
            }
        }
    }

    /// <summary>The filter of the levels up to period <paramref name="t"/>: that of the differences, times the differencing.</summary>
    private ReadOnlySpan<double> FilterAt(int t)
    {
        while (recursion.Order < t - differences)
        {
            recursion.Raise();
        }

        if (differences == 0)
        {
            return recursion.Filter;
        }

        Span<double> filter = combined.AsSpan(0, t + 1);
        filter.Clear();
        double binomial = 1;
        for (int lag = 0; lag <= differences; lag++)
        {
            Vectors.AddScaled(filter[(differences - lag)..], recursion.Filter, binomial);
            binomial *= (double)(lag - differences) / (lag + 1);
        }

        return filter;
    }

    private void AddHole(int t, double[] cross, double variance)
    {
        var row = new double[holeCount];
        for (int i = 0; i < holes.Count; i++)
        {
            row[i] = covariance[i][holes.Count] = -cross[i];
        }

        row[holes.Count] = variance;
        covariance.Add(row);
        holes.Add(t);
    }

    private void Revise(double[] innovations, double[] cross, double variance)
    {
        for (int i = 0; i < holes.Count; i++)
        {
            double gain = cross[i] / variance;
            Vectors.AddScaled(covariance[i], cross.AsSpan(0, holes.Count), -gain);
            for (int c = 0; c < columns.Length; c++)
            {
                columns[c][holes[i]] -= gain * innovations[c];
            }
        }
    }
}

/// <summary>The exact Gaussian likelihood of the differences, in O(n^2) time and O(n) memory.</summary>
internal sealed class ExactLikelihood(int arOrder, int differences, LinearPart linear, bool[] isFixed) : ArfimaLikelihood(arOrder, linear.Origin, isFixed)
{
    protected override Whitened? Whiten(ArfimaShape process, CancellationToken cancellation) => new ExactPredictor(process, differences, linear.Columns).Whiten(cancellation);
}
