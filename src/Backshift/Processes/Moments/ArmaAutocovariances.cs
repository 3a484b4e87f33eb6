using Backshift.Numerics;

namespace Backshift.Processes;

/// <summary>
/// The exact autocovariances of an ARMA process with unit shocks, for (1 - ar1 L - ...) y = (1 + ma1 L + ...) e.
/// </summary>
internal static class ArmaAutocovariances
{
    /// <summary>
    /// The autocovariances at lags 0 to <paramref name="count"/> - 1; all NaN where the AR part is not stationary.
    /// </summary>
    public static double[] Compute(ReadOnlySpan<double> ar, ReadOnlySpan<double> ma, int count)
    {
        double[] partials = ar.ToArray();
        if (!Polynomials.ToPartials(partials))
        {
            return Vectors.Filled(count, double.NaN);
        }

        // The process is the MA filter applied to the pure autoregression, so its autocovariances are the convolution
        // of theirs.
        double[] pure = OfAutoregression(ar, partials, count + ma.Length);
        double[] theta = Polynomials.Factor(ma, sign: 1);
        var result = new double[count];
        for (int j = 0; j < theta.Length; j++)
        {
            double maAutocovariance = Vectors.Dot(theta, theta.AsSpan(j));
            if (maAutocovariance == 0)
            {
                continue;
            }

            for (int lag = 0; lag < count; lag++)
            {
                double bothSides = j == 0 ? pure[lag] : pure[lag + j] + pure[Math.Abs(lag - j)];
                result[lag] += maAutocovariance * bothSides;
            }
        }

        return result;
    }

    /// <summary>
    /// Runs the Levinson recursion upwards from the partial autocorrelations, which needs no linear system, and then
    /// the Yule-Walker recursion.
    /// </summary>
    private static double[] OfAutoregression(ReadOnlySpan<double> ar, double[] partials, int count)
    {
        // The variance is 1 over the product of (1 - partial^2).
        var result = new double[Math.Max(1, count)];
        result[0] = 1;
        foreach (double partial in partials)
        {
            result[0] /= (1 - partial) * (1 + partial);
        }

        for (int k = 1; k < count; k++)
        {
            ReadOnlySpan<double> coefficients = ar;
            if (k < ar.Length)
            {
                Levinson.RaiseOrder(partials.AsSpan(0, k));
                coefficients = partials.AsSpan(0, k);
            }

            for (int i = 0; i < coefficients.Length; i++)
            {
                result[k] += coefficients[i] * result[k - 1 - i];
            }
        }

        return result;
    }
}
