using Backshift.Numerics;
using Backshift.Tests.Support;

namespace Backshift.Tests.Numerics;

public sealed class SymmetricEliminationTests
{
    [Theory]
    [InlineData(2, 0)]
    [InlineData(2, 1)]
    [InlineData(5, 0)]
    [InlineData(5, 1)]
    [InlineData(8, 3)]
    public void The_upper_triangle_is_that_of_plain_Gaussian_elimination(int rows, int rightHandSides)
    {
        int width = rows + rightHandSides;
        var random = new SeededRandom(width);
        double[][] columns = [.. Enumerable.Range(0, width).Select(_ => random.Normals(30))];
        double[,] plain = Matrices.Create(rows, width, (i, j) => Vectors.Dot(columns[i], columns[j]));
        double[] tuned = [.. plain.Cast<double>()];

        for (int pivot = 0; pivot < rows; pivot++)
        {
            EliminatePlainly(plain, pivot);
            SymmetricElimination.Step(tuned, width, rows, pivot);
        }

        for (int i = 0; i < rows; i++)
        {
            for (int j = i; j < width; j++)
            {
                Expect.Close(plain[i, j], tuned[(i * width) + j], 1e-12, 1e-12);
            }
        }
    }

    private static void EliminatePlainly(double[,] matrix, int pivot)
    {
        for (int i = pivot + 1; i < matrix.GetLength(0); i++)
        {
            double multiplier = matrix[i, pivot] / matrix[pivot, pivot];
            for (int j = pivot; j < matrix.GetLength(1); j++)
            {
                matrix[i, j] -= multiplier * matrix[pivot, j];
            }
        }
    }
}
