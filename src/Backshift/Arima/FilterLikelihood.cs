using Backshift.Numerics;
using Backshift.StateSpace;

namespace Backshift.Arima;

/// <summary>The concentrated likelihood by the general Kalman filter with an exact diffuse start, on undifferenced columns whose last, the response, has holes.</summary>
internal sealed class FilterLikelihood(ArmaStructure largest, int[] differences, double[][] columns) : ConcentratedLikelihood(largest, 1, columns.Length)
{
    /// <summary>Each column's standardised innovations, without holes and diffuse periods, and the sum of their log-variances. Null where the AR part is not stationary.</summary>
    public static (double[][] Columns, double LogDeterminant)? Whiten(
        ArimaDynamics dynamics,
        double[][] columns,
        CancellationToken cancellation
    )
    {
        int m = columns.Length, count = 0;
        if (dynamics.Start(m) is not { } start)
        {
            return null;
        }

        var filter = new KalmanRecursion(dynamics.System(), start);
        double[][] whitened = Array.ConvertAll(columns, column => new double[column.Length]);
        double[] values = new double[m], innovations = new double[m];
        double logDeterminant = 0;
        for (int t = 0; t < columns[0].Length; t++)
        {
            cancellation.ThrowIfCancellationRequested();

            // The filter looks for a hole in its first column.
            for (int c = 0; c < m; c++)
            {
                values[c] = columns[m - 1 - c][t];
            }

            double variance = filter.Step(values, innovations);
            if (double.IsFinite(variance))
            {
                logDeterminant += Math.Log(variance);
                for (int c = 0; c < m; c++)
                {
                    whitened[m - 1 - c][count] = innovations[c] / Math.Sqrt(variance);
                }

                count++;
            }
        }

        return (Array.ConvertAll(whitened, column => column[..count]), logDeterminant);
    }

    public override void Evaluate(ArmaStructure structure)
    {
        var dynamics = new ArimaDynamics(structure, Points[..structure.Count], differences);
        Array.Fill(Results, double.NaN);
        if (Whiten(dynamics, columns, Cancellation) is not var (whitened, logDeterminant) || Matrices.Cholesky(Matrices.CrossProducts(whitened), 0) is not { } lower)
        {
            return;
        }

        double[] partials = Vectors.Scaled(dynamics.Ar.AsSpan(1), -1);
        Results[0] = logDeterminant;
        Results[1] = Polynomials.ToPartials(partials) ? partials.Aggregate(1.0, (variance, partial) => variance / (1 - (partial * partial))) : double.NaN;
        for (int i = 0; i < ColumnCount; i++)
        {
            for (int j = 0; j <= i; j++)
            {
                Results[2 + (i * ColumnCount) + j] = i == j ? lower[i, i] * lower[i, i] : lower[i, j] / lower[j, j];
            }
        }
    }
}
