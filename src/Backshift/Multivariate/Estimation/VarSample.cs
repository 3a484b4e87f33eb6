namespace Backshift.Multivariate;

/// <summary>The rows that a vector autoregression is fitted to, as plain columns with no missing value.</summary>
/// <param name="Series">Each series, oldest first. Its first <paramref name="Lags"/> values serve only as lags.</param>
/// <param name="Exogenous">The constant and the exogenous terms, each with a value for every observation.</param>
/// <param name="Lags">The order p of the autoregression in levels, at least 1.</param>
internal sealed record VarSample(double[][] Series, double[][] Exogenous, int Lags)
{
    /// <summary>The number of series, K.</summary>
    public int Width => Series.Length;

    /// <summary>The number of observations, n.</summary>
    public int Count => Series[0].Length - Lags;

    /// <summary>A series at each observation, <paramref name="lag"/> periods earlier; from 0 to p.</summary>
    public double[] Level(int series, int lag) => Series[series].AsSpan(Lags - lag, Count).ToArray();

    /// <summary>Its first difference at each observation, <paramref name="lag"/> periods earlier; below p.</summary>
    public double[] Difference(int series, int lag)
    {
        double[] changes = Level(series, lag);
        ReadOnlySpan<double> before = Series[series].AsSpan(Lags - lag - 1, Count);
        for (int t = 0; t < changes.Length; t++)
        {
            changes[t] -= before[t];
        }

        return changes;
    }
}
