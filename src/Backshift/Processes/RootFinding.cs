using System.Numerics;
using Backshift.Numerics;

namespace Backshift.Processes;

/// <summary>Goes between a lag polynomial and its inverse roots, with the care that seasonal factors and repeated unit roots need.</summary>
internal static class RootFinding
{
    /// <summary>How far apart two computed roots may lie and be the same: a double root is found only to about eight digits.</summary>
    public const double SameRoot = 1e-6;

    private const int MostRoots = 500;

    public static bool IsUnit(Complex root) => Math.Abs(root.Magnitude - 1) < 1e-13;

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
    public static bool VanishesAt(double[] polynomial, Complex z) => Evaluate(polynomial, z).Magnitude <= 4e-15 * polynomial.Length * polynomial.Sum(Math.Abs);

    public static Complex[] InverseRoots(double[] polynomial)
    {
        // A polynomial in L^s is solved in that power, and each solution then gives s roots.
        int step = Enumerable.Range(1, polynomial.Length - 1).Where(lag => polynomial[lag] != 0).Aggregate(0, (divisor, lag) => (int)BigInteger.GreatestCommonDivisor(divisor, lag));
        if (step > 1)
        {
            return [.. InverseRoots([.. polynomial.Where((_, lag) => lag % step == 0)]).SelectMany(root => Enumerable.Range(0, step).Select(k =>
            {
                (double sine, double cosine) = double.SinCosPi(((root.Phase / Math.PI) + (2 * k)) / step);
                return Math.Pow(root.Magnitude, 1.0 / step) * new Complex(cosine + 0.0, sine + 0.0);
            }))];
        }

        // A root of multiplicity m comes out of an eigenvalue routine with only 1/m of the digits, so differences are divided out first.
        List<Complex> roots = [];
        foreach (int sign in (int[])[1, -1])
        {
            while (polynomial.Length > 1 && VanishesAt(polynomial, sign))
            {
                polynomial = Polynomials.Divide(polynomial, [1, -sign], polynomial.Length - 1);
                roots.Add(sign);
            }
        }

        Limits.Check("The number of roots of one factor of a lag polynomial", polynomial.Length - 1, 0, MostRoots);
        return [.. roots, .. Polynomials.InverseRoots(polynomial).Select(root => Math.Abs(root.Magnitude - 1) < 1e-4 && VanishesAt(polynomial, root / root.Magnitude) ? root / root.Magnitude : root)];
    }

    /// <summary>The product of (1 - r L), in Leja's order: each next root is the farthest from those before, or the partial products would grow until they cancel every digit.</summary>
    public static double[] Expand(Complex[] inverseRoots)
    {
        Complex[] ordered = [.. inverseRoots];
        var distances = new double[ordered.Length];
        for (int k = 1; k < ordered.Length; k++)
        {
            int farthest = k;
            for (int i = k; i < ordered.Length; i++)
            {
                distances[i] += Math.Log((ordered[i] - ordered[k - 1]).Magnitude + 1e-3);
                farthest = distances[i] > distances[farthest] ? i : farthest;
            }

            (ordered[k], ordered[farthest], distances[k], distances[farthest]) = (ordered[farthest], ordered[k], distances[farthest], distances[k]);
        }

        return Cleaned(Polynomials.FromInverseRoots(ordered));
    }

    /// <summary>The coefficients with zero in place of those that are only rounding, so that a seasonal polynomial stays sparse. The ends are never zero.</summary>
    public static double[] Cleaned(double[] polynomial)
    {
        double noise = 1e-15 * polynomial.Length * Vectors.Largest(polynomial);
        return [.. polynomial.Select((value, lag) => lag > 0 && lag < polynomial.Length - 1 && Math.Abs(value) < noise ? 0 : value)];
    }
}
