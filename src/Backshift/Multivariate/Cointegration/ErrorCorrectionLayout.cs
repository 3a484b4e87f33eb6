namespace Backshift.Multivariate;

/// <summary>
/// The order of the columns of a vector autoregression in error-correction form,
/// diff y(t) = B x(t) + G1 diff y(t-1) + ... + G(p-1) diff y(t-p+1) + Pi y(t-1) + u(t): the right side as it is written
/// here, and then the left. The coefficients of an equation are in the same order.
/// </summary>
/// <param name="Width">The number of series, K.</param>
/// <param name="Lags">The order p in levels.</param>
/// <param name="ExogenousCount">The number of columns of x, the constant included.</param>
internal sealed record ErrorCorrectionLayout(int Width, int Lags, int ExogenousCount)
{
    /// <summary>The place of the first of the lagged levels.</summary>
    public int FirstLevel => ExogenousCount + (Width * (Lags - 1));

    public int RegressorCount => FirstLevel + Width;

    public static ErrorCorrectionLayout Of(VarSample sample) => new(sample.Width, sample.Lags, sample.Exogenous.Length);

    /// <summary>The place of a series' difference at a lag from 1 to p - 1.</summary>
    public int Difference(int series, int lag) => ExogenousCount + ((lag - 1) * Width) + series;

    /// <summary>The columns of a sample, in new arrays.</summary>
    public double[][] Columns(VarSample sample)
    {
        var columns = new double[RegressorCount + Width][];
        for (int j = 0; j < columns.Length; j++)
        {
            columns[j] = j < ExogenousCount ? [.. sample.Exogenous[j]] : new double[sample.Count];
        }

        Fill(columns, sample.Series);
        return columns;
    }

    /// <summary>
    /// Writes every column but the exogenous ones, from series that start with p values for the lags.
    /// </summary>
    public void Fill(double[][] columns, double[][] series)
    {
        for (int i = 0; i < Width; i++)
        {
            double[] values = series[i];
            values.AsSpan(Lags - 1, values.Length - Lags).CopyTo(columns[FirstLevel + i]);
            for (int lag = 0; lag < Lags; lag++)
            {
                double[] changes = columns[lag == 0 ? RegressorCount + i : Difference(i, lag)];
                int start = Lags - lag;
                for (int t = 0; t < changes.Length; t++)
                {
                    changes[t] = values[start + t] - values[start + t - 1];
                }
            }
        }
    }

    /// <summary>The same model in levels: A1 = I + Pi + G1, Aj = Gj - G(j-1), and Ap = -G(p-1).</summary>
    /// <param name="equations">The coefficients of each equation.</param>
    /// <param name="covariance">The covariance of u.</param>
    public VarSystem InLevels(double[][] equations, double[,] covariance)
    {
        var lagMatrices = new double[Lags][,];
        for (int lag = 0; lag < Lags; lag++)
        {
            lagMatrices[lag] = new double[Width, Width];
        }

        var exogenous = new double[Width, ExogenousCount];
        for (int i = 0; i < Width; i++)
        {
            double[] equation = equations[i];
            for (int j = 0; j < ExogenousCount; j++)
            {
                exogenous[i, j] = equation[j];
            }

            lagMatrices[0][i, i] = 1;
            for (int j = 0; j < Width; j++)
            {
                lagMatrices[0][i, j] += equation[FirstLevel + j];
                for (int lag = 1; lag < Lags; lag++)
                {
                    double coefficient = equation[Difference(j, lag)];
                    lagMatrices[lag - 1][i, j] += coefficient;
                    lagMatrices[lag][i, j] -= coefficient;
                }
            }
        }

        return new VarSystem(lagMatrices, exogenous, covariance);
    }
}
