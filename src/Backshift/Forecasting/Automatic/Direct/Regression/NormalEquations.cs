using Backshift.Numerics;

namespace Backshift.Forecasting;

/// <summary>The sums X'X and X'y of a ridge regression, to which runs of rows are added.</summary>
internal sealed class NormalEquations(int size)
{
    /// <summary>The lower triangle of X'X, row by row.</summary>
    private readonly double[][] products = GramMatrix.Triangle(size);

    private readonly double[] moments = new double[size];

    /// <summary>Room for the equations as they are solved. Each row has one more place, for its X'y.</summary>
    private readonly double[] work = new double[size * (size + 1)];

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

    /// <summary>The b with (X'X + diag(penalties)) b = X'y, by Gauss's method. The penalties are positive.</summary>
    public double[] Solve(double[] penalties)
    {
        int width = size + 1;
        for (int i = 0; i < size; i++)
        {
            double[] sums = products[i];
            for (int j = 0; j < sums.Length; j++)
            {
                work[(j * width) + i] = sums[j];
            }

            work[(i * width) + size] = moments[i];
        }

        for (int j = 0; j < size; j++)
        {
            // The pivot is at least the penalty, but for rounding.
            ref double pivot = ref work[(j * width) + j];
            pivot = penalties[j] + Math.Max(0, pivot);
            SymmetricElimination.Step(work, width, rows: size, j);
        }

        var solution = new double[size];
        for (int i = size - 1; i >= 0; i--)
        {
            ReadOnlySpan<double> row = work.AsSpan(i * width, width);
            solution[i] = (row[size] - Vectors.Dot(row[(i + 1)..size], solution.AsSpan(i + 1))) / row[i];
        }

        return solution;
    }
}
