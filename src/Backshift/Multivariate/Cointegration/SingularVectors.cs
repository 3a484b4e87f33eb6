using Backshift.Numerics;

namespace Backshift.Multivariate;

/// <summary>
/// The singular values and right singular vectors of a small matrix, by the one-sided Jacobi method: pairs of rows are
/// rotated until all are orthogonal. Small singular values keep their digits beside large ones.
/// </summary>
internal static class SingularVectors
{
    /// <summary>Two rows count as orthogonal where the cosine of their angle is below this.</summary>
    private const double Tolerance = 1e-15;

    /// <summary>
    /// Convergence is quadratic, and takes under ten sweeps. This ends one that rounding keeps going.
    /// </summary>
    private const int MostSweeps = 30;

    /// <summary>Replaces the rows with the vectors, and returns the squared values, largest first.</summary>
    public static double[] Decompose(double[][] rows)
    {
        int sweeps = 1;
        while (Sweep(rows) && sweeps < MostSweeps)
        {
            sweeps++;
        }

        double[] squares = Array.ConvertAll(rows, row => Vectors.Dot(row, row));
        for (int i = 0; i < rows.Length; i++)
        {
            if (squares[i] > 0)
            {
                rows[i] = Vectors.Scaled(rows[i], 1 / Math.Sqrt(squares[i]));
            }
        }

        Array.Sort(squares, rows);
        Array.Reverse(squares);
        Array.Reverse(rows);
        return squares;
    }

    /// <summary>Rotates each pair once, and says whether any needed it.</summary>
    private static bool Sweep(double[][] rows)
    {
        bool hasRotated = false;
        for (int i = 0; i < rows.Length; i++)
        {
            for (int j = 0; j < i; j++)
            {
                hasRotated |= Rotate(rows[j], rows[i]);
            }
        }

        return hasRotated;
    }

    private static bool Rotate(double[] first, double[] second)
    {
        double firstSquares = Vectors.Dot(first, first);
        double secondSquares = Vectors.Dot(second, second);
        double product = Vectors.Dot(first, second);
        if (!(Math.Abs(product) > Tolerance * Math.Sqrt(firstSquares * secondSquares)))
        {
            return false;
        }

        // The tangent is the smaller root of t^2 + 2 t cot(2 angle) = 1.
        double cotangent = (secondSquares - firstSquares) / (2 * product);
        double tangent = Math.CopySign(1, cotangent) / (Math.Abs(cotangent) + Math.Sqrt(1 + (cotangent * cotangent)));
        double cosine = 1 / Math.Sqrt(1 + (tangent * tangent));
        double sine = cosine * tangent;
        for (int k = 0; k < first.Length; k++)
        {
            double rotated = (cosine * first[k]) - (sine * second[k]);
            second[k] = (sine * first[k]) + (cosine * second[k]);
            first[k] = rotated;
        }

        return true;
    }
}
