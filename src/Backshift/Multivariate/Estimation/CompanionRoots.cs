using System.Numerics;
using MathNet.Numerics;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Double;

namespace Backshift.Multivariate;

/// <summary>
/// The inverse roots of det(I - A1 z - ... - Ap z^p), which are the eigenvalues of the companion matrix. The process is
/// stationary if all lie inside the unit circle (Lütkepohl 2005, section 2.1).
/// </summary>
internal static class CompanionRoots
{
    /// <summary>All K p of them, the largest first.</summary>
    public static Complex[] Of(VarSystem system)
    {
        try
        {
            return LargestFirst(Companion(system).Evd(Symmetricity.Asymmetric).EigenValues.AsArray());
        }
        catch (NonConvergenceException error)
        {
            throw new EstimationException("The roots of the fit could not be found. Try fewer lags.", error);
        }
    }

    /// <summary>
    /// Sorts in place, and of a conjugate pair puts the upper first. The framework's sorts of complex numbers would be
    /// compiled in every run, which takes longer than finding the roots.
    /// </summary>
    private static Complex[] LargestFirst(Complex[] roots)
    {
        static bool Precedes(Complex a, Complex b) =>
            a.Magnitude > b.Magnitude || (a.Magnitude == b.Magnitude && a.Imaginary > b.Imaginary);
        for (int next = 1; next < roots.Length; next++)
        {
            for (int i = next; i > 0 && Precedes(roots[i], roots[i - 1]); i--)
            {
                (roots[i - 1], roots[i]) = (roots[i], roots[i - 1]);
            }
        }

        return roots;
    }

    /// <summary>Each series is measured in its own shocks, so that its units cost no digits.</summary>
    private static DenseMatrix Companion(VarSystem system)
    {
        int width = system.Width;
        double[] units = [.. Enumerable.Range(0, width).Select(i => Math.Sqrt(system.Covariance[i, i]))];
        var companion = new DenseMatrix(width * system.Lags);
        for (int column = 0; column < companion.ColumnCount; column++)
        {
            (int lag, int series) = Math.DivRem(column, width);
            for (int i = 0; i < width; i++)
            {
                companion[i, column] = system.LagMatrices[lag][i, series] * units[series] / units[i];
            }

            if (column + width < companion.RowCount)
            {
                companion[column + width, column] = 1;
            }
        }

        return companion;
    }
}
