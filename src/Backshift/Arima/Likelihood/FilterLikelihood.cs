using Backshift.Numerics;
using Backshift.StateSpace;

namespace Backshift.Arima;

/// <summary>
/// The concentrated likelihood by the general Kalman filter with an exact diffuse start, on one lane. It is for a
/// response with many missing values.
/// </summary>
/// <param name="largest">The structure in which every one to be evaluated is nested.</param>
/// <param name="differences">The lag of each difference.</param>
/// <param name="columns">The regressors and then the response, undifferenced.</param>
internal sealed class FilterLikelihood(ArmaStructure largest, int[] differences, double[][] columns)
    : ConcentratedLikelihood(largest, width: 1, columns.Length)
{
    /// <summary>
    /// The standardised innovations of the regressors and then the response, without missing and diffuse periods, and
    /// the sum of their log-variances. Null where the AR part is not stationary, or the filter overflows.
    /// </summary>
    public static (double[][] Columns, double LogDeterminant)? Whiten(
        ArimaDynamics dynamics,
        double[][] columns,
        CancellationToken cancellation
    )
    {
        if (dynamics.Start() is not { } start)
        {
            return null;
        }

        double[][] responseFirst = [columns[^1], .. columns[..^1]];
        if (KalmanWhitener.Whiten(dynamics.System(), start, responseFirst, cancellation) is not { } whitened)
        {
            return null;
        }

        double[][] counted = whitened.CountedColumns();
        return ([.. counted[1..], counted[0]], whitened.LogDeterminant);
    }

    public override void Evaluate(ArmaStructure structure, int lanes)
    {
        Array.Fill(Results, double.NaN);
        var dynamics = new ArimaDynamics(structure, Points[..structure.Count], differences);
        if (Whiten(dynamics, columns, Cancellation) is not { } whitened)
        {
            return;
        }

        if (Matrices.Cholesky(Matrices.CrossProducts(whitened.Columns), tolerance: 0) is not { } lower)
        {
            return;
        }

        Results[DeterminantFactorSlot] = 1;
        Results[LogDeterminantSlot] = whitened.LogDeterminant;
        Results[ConditioningSlot] = ArVariance(dynamics.Ar);

        // The Cholesky factor is L times the square root of D.
        for (int i = 0; i < ColumnCount; i++)
        {
            Results[FactorSlot(i, i)] = lower[i, i] * lower[i, i];
            for (int j = 0; j < i; j++)
            {
                Results[FactorSlot(i, j)] = lower[i, j] / lower[j, j];
            }
        }
    }

    /// <summary>The variance of an autoregression under unit shocks; NaN where it is not stationary.</summary>
    private static double ArVariance(double[] polynomial)
    {
        double[] partials = Vectors.Scaled(polynomial.AsSpan(1), -1);
        if (!Polynomials.ToPartials(partials))
        {
            return double.NaN;
        }

        double variance = 1;
        foreach (double partial in partials)
        {
            variance /= 1 - (partial * partial);
        }

        return variance;
    }
}
