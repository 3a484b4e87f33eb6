using Backshift.Formulas;
using Backshift.Numerics;
using Backshift.StateSpace;

namespace Backshift.LongMemory;

/// <summary>
/// The best linear predictor of a series whose differences are stationary with known autocovariances. A missing value
/// is replaced by its prediction. Each later observation revises those values and their joint covariance, as a Kalman
/// filter revises its state, which keeps every innovation exact.
/// </summary>
internal sealed class ExactPredictor
{
    private readonly int length;
    private readonly int differences;
    private readonly int missingCount;
    private readonly double[] autocovariances;

    /// <summary>The data, with the latest estimate in place of each missing value that has been passed.</summary>
    private readonly double[][] columns;

    /// <summary>Room for the prediction-error filter of the levels, where they are differenced.</summary>
    private readonly double[] levelFilter;

    /// <summary>The periods of the missing values that have been passed.</summary>
    private readonly List<int> missingPeriods = [];

    /// <summary>The rows of the covariance matrix of the errors in the estimates of those values.</summary>
    private readonly List<double[]> missingCovariance = [];

    private DurbinLevinson recursion;

    /// <summary>Prepares a pass through the sample.</summary>
    /// <param name="process">The process of the differences.</param>
    /// <param name="differences">The number of differences. As many values at the start must be observed.</param>
    /// <param name="values">Columns that count as missing wherever the first is.</param>
    /// <param name="horizon">The most periods that will be forecast.</param>
    public ExactPredictor(ArfimaParameters process, int differences, double[][] values, int horizon = 0)
    {
        this.differences = differences;
        length = values[0].Length;
        missingCount = length - Vectors.CountObserved(values[0]);
        autocovariances = process.Autocovariances(length + horizon);
        recursion = new DurbinLevinson(autocovariances);
        levelFilter = new double[differences == 0 ? 0 : length + horizon];
        columns = Array.ConvertAll(values, WorkingCopy);
    }

    /// <summary>Runs through the sample. Null where rounding has left a variance that is not positive.</summary>
    public Whitened? Whiten(CancellationToken cancellation)
    {
        var whitened = Whitened.Empty(columns.Length, length);
        var innovations = new double[columns.Length];
        var loadings = new double[missingCount];
        var crossCovariances = new double[missingCount];
        for (int t = differences; t < length; t++)
        {
            cancellation.ThrowIfCancellationRequested();
            ReadOnlySpan<double> filter = FilterAt(t);
            double variance = recursion.Variance + VarianceFromMissing(filter, loadings, crossCovariances);
            if (!(recursion.Variance > 0 && variance > 0))
            {
                return null;
            }

            if (double.IsNaN(columns[0][t]))
            {
                AddMissing(t, filter, crossCovariances, variance);
                continue;
            }

            for (int c = 0; c < columns.Length; c++)
            {
                innovations[c] = columns[c][t] - Predict(filter, columns[c]);
            }

            ReviseMissing(innovations, crossCovariances, variance);
            whitened.Set(t, innovations, variance);
        }

        return whitened;
    }

    /// <summary>
    /// Gets to the end of the sample, from an earlier origin's recursion if there is one. Missing values need the whole
    /// pass. False where rounding has left a variance that is not positive.
    /// </summary>
    public bool ReachEnd(RunningRecursion? running, CancellationToken cancellation)
    {
        if (running is null || missingCount > 0)
        {
            return Whiten(cancellation) is not null;
        }

        DurbinLevinson? reached = running.At(length - differences, autocovariances, cancellation);
        recursion = reached ?? recursion;
        return reached is not null;
    }

    /// <summary>
    /// After <see cref="ReachEnd"/>, the forecasts of the first column (less its first value, where it is differenced)
    /// and their variances, with the errors also passed through the feedback of any lagged responses.
    /// </summary>
    public (double[] Means, double[] Variances) Forecast(
        int horizon,
        ResponseFeedback feedback,
        CancellationToken cancellation
    )
    {
        var variances = new double[horizon];
        RaiseOrderFor(length);
        IEnumerable<double[]> innovationEffects = recursion.FutureWeights(horizon).Select(Integrate);
        AddSquares(variances, innovationEffects, feedback, cancellation);

        // What the missing values leave uncertain is a few independent directions, each of which is forecast as a
        // series of its own.
        double[,] covariance = Matrices.Create(missingCount, missingCount, (i, j) => missingCovariance[i][j]);
        double[][] directions = Semidefinite.Factor(covariance);
        double[][] missingEffects = Array.ConvertAll(directions, _ => new double[horizon]);
        var loadings = new double[missingCount];
        double[] path = [.. columns[0], .. new double[horizon]];
        for (int h = 0; h < horizon; h++)
        {
            cancellation.ThrowIfCancellationRequested();
            ReadOnlySpan<double> filter = FilterAt(length + h);
            path[length + h] = Predict(filter, path);
            SetLoadings(filter, loadings);
            for (int k = 0; k < directions.Length; k++)
            {
                double fromSample = -Vectors.Dot(loadings, directions[k]);
                missingEffects[k][h] = fromSample + Predict(filter[length..], missingEffects[k]);
            }
        }

        AddSquares(variances, missingEffects, feedback, cancellation);
        return (path[length..], variances);
    }

