using System.Numerics;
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

        Entry[] rest = scattered;
        for (int k = 0; k < rest.Length && rest[k].Row < product.Length;)
        {
            int row = rest[k].Row;
            double sum = 0;
            for (; k < rest.Length && rest[k].Row == row; k++)
            {
                sum += rest[k].Value * x[rest[k].Column];
            }

            product[row] += sum;
        }
    }

    /// <summary>
    /// One row of the product with a square matrix that is stored row after row, plus <paramref name="factor"/> times <paramref name="extra"/>.
    /// Each element is summed in one order, so every vector width gives the same bits.
    /// </summary>
    public void MultiplyRow(int row, ReadOnlySpan<double> matrix, ReadOnlySpan<double> extra, double factor, Span<double> product)
    {
        ReadOnlySpan<Entry> terms = Row(row);
        int size = product.Length, last = size - Vector<double>.Count;
        for (int j = 0; last < 0 && j < size; j++)
        {
            double sum = extra[j] * factor;
            foreach (Entry entry in terms)
            {
                sum += matrix[(entry.Column * size) + j] * entry.Value;
            }

            product[j] = sum;
        }

        // The last block overlaps the one before it, which spares a scalar tail.
        for (int block = 0; last >= 0 && block < size; block += Vector<double>.Count)
        {
            int j = Math.Min(block, last);
            Vector<double> sum = new Vector<double>(extra[j..]) * factor;
            foreach (Entry entry in terms)
            {
                sum += new Vector<double>(matrix[((entry.Column * size) + j)..]) * entry.Value;
            }

            sum.CopyTo(product[j..]);
        }
    }

    public readonly record struct Entry(int Row, int Column, double Value);
}
