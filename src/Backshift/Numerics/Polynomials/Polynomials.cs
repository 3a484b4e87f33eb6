using System.Numerics;
using MathNet.Numerics;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Double;

namespace Backshift.Numerics;

/// <summary>Polynomials as their coefficients from the constant up.</summary>
internal static class Polynomials
{
    /// <summary>Inverse roots larger than about this are found in other units.</summary>
    private const double VastRoot = 1e6;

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

    /// <summary>
    /// The reciprocals of the roots, largest first, of a polynomial whose constant is not zero. Zero leading terms give
    /// none; all are infinite where a coefficient is not finite.
    /// </summary>
    public static Complex[] InverseRoots(ReadOnlySpan<double> polynomial)
    {
        int degree = polynomial.LastIndexOfAnyExcept(0.0);
        double[] monic = Vectors.Scaled(polynomial[..(degree + 1)], 1 / polynomial[0]);
        if (!Array.TrueForAll(monic, double.IsFinite))
        {
            return [.. Enumerable.Repeat(new Complex(double.PositiveInfinity, 0), degree)];
        }

        return degree switch
        {
            <= 0 => [],
            1 => [-monic[1]],
            2 => QuadraticRoots(monic[1], monic[2]),
            _ => CompanionEigenvalues(monic),
        };
    }

    /// <summary>The product of (1 - r L) over inverse roots r that come in conjugate pairs.</summary>
    public static double[] FromInverseRoots(ReadOnlySpan<Complex> inverseRoots)
    {
        var product = new Complex[inverseRoots.Length + 1];
        product[0] = 1;
        for (int k = 0; k < inverseRoots.Length; k++)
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
        for (int order = 2; order <= values.Length; order++)
        {
            Levinson.RaiseOrder(values[..order]);
        }
    }

    /// <summary>
    /// Turns AR coefficients into partial autocorrelations in place, by the Levinson recursion run backwards. False,
    /// with the span spoilt, where they are not stationary.
    /// </summary>
    public static bool ToPartials(Span<double> values)
    {
        for (int k = values.Length - 1; k >= 0; k--)
        {
            double partial = values[k];
            double unexplained = 1 - (partial * partial);
            if (!(unexplained > 0))
            {
                return false;
            }

            for (int i = 0, j = k - 1; i <= j; i++, j--)
            {
                double front = values[i];
                double back = values[j];
                values[i] = (front + (partial * back)) / unexplained;
                values[j] = (back + (partial * front)) / unexplained;
            }
        }

        return true;
    }

    /// <summary>The roots of r^2 + b r + c, larger first.</summary>
    private static Complex[] QuadraticRoots(double b, double c)
    {
        double midpoint = -b / 2;
        double discriminant = (midpoint * midpoint) - c;
        double offset = Math.Sqrt(Math.Abs(discriminant));
        if (discriminant < 0)
        {
            return [new(midpoint, offset), new(midpoint, -offset)];
        }

        // The smaller root comes from the product of the two, since a subtraction would cancel its digits.
        double larger = midpoint + Math.CopySign(offset, midpoint);
        return [larger, c / larger];
    }

    /// <summary>
    /// The inverse roots as the eigenvalues of the companion matrix. This is a method of its own so that low orders do
    /// not load Math.NET's linear algebra.
    /// </summary>
    private static Complex[] CompanionEigenvalues(double[] monic)
    {
        int degree = monic.Length - 1;

        // The iteration multiplies entries together, so vast roots are found in units that bring them near 1.
        double rootSize = Enumerable.Range(1, degree).Max(j => Math.Pow(Math.Abs(monic[j]), 1.0 / j));
        int exponent = rootSize > VastRoot ? Math.ILogB(rootSize) : 0;
        double unit = Math.ScaleB(1, exponent);
        var companion = new DenseMatrix(degree);
        for (int j = 0; j < degree; j++)
        {
            companion[0, j] = -Math.ScaleB(monic[j + 1], -exponent * (j + 1));
            if (j > 0)
            {
                companion[j, j - 1] = 1;
            }
        }

        try
        {
            IEnumerable<Complex> roots = companion.Evd(Symmetricity.Asymmetric).EigenValues.Select(z => z * unit);
            return [.. roots.OrderByDescending(z => z.Magnitude).ThenByDescending(z => z.Imaginary)];
        }
        catch (NonConvergenceException error)
        {
            throw new EstimationException(
                Invariant($"The roots of a lag polynomial of degree {degree} could not be found. Try a smaller model."),
                error
            );
        }
    }
}
