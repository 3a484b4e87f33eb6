using Backshift.Diagnostics;
using Backshift.Numerics;

namespace Backshift.Arima;

/// <summary>Estimators in closed form, for a series whose mean has been taken out. Each gives the ARMA coefficients and the innovation variance.</summary>
internal static class MomentEstimators
{
    /// <summary>Solves the Yule-Walker equations in the sample autocovariances, which divide by n, by the Levinson recursion.</summary>
    public static (double[] Ar, double Variance) YuleWalker(double[] values, int order)
    {
        double[] autocovariances = Autocovariances(values, order), polynomial = new double[order + 1];
        double variance = autocovariances[0];
        polynomial[0] = 1;
        for (int k = 1; k <= order && variance > 0; k++)
        {
            double sum = 0;
            for (int j = 0; j < k; j++)
            {
                sum += polynomial[j] * autocovariances[k - j];
            }

            double partial = sum / variance;
            Vectors.AddScaled(polynomial, [.. polynomial[..(k + 1)].Reverse()], -partial);
            variance *= 1 - (partial * partial);
        }

        return (Vectors.Scaled(polynomial.AsSpan(1), -1), variance);
    }

    /// <summary>Burg's estimator: each partial autocorrelation in turn minimises the squares of the forward and backward prediction errors together.</summary>
    public static (double[] Ar, double Variance) Burg(double[] values, int order)
    {
        double[] forward = values, backward = values, partials = new double[order];
        double variance = Vectors.Dot(values, values) / values.Length;
        for (int k = 0; k < order && variance > 0; k++)
        {
            double[] later = forward[1..], earlier = backward[..^1];
            partials[k] = 2 * Vectors.Dot(later, earlier) / (Vectors.Dot(later, later) + Vectors.Dot(earlier, earlier));
            (forward, backward) = ([.. later], [.. earlier]);
            Vectors.AddScaled(forward, earlier, -partials[k]);
            Vectors.AddScaled(backward, later, -partials[k]);
            variance *= 1 - (partials[k] * partials[k]);
        }

        Polynomials.FromPartials(partials);
        return (partials, variance);
    }

    /// <summary>
    /// The model whose autocovariances at lags 0 to p + q are the sample's. The AR part solves the equations past lag q, which the MA part does not enter.
    /// An MA(1) cannot have an autocorrelation past one half, and then gets the nearest, at plus or minus 1.
    /// </summary>
    public static (double[] Arma, double Variance) Moments(double[] values, int p, int q)
    {
        double[] sample = Autocovariances(values, p + q);
        var equations = LeastSquares.Fit([.. Enumerable.Range(1, p).Select(j => Enumerable.Range(q + 1, p).Select(k => sample[Math.Abs(k - j)]).ToArray())], sample.AsSpan(q + 1));
        if (equations.Collinear.Count > 0 || !Polynomials.ToPartials([.. equations.Coefficients]))
        {
            throw new EstimationException("No stationary model has the sample's autocorrelations. Use css or ml.");
        }

        double[] ar = Polynomials.Factor(equations.Coefficients, -1);
        double[] filtered = [.. Enumerable.Range(0, q + 1).Select(k => ar.SelectMany((left, i) => ar.Select((right, j) => left * right * sample[Math.Abs(k + i - j)])).Sum())];
        if (q == 1 && Math.Abs(filtered[1]) >= filtered[0] / 2)
        {
            return ([.. equations.Coefficients, Math.Sign(filtered[1])], filtered[0] / 2);
        }

        double[] factor = Processes.MaFactorization.Of(filtered) ?? throw new EstimationException("No moving average of this order has the sample's autocorrelations. Use css or ml.");
        return ([.. equations.Coefficients, .. Vectors.Scaled(factor.AsSpan(1), 1 / factor[0])], factor[0] * factor[0]);
    }

    /// <summary>The sums of lagged products over n, with no centring.</summary>
    private static double[] Autocovariances(double[] values, int lags) => Vectors.Scaled(Autocorrelations.LaggedProducts(values, lags), 1.0 / values.Length);
}
