namespace Backshift.Numerics;

/// <summary>Triangular systems of equations.</summary>
internal static class Triangular
{
    /// <summary>The x with L x = b for a lower triangular L, by forward substitution.</summary>
    public static double[] SolveLower(double[,] lower, double[] values)
    {
        double[] solution = [.. values];
        for (int i = 0; i < solution.Length; i++)
        {
            for (int j = 0; j < i; j++)
            {
                solution[i] -= lower[i, j] * solution[j];
            }

            solution[i] /= lower[i, i];
        }

        return solution;
    }
}
