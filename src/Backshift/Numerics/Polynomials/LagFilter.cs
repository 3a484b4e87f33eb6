namespace Backshift.Numerics;

/// <summary>
/// Lag polynomials applied to series. They pass over zero coefficients, so a seasonal factor costs no more than a plain
/// one.
/// </summary>
internal static class LagFilter
{
    /// <summary>
    /// A tail that dies away is cut to zero below this, or it would linger among the subnormal numbers, which are very
    /// slow.
    /// </summary>
    private const double Negligible = 1e-300;

    /// <summary>c(L) x(t) for t from <paramref name="first"/> on; values before the series count as zero.</summary>
    public static double[] Apply(ReadOnlySpan<double> polynomial, ReadOnlySpan<double> values, int first = 0)
    {
        var result = new double[values.Length - first];
        for (int lag = 0; lag < Math.Min(polynomial.Length, values.Length); lag++)
        {
            if (polynomial[lag] != 0)
            {
                Span<double> target = result.AsSpan(Math.Max(0, lag - first));
                ReadOnlySpan<double> lagged = values[Math.Max(0, first - lag)..];
                Vectors.AddScaled(target, lagged, polynomial[lag]);
            }
        }

        return result;
    }

    /// <summary>
    /// Solves c(L) y(t) = x(t) in place for a polynomial whose constant is 1, and returns the array. The values before
    /// <paramref name="first"/> are taken to be those of y already, and earlier ones are zero.
    /// </summary>
    public static double[] Solve(double[] polynomial, double[] values, int first = 0)
    {
        int[] lags = [.. Enumerable.Range(1, polynomial.Length - 1).Where(lag => polynomial[lag] != 0)];
        if (lags.Length == 0)
        {
            return values;
        }

        for (int t = first; t < values.Length; t++)
        {
            double value = values[t];
            foreach (int lag in lags)
            {
                if (lag <= t)
                {
                    value -= polynomial[lag] * values[t - lag];
                }
            }

            values[t] = Math.Abs(value) < Negligible ? 0 : value;
        }

        return values;
    }

    /// <summary><paramref name="factor"/> times x(t - lag), with zeros first.</summary>
    public static double[] Shift(ReadOnlySpan<double> values, int lag, double factor = 1)
    {
        var result = new double[values.Length];
        Vectors.AddScaled(result.AsSpan(Math.Min(lag, result.Length)), values, factor);
        return result;
    }
}
