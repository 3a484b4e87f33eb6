using Backshift.Diagnostics;
using Backshift.Numerics;
using Backshift.Processes;

namespace Backshift.Arima;

/// <summary>
/// Estimators in closed form, for a series whose mean has been taken out. Each gives the ARMA coefficients and the
/// innovation variance.
/// </summary>
internal static class MomentEstimators
{
    /// <summary>Solves gamma(k) = ar1 gamma(k - 1) + ... + arp gamma(k - p) in the sample autocovariances.</summary>
    public static (double[] Ar, double Variance) YuleWalker(double[] values, int order) =>
        Levinson.YuleWalker(Autocovariances(values, order));

    /// <summary>
    /// Burg's estimator. Each partial autocorrelation in turn minimises the squares of the forward and backward
    /// prediction errors f and b together, which makes it 2 f'b / (f'f + b'b).
    /// </summary>
    public static (double[] Ar, double Variance) Burg(double[] values, int order)
    {
        double[] forward = values;
        double[] backward = values;
        var partials = new double[order];
        double variance = Vectors.Dot(values, values) / values.Length;
        for (int k = 0; k < order && variance > 0; k++)
        {
            double[] later = forward[1..];
            double[] earlier = backward[..^1];
            double squares = Vectors.Dot(later, later) + Vectors.Dot(earlier, earlier);
            double partial = 2 * Vectors.Dot(later, earlier) / squares;

            forward = LinearCombination.Residuals(later, [earlier], [partial]);
            backward = LinearCombination.Residuals(earlier, [later], [partial]);
            partials[k] = partial;
            variance *= 1 - (partial * partial);
        }

        Polynomials.FromPartials(partials);
        return (partials, variance);
    }

    /// <summary>
    /// The model whose autocovariances at lags 0 to p + q are the sample's. The AR part solves the Yule-Walker
    /// equations past lag q, which the MA part does not enter. The MA part factorises the autocovariances of the series
    /// filtered by that AR part.
    /// </summary>
    public static (double[] Arma, double Variance) Moments(double[] values, int p, int q)
    {
        double[] sample = Autocovariances(values, p + q);
        double[] ar = SolveLaterEquations(sample, p, q);
        double[] filtered = FilteredAutocovariances(sample, Polynomials.Factor(ar, sign: -1), q);

        // An MA(1) cannot have an autocorrelation past one half, and then gets the nearest, at plus or minus 1.
        if (q == 1 && Math.Abs(filtered[1]) >= filtered[0] / 2)
        {
            return ([.. ar, Math.Sign(filtered[1])], filtered[0] / 2);
        }

        if (MaFactorization.Of(filtered) is not { } factor)
        {
            throw new EstimationException(
                "No moving average of this order has the sample's autocorrelations. Use css or ml."
            );
        }

        // The factor is the MA polynomial times the shocks' standard deviation.
        double deviation = factor[0];
        double[] ma = Vectors.Scaled(factor.AsSpan(1), 1 / deviation);
        return ([.. ar, .. ma], deviation * deviation);
    }

    /// <summary>The sums of lagged products over n, with no centring.</summary>
    private static double[] Autocovariances(double[] values, int lags) =>
        Vectors.Scaled(Autocorrelations.LaggedProducts(values, lags), 1.0 / values.Length);

    /// <summary>The AR coefficients that satisfy the Yule-Walker equations at lags q + 1 to q + p.</summary>
    private static double[] SolveLaterEquations(double[] gamma, int p, int q)
    {
        var columns = new double[p][];
        for (int lag = 1; lag <= p; lag++)
        {
            columns[lag - 1] = [.. Enumerable.Range(q + 1, p).Select(k => gamma[Math.Abs(k - lag)])];
        }

        var solution = LeastSquares.Fit(columns, gamma.AsSpan(q + 1));
        if (solution.Collinear.Count > 0 || !Polynomials.ToPartials([.. solution.Coefficients]))
        {
            throw new EstimationException("No stationary model has the sample's autocorrelations. Use css or ml.");
        }

        return solution.Coefficients;
    }

    /// <summary>The autocovariances of c(L) y at lags 0 to q: the sum of c[i] c[j] gamma(k + i - j).</summary>
    private static double[] FilteredAutocovariances(double[] gamma, double[] filter, int q)
    {
        var filtered = new double[q + 1];
        for (int k = 0; k <= q; k++)
        {
            for (int i = 0; i < filter.Length; i++)
            {
                for (int j = 0; j < filter.Length; j++)
                {
                    filtered[k] += filter[i] * filter[j] * gamma[Math.Abs(k + i - j)];
                }
            }
        }

        return filtered;
    }
}
