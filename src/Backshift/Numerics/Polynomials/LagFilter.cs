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
        if (!polynomial.AsSpan(1).ContainsAnyExcept(0.0))
        {
            return values;
        }

        // Each value waits for the one before, so that one stays in a register, and its term comes last.
        ReadOnlySpan<int> laterLags = LaterLags(polynomial);
        double atLagOne = polynomial[1];
        double previous = first > 0 && first <= values.Length ? values[first - 1] : 0;
        for (int t = first; t < values.Length; t++)
        {
            double value = values[t];
            foreach (int lag in laterLags)
            {
                if (lag <= t)
                {
                    value -= polynomial[lag] * values[t - lag];
                }
            }

            if (atLagOne != 0)
            {
                value -= atLagOne * previous;
            }

            previous = Math.Abs(value) < Negligible ? 0 : value;
            values[t] = previous;
        }

        return values;
    }

    /// <summary>c(1/L) x(t), the transpose of <see cref="Apply"/>; values after the series count as zero.</summary>
    public static double[] ApplyBackward(ReadOnlySpan<double> polynomial, ReadOnlySpan<double> values)
    {
        var result = new double[values.Length];
        ApplyBackward(polynomial, values, result);
        return result;
    }

    /// <summary>The same into a span as long as the values.</summary>
    public static void ApplyBackward(ReadOnlySpan<double> polynomial, ReadOnlySpan<double> values, Span<double> result)
    {
        result.Clear();
        for (int lead = 0; lead < Math.Min(polynomial.Length, values.Length); lead++)
        {
            if (polynomial[lead] != 0)
            {
                Vectors.AddScaled(result, values[lead..], polynomial[lead]);
            }
        }
    }

    /// <summary>Solves c(1/L) y(t) = x(t), the transpose of <see cref="Solve"/>, in a new array.</summary>
    public static double[] SolveBackward(double[] polynomial, double[] values)
    {
        double[] reversed = [.. values];
        Array.Reverse(reversed);
        Array.Reverse(Solve(polynomial, reversed));
        return reversed;
    }

    /// <summary><paramref name="factor"/> times x(t - lag), with zeros first.</summary>
    public static double[] Shift(ReadOnlySpan<double> values, int lag, double factor = 1)
    {
        var result = new double[values.Length];
        Vectors.AddScaled(result.AsSpan(Math.Min(lag, result.Length)), values, factor);
        return result;
    }

    /// <summary>The lags after the first that have a coefficient. A simulation asks for them once a path.</summary>
    private static ReadOnlySpan<int> LaterLags(double[] polynomial)
    {
        var lags = new int[polynomial.Length];
        int count = 0;
        for (int lag = 2; lag < polynomial.Length; lag++)
        {
            if (polynomial[lag] != 0)
            {
                lags[count++] = lag;
            }
        }

        return lags.AsSpan(0, count);
    }
}
