using System.Numerics;
using Backshift.Numerics;

namespace Backshift.Processes;

/// <summary>
/// Goes between a lag polynomial and its inverse roots, with the care that seasonal factors and repeated unit roots
/// need.
/// </summary>
internal static class RootFinding
{
    /// <summary>
    /// How far apart two computed roots may lie and be the same: a double root is found only to about eight digits.
    /// </summary>
    public const double SameRoot = 1e-6;

    private const int MostRoots = 500;

    /// <summary>A root that was put on the unit circle has a modulus this near to 1.</summary>
    private const double OnCircle = 1e-13;

    /// <summary>A computed root this near to the unit circle may be a repeated root that lies on it.</summary>
    private const double NearCircle = 1e-4;

    /// <summary>
    /// The rounding of a polynomial's value, for each coefficient and as a share of their total size.
    /// </summary>
    private const double ValueRounding = 4e-15;

    /// <summary>The rounding of a product's coefficients, for each of them and as a share of the largest.</summary>
    private const double CoefficientRounding = 1e-15;

    /// <summary>Added to the distance between two roots, so that a repeated one has a finite logarithm.</summary>
    private const double LeastDistance = 1e-3;

    public static bool IsUnit(Complex root) => Math.Abs(root.Magnitude - 1) < OnCircle;

    /// <summary>The value at a point, by Horner's rule.</summary>
    public static Complex Evaluate(double[] polynomial, Complex z)
    {
        Complex sum = 0;
        for (int i = polynomial.Length - 1; i >= 0; i--)
        {
            sum = (sum * z) + polynomial[i];
        }

        return sum;
    }

    /// <summary>Whether the value at a point of the unit circle is no more than rounding.</summary>
    public static bool VanishesAt(double[] polynomial, Complex z)
    {
        double rounding = ValueRounding * polynomial.Length * polynomial.Sum(Math.Abs);
        return Evaluate(polynomial, z).Magnitude <= rounding;
    }

    /// <summary>The inverse roots, in no order.</summary>
    public static Complex[] InverseRoots(double[] polynomial)
    {
        // A polynomial in L^s is solved in that power, and each solution then gives s roots.
        int period = Period(polynomial);
        if (period > 1)
        {
            double[] inPower = [.. polynomial.Where((_, lag) => lag % period == 0)];
            return [.. InverseRoots(inPower).SelectMany(root => NthRoots(root, period))];
        }

        // A root of multiplicity m comes out of an eigenvalue routine with only 1/m of the digits, so differences are
        // divided out first.
        List<Complex> roots = [];
        double[] rest = polynomial;
        foreach (int unitRoot in (int[])[1, -1])
        {
            while (rest.Length > 1 && VanishesAt(rest, unitRoot))
            {
                rest = Polynomials.Divide(rest, [1, -unitRoot], rest.Length - 1);
                roots.Add(unitRoot);
            }
        }

        Limits.Check("The number of roots of one factor of a lag polynomial", rest.Length - 1, 0, MostRoots);
        return [.. roots, .. Polynomials.InverseRoots(rest).Select(root => SnapToCircle(root, rest))];
    }

    /// <summary>The product of (1 - r L) over the inverse roots r.</summary>
    public static double[] Expand(Complex[] inverseRoots) =>
        Cleaned(Polynomials.FromInverseRoots(InLejaOrder(inverseRoots)));

    /// <summary>
    /// The coefficients with zero in place of those that are only rounding, so that a seasonal polynomial stays sparse.
    /// The ends are never zero.
    /// </summary>
    public static double[] Cleaned(double[] polynomial)
    {
        double rounding = CoefficientRounding * polynomial.Length * Vectors.Largest(polynomial);
        double[] cleaned = [.. polynomial];
        for (int lag = 1; lag < cleaned.Length - 1; lag++)
        {
            if (Math.Abs(cleaned[lag]) < rounding)
            {
                cleaned[lag] = 0;
            }
        }

        return cleaned;
    }

    /// <summary>The greatest common divisor of the lags that have a coefficient; zero for a constant.</summary>
    private static int Period(double[] polynomial)
    {
        int period = 0;
        for (int lag = 1; lag < polynomial.Length; lag++)
        {
            if (polynomial[lag] != 0)
            {
                period = (int)BigInteger.GreatestCommonDivisor(period, lag);
            }
        }

        return period;
    }

    private static IEnumerable<Complex> NthRoots(Complex z, int n)
    {
        double modulus = Math.Pow(z.Magnitude, 1.0 / n);
        for (int k = 0; k < n; k++)
        {
            (double sine, double cosine) = double.SinCosPi(((z.Phase / Math.PI) + (2 * k)) / n);

            // Adding zero turns a negative zero into a positive one.
            yield return modulus * new Complex(cosine + 0.0, sine + 0.0);
        }
    }

    /// <summary>
    /// The nearest point of the unit circle if the polynomial vanishes there, or else the root itself.
    /// </summary>
    private static Complex SnapToCircle(Complex root, double[] polynomial)
    {
        Complex onCircle = root / root.Magnitude;
        bool isNear = Math.Abs(root.Magnitude - 1) < NearCircle;
        return isNear && VanishesAt(polynomial, onCircle) ? onCircle : root;
    }

    /// <summary>
    /// Each next root is the farthest from those before. In another order the partial products would grow until they
    /// cancel every digit.
    /// </summary>
    private static Complex[] InLejaOrder(Complex[] roots)
    {
        Complex[] ordered = [.. roots];
        var logDistances = new double[ordered.Length];
        for (int k = 1; k < ordered.Length; k++)
        {
            int farthest = k;
            for (int i = k; i < ordered.Length; i++)
            {
                logDistances[i] += Math.Log((ordered[i] - ordered[k - 1]).Magnitude + LeastDistance);
                if (logDistances[i] > logDistances[farthest])
                {
                    farthest = i;
                }
            }

            (ordered[k], ordered[farthest]) = (ordered[farthest], ordered[k]);
            (logDistances[k], logDistances[farthest]) = (logDistances[farthest], logDistances[k]);
        }

        return ordered;
    }
}
