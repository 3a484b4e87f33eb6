using Backshift.Numerics;

namespace Backshift.StateSpace;

/// <summary>A square matrix by its entries that are not zero. Diagonal runs of ones, which shift a state along, are applied as blocks.</summary>
internal sealed class SparseMatrix
{
    private const int ShortestRun = 6;

    private readonly int[] rowStarts;
    private readonly Entry[] entries;
    private readonly Entry[] scattered;
    private readonly (int Row, int Column, int Length)[] runs;

    public SparseMatrix(double[,] dense)
    {
        int size = dense.GetLength(0);
        List<Entry> all = [], rest = [];
        List<(int, int, int)> found = [];
        var coveredUntil = new int[2 * size];
        rowStarts = new int[size + 1];
        for (int i = 0; i < size; i++)
        {
            for (int j = 0; j < size; j++)
            {
                if (dense[i, j] == 0)
                {
                    continue;
                }

                all.Add(new(i, j, dense[i, j]));
                if (i < coveredUntil[size + j - i])
                {
                    continue;
                }

                int length = 0;
                while (Math.Max(i, j) + length < size && dense[i + length, j + length] == 1)
                {
                    length++;
                }

                if (length >= ShortestRun)
                {
                    found.Add((i, j, length));
                    coveredUntil[size + j - i] = i + length;
                }
                else
                {
                    rest.Add(all[^1]);
                }
            }

            rowStarts[i + 1] = all.Count;
        }

        (entries, scattered, runs) = ([.. all], [.. rest], [.. found]);
    }

    public ReadOnlySpan<Entry> Row(int row) => entries.AsSpan(rowStarts[row], rowStarts[row + 1] - rowStarts[row]);

    /// <summary>The leading entries of the product with <paramref name="x"/>, as many as <paramref name="product"/> holds.</summary>
    public void Multiply(ReadOnlySpan<double> x, Span<double> product)
    {
        product.Clear();
        foreach ((int row, int column, int length) in runs)
        {
            if (row < product.Length)
            {
                Vectors.AddScaled(product[row..], x.Slice(column, length), 1);
            }
        }

        foreach (Entry entry in scattered)
        {
            if (entry.Row >= product.Length)
            {
                break;
            }

            product[entry.Row] += entry.Value * x[entry.Column];
        }
    }

    /// <summary>One row of the product with a square matrix that is stored row after row.</summary>
    public void MultiplyRow(int row, ReadOnlySpan<double> matrix, Span<double> product)
    {
        product.Clear();
        foreach (Entry entry in Row(row))
        {
            Vectors.AddScaled(product, matrix.Slice(entry.Column * product.Length, product.Length), entry.Value);
        }
    }

    public readonly record struct Entry(int Row, int Column, double Value);
}
