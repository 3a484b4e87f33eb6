using Backshift.Numerics;

namespace Backshift.Processes;

/// <summary>The exact autocovariances of an ARMA process with unit shocks, for (1 - ar1 L - ...) y = (1 + ma1 L + ...) e.</summary>
internal static class ArmaAutocovariances
{
    /// <summary>The autocovariances at lags 0 to <paramref name="count"/> - 1; all NaN where the AR part is not stationary.</summary>
    public static double[] Compute(ReadOnlySpan<double> ar, ReadOnlySpan<double> ma, int count)
    {
        double[] partials = ar.ToArray();
        if (!Polynomials.ToPartials(partials))
        {
            return Vectors.Filled(count, double.NaN);
        }

        // The process is the MA filter applied to the pure autoregression, so its autocovariances are the convolution of theirs.
        double[] pure = Autoregression(ar, partials, count + ma.Length), theta = Polynomials.Factor(ma, 1), result = new double[count];
        for (int j = 0; j < theta.Length; j++)
        {
            double weight = Vectors.Dot(theta, theta.AsSpan(j));
            for (int k = 0; weight != 0 && k < count; k++)
            {
                result[k] += weight * (j == 0 ? pure[k] : pure[k + j] + pure[Math.Abs(k - j)]);
            }
        }

        return result;
    }

    /// <summary>Runs the Levinson recursion upwards from the partial autocorrelations, which needs no linear system, and then the Yule-Walker recursion.</summary>
    private static double[] Autoregression(ReadOnlySpan<double> ar, double[] partials, int count)
    {
        double[] result = new double[Math.Max(1, count)];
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
