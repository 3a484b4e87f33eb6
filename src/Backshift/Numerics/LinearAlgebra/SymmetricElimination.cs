using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Backshift.Numerics;

/// <summary>
/// Gaussian elimination in a small symmetric matrix, of which only the upper triangle is kept, with any right-hand
/// sides beside it. It does the arithmetic of Cholesky's method with no roots, and no sum waits for another.
/// </summary>
internal static class SymmetricElimination
{
    /// <summary>Takes a pivot's row out of each row below it.</summary>
    /// <param name="matrix">The rows, one after another.</param>
    /// <param name="width">The length of a row, with its right-hand sides.</param>
    /// <param name="rows">The number of rows.</param>
    /// <param name="pivot">The row whose diagonal entry is the pivot.</param>
    public static void Step(Span<double> matrix, int width, int rows, int pivot)
    {
        ref double start = ref MemoryMarshal.GetReference(matrix[..(rows * width)]);
        double reciprocal = 1 / matrix[(pivot * width) + pivot];
        for (int i = pivot + 1; i < rows; i++)
        {
            // Pairs run back from the row's end. The last may reach one place left of the diagonal, which is not read.
            Vector128<double> multiplier = Vector128.Create(matrix[(pivot * width) + i] * reciprocal);
            nint below = (i - pivot) * width;
            nint diagonal = (pivot * width) + i;
            for (nint k = ((pivot + 1) * width) - 2; k >= diagonal - 1; k -= 2)
            {
                Vector128<double> taken = multiplier * Vector128.LoadUnsafe(ref start, (nuint)k);
                Vector128<double> rest = Vector128.LoadUnsafe(ref start, (nuint)(k + below)) - taken;
                rest.StoreUnsafe(ref start, (nuint)(k + below));
            }
        }
    }
}
