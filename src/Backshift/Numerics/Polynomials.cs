using System.Numerics;

namespace Backshift.Numerics;

/// <summary>Polynomials as their coefficients from the constant up.</summary>
internal static class Polynomials
{
    public static double[] Multiply(ReadOnlySpan<double> a, ReadOnlySpan<double> b)
    {
        var product = new double[a.Length + b.Length - 1];
        for (int i = 0; i < a.Length; i++)
        {
            if (a[i] != 0)
            {
                Vectors.AddScaled(product.AsSpan(i), b, a[i]);
            }
        }

        return product;
    }

    /// <summary>1 + sign (c1 L^step + c2 L^(2 step) + ...): the sign is -1 for AR coefficients and +1 for MA.</summary>
    public static double[] Factor(ReadOnlySpan<double> coefficients, int sign, int step = 1)
    {
        var factor = new double[(coefficients.Length * step) + 1];
        factor[0] = 1;
        for (int i = 0; i < coefficients.Length; i++)
        {
            factor[(i + 1) * step] = sign * coefficients[i];
        }

        return factor;
    }

    /// <summary>The first <paramref name="count"/> terms of the power series of a ratio.</summary>
    public static double[] Divide(ReadOnlySpan<double> numerator, ReadOnlySpan<double> denominator, int count)
    {
        var series = new double[count];
        numerator[..Math.Min(count, numerator.Length)].CopyTo(series);
        for (int i = 0; i < count; i++)
        {
            series[i] /= denominator[0];
            Vectors.AddScaled(series.AsSpan(i + 1), denominator[1..], -series[i]);
        }

        return series;
    }

    /// <summary>The reciprocals of the roots, largest first, of a polynomial whose constant is not zero. Zero leading terms give none; all are infinite where a coefficient is not finite.</summary>
    public static Complex[] InverseRoots(ReadOnlySpan<double> polynomial)
    {
        double[] c = Vectors.Scaled(polynomial[..(polynomial.LastIndexOfAnyExcept(0.0) + 1)], 1 / polynomial[0]);
        if (!Array.TrueForAll(c, double.IsFinite))
        {
            return [.. c.Skip(1).Select(_ => new Complex(double.PositiveInfinity, 0))];
        }

        if (c.Length <= 2)
        {
            return c.Length == 2 ? [-c[1]] : [];
        }

        if (c.Length > 3)
        {
            return CompanionEigenvalues(c);
        }

        double half = -c[1] / 2, discriminant = (half * half) - c[2], root = Math.Sqrt(Math.Abs(discriminant));
        double larger = half + Math.CopySign(root, half);
        return discriminant < 0 ? [new(half, root), new(half, -root)] : [larger, c[2] / larger];
    }

    /// <summary>The product of (1 - r L) over inverse roots r that come in conjugate pairs.</summary>
    public static double[] FromInverseRoots(IReadOnlyList<Complex> inverseRoots)
    {
        var product = new Complex[inverseRoots.Count + 1];
        product[0] = 1;
        for (int k = 0; k < inverseRoots.Count; k++)
        {
            for (int i = k + 1; i > 0; i--)
            {
                product[i] -= inverseRoots[k] * product[i - 1];
            }
        }

        return Array.ConvertAll(product, z => z.Real);
    }

    /// <summary>Turns partial autocorrelations into AR coefficients in place, by the Levinson recursion.</summary>
    public static void FromPartials(Span<double> values)
    {
        for (int k = 1; k < values.Length; k++)
        {
            for (int i = 0, j = k - 1; i <= j; i++, j--)
            {
                (values[i], values[j]) = (values[i] - (values[k] * values[j]), values[j] - (values[k] * values[i]));
            }
        }
    }

    /// <summary>Turns AR coefficients into partial autocorrelations in place. False, with the span spoilt, where they are not stationary.</summary>
    public static bool ToPartials(Span<double> values)
    {
        for (int k = values.Length - 1; k >= 0; k--)
        {
            double partial = values[k], rest = 1 - (partial * partial);
            if (!(rest > 0))
            {
                return false;
            }

            for (int i = 0, j = k - 1; i <= j; i++, j--)
            {
                (values[i], values[j]) = ((values[i] + (partial * values[j])) / rest, (values[j] + (partial * values[i])) / rest);
            }
        }

        return true;
    }

    /// <summary>Apart from <see cref="InverseRoots"/>, so that low orders do not load Math.NET's linear algebra.</summary>
    private static Complex[] CompanionEigenvalues(double[] monic)
    {
        int n = monic.Length - 1;

        // The iteration multiplies entries together, so vast roots are found in units that bring them near 1.
        double size = Enumerable.Range(1, n).Max(j => Math.Pow(Math.Abs(monic[j]), 1.0 / j));
        int shift = size > 1e6 ? Math.ILogB(size) : 0;
        var companion = MathNet.Numerics.LinearAlgebra.Double.DenseMatrix.Create(n, n, (i, j) => i == 0 ? -Math.ScaleB(monic[j + 1], -shift * (j + 1)) : i == j + 1 ? 1 : 0);
        try
        {
            return [.. companion.Evd(MathNet.Numerics.LinearAlgebra.Symmetricity.Asymmetric).EigenValues.Select(z => z * Math.ScaleB(1, shift)).OrderByDescending(z => z.Magnitude).ThenByDescending(z => z.Imaginary)];
        }
        catch (MathNet.Numerics.NonConvergenceException error)
        {
            throw new EstimationException(Invariant($"The roots of a lag polynomial of degree {n} could not be found. Try a smaller model."), error);
        }
    }
}
