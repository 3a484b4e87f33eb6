namespace Backshift.StateSpace;

/// <summary>
/// Runs a response and its regressors through one Kalman filter. Least squares on their standardised innovations is
/// generalised least squares on the data (Harvey 1989).
/// </summary>
internal static class KalmanWhitener
{
    /// <summary>From this many regressors on, vectors across them do better than vectors along each state.</summary>
    private const int ManyRegressors = 8;

    /// <summary>A shorter sample takes no time either way.</summary>
    private const int LongSample = 1000;

    /// <summary>Whitens the columns. Null where an observation has no variance, or the filter overflows.</summary>
    /// <param name="system">The system that the regression's errors follow.</param>
    /// <param name="start">The first state. Its mean belongs to the response; the regressors start at zero.</param>
    /// <param name="columns">The response, in which NaN is a missing value, and then the regressors.</param>
    /// <param name="cancellation">Stops the filter.</param>
    public static Whitened? Whiten(
        SystemMatrices system,
        KalmanState start,
        double[][] columns,
        CancellationToken cancellation
    )
    {
        bool isLarge = columns.Length > ManyRegressors && columns[0].Length >= LongSample;
        RegressorStates? regressors = isLarge ? new(system, columns.Length - 1) : null;
        double[][] means = StartingMeans(start.Means[0], isLarge ? 1 : columns.Length);
        var filter = new KalmanRecursion(system, start.WithMeans(means));
        var whitened = Whitened.Empty(columns.Length, columns[0].Length);
        var values = new double[columns.Length];
        var innovations = new double[columns.Length];
        for (int t = 0; t < columns[0].Length; t++)
        {
            cancellation.ThrowIfCancellationRequested();
            for (int column = 0; column < columns.Length; column++)
            {
                values[column] = columns[column][t];
            }

            bool isMissingOrDiffuse = double.IsNaN(values[0]) || filter.DiffuseVariance != 0;
            double variance = filter.Step(values, innovations);
            regressors?.Step(double.IsNaN(values[0]) ? [] : values.AsSpan(1), filter.Gain, innovations.AsSpan(1));
            if (isMissingOrDiffuse)
            {
                continue;
            }

            bool isUsable = variance > 0 && double.IsFinite(variance + innovations[0]);
            if (!isUsable)
            {
                return null;
            }

            whitened.Set(t, innovations, variance);
        }

        return whitened;
    }

    private static double[][] StartingMeans(double[] responseMean, int columns)
    {
        var means = new double[columns][];
        means[0] = responseMean;
        for (int column = 1; column < columns; column++)
        {
            means[column] = new double[responseMean.Length];
        }

        return means;
    }
}