    /// <summary>The prediction of the filter's newest value from the earlier ones.</summary>
    private static double Predict(ReadOnlySpan<double> filter, double[] values) => -Vectors.Dot(filter[..^1], values);

    /// <summary>
    /// Adds the squares of the effects of independent unit shocks, each of which runs to the last horizon.
    /// </summary>
    private static void AddSquares(
        double[] variances,
        IEnumerable<double[]> effects,
        ResponseFeedback feedback,
        CancellationToken cancellation
    )
    {
        foreach (double[] effect in effects)
        {
            cancellation.ThrowIfCancellationRequested();
            double[] weights = feedback.Apply(effect);
            int first = variances.Length - weights.Length;
            for (int j = 0; j < weights.Length; j++)
            {
                variances[first + j] += weights[j] * weights[j];
            }
        }
    }

    /// <summary>Differencing removes the level, and taking it out first saves its digits.</summary>
    private double[] WorkingCopy(double[] column) =>
        differences == 0 ? [.. column] : Array.ConvertAll(column, value => value - column[0]);

    /// <summary>An effect on the differences as one on the levels.</summary>
    private double[] Integrate(double[] effect)
    {
        if (differences == 0)
        {
            return effect;
        }

        double[] differencing = [1];
        for (int i = 0; i < differences; i++)
        {
            differencing = Polynomials.Multiply(differencing, [1, -1]);
        }

        return Polynomials.Divide(effect, differencing, effect.Length);
    }

    /// <summary>Raises the recursion until it predicts from all the differences before a period.</summary>
    private void RaiseOrderFor(int period)
    {
        while (recursion.Order < period - differences)
        {
            recursion.Raise();
        }
    }

    /// <summary>The filter of the levels up to a period: that of the differences, times the differencing.</summary>
    private ReadOnlySpan<double> FilterAt(int period)
    {
        RaiseOrderFor(period);
        if (differences == 0)
        {
            return recursion.Filter;
        }

        Span<double> filter = levelFilter.AsSpan(0, period + 1);
        filter.Clear();
        double binomial = 1;
        for (int lag = 0; lag <= differences; lag++)
        {
            Vectors.AddScaled(filter[(differences - lag)..], recursion.Filter, binomial);
            binomial *= (double)(lag - differences) / (lag + 1);
        }

        return filter;
    }

    /// <summary>Sets the filter's weight on each missing value so far.</summary>
    private void SetLoadings(ReadOnlySpan<double> filter, double[] loadings)
    {
        for (int i = 0; i < missingPeriods.Count; i++)
        {
            loadings[i] = filter[missingPeriods[i]];
        }
    }

    /// <summary>
    /// The variance l' P l that the missing values so far add to a prediction, for their loadings l and covariance P.
    /// It leaves P l in <paramref name="crossCovariances"/>.
    /// </summary>
    private double VarianceFromMissing(ReadOnlySpan<double> filter, double[] loadings, double[] crossCovariances)
    {
        int count = missingPeriods.Count;
        SetLoadings(filter, loadings);
        for (int i = 0; i < count; i++)
        {
            crossCovariances[i] = Vectors.Dot(missingCovariance[i], loadings.AsSpan(0, count));
        }

        return Vectors.Dot(crossCovariances.AsSpan(0, count), loadings);
    }

    /// <summary>
    /// Replaces a missing value by its prediction, and gives it a row and a column of the covariance.
    /// </summary>
    private void AddMissing(int period, ReadOnlySpan<double> filter, double[] crossCovariances, double variance)
    {
        foreach (double[] column in columns)
        {
            column[period] = Predict(filter, column);
        }

        int added = missingPeriods.Count;
        var row = new double[missingCount];
        for (int i = 0; i < added; i++)
        {
            row[i] = -crossCovariances[i];
            missingCovariance[i][added] = row[i];
        }

        row[added] = variance;
        missingCovariance.Add(row);
        missingPeriods.Add(period);
    }

    /// <summary>
    /// Updates the estimates of the missing values, and their covariance, with one period's innovations.
    /// </summary>
    private void ReviseMissing(double[] innovations, double[] crossCovariances, double variance)
    {
        for (int i = 0; i < missingPeriods.Count; i++)
        {
            double gain = crossCovariances[i] / variance;
            Vectors.AddScaled(missingCovariance[i], crossCovariances.AsSpan(0, missingPeriods.Count), -gain);
            for (int c = 0; c < columns.Length; c++)
            {
                columns[c][missingPeriods[i]] -= gain * innovations[c];
            }
        }
    }
}
