using Backshift.Numerics;

namespace Backshift.Forecasting;

/// <summary>The sums X'X and X'y of a ridge regression, to which runs of rows are added.</summary>
internal sealed class NormalEquations(int size)
{
    /// <summary>The lower triangle of X'X, row by row.</summary>
    private readonly double[][] products = GramMatrix.Triangle(size);

    private readonly double[] moments = new double[size];

    /// <summary>Adds the rows from <paramref name="first"/> up to <paramref name="end"/>.</summary>
    public void Add(double[][] columns, double[] response, int first, int end)
    {
        AddToResponse(columns, response.AsSpan(first..end), first);
        GramMatrix.Add(products, columns, first, end);
    }

    /// <summary>Changes X'y as if the response were higher by some amounts, in the rows from a first one on.</summary>
    public void AddToResponse(double[][] columns, ReadOnlySpan<double> amounts, int first)
    {
        for (int i = 0; i < size; i++)
        {
            moments[i] += Vectors.Dot(columns[i].AsSpan(first), amounts);
        }
    }

    /// <summary>The b with (X'X + diag(penalties)) b = X'y, by Cholesky's method. The penalties are positive.</summary>
    public double[] Solve(double[] penalties)
    {
        var lower = new double[size][];
        var solution = new double[size];
        for (int i = 0; i < size; i++)
        {
            var row = new double[i + 1];
            lower[i] = row;
            for (int j = 0; j < i; j++)
            {
                row[j] = (products[i][j] - Vectors.Dot(row.AsSpan(0, j), lower[j])) / lower[j][j];
            }

            // The pivot is at least the penalty, but for rounding.
            row[i] = Math.Sqrt(penalties[i] + Math.Max(0, products[i][i] - Vectors.Dot(row, row)));
            solution[i] = (moments[i] - Vectors.Dot(row.AsSpan(0, i), solution)) / row[i];
        }

        for (int i = size - 1; i >= 0; i--)
        {
            solution[i] /= lower[i][i];
            Vectors.AddScaled(solution.AsSpan(0, i), lower[i], -solution[i]);
        }

        return solution;
    }
}
