using System.Numerics;
using System.Runtime.InteropServices;
using Backshift.Numerics;

namespace Backshift.StateSpace;

/// <summary>
/// A square matrix by its entries that are not zero. Diagonal runs of ones, which shift a state along, are applied as
/// blocks.
/// </summary>
internal sealed class SparseMatrix
{
    /// <summary>A shorter run is applied faster entry by entry than as a block.</summary>
    private const int ShortestRun = 6;

    /// <summary>Every entry, row after row.</summary>
    private readonly Entry[] entries;

    /// <summary>Where each row begins in <see cref="entries"/>, and then where the last one ends.</summary>
    private readonly int[] rowStarts;

    private readonly Run[] runs;

    /// <summary>The entries that lie in no run, row after row.</summary>
    private readonly Entry[] scattered;

    public SparseMatrix(double[,] dense)
    {
        int size = dense.GetLength(0);
        List<Entry> nonzero = [];
        rowStarts = new int[size + 1];
        for (int i = 0; i < size; i++)
        {
            for (int j = 0; j < size; j++)
            {
                if (dense[i, j] != 0)
                {
                    nonzero.Add(new Entry(i, j, dense[i, j]));
                }
            }

            rowStarts[i + 1] = nonzero.Count;
        }

        entries = [.. nonzero];
        (runs, scattered) = SeparateRuns(dense, entries);
    }

    public ReadOnlySpan<Entry> Row(int row) => entries.AsSpan(rowStarts[row], rowStarts[row + 1] - rowStarts[row]);

    /// <summary>The leading entries of the product with x, as many as <paramref name="product"/> holds.</summary>
    public void Multiply(ReadOnlySpan<double> x, Span<double> product)
    {
        product.Clear();
        foreach (Run run in runs)
        {
            if (run.Row < product.Length)
            {
                Vectors.AddScaled(product[run.Row..], x.Slice(run.Column, run.Length), 1);
            }
        }

        Entry[] rest = scattered;
        int k = 0;
        while (k < rest.Length && rest[k].Row < product.Length)
        {
            int row = rest[k].Row;
            double sum = 0;
            while (k < rest.Length && rest[k].Row == row)
            {
                sum += rest[k].Value * x[rest[k].Column];
                k++;
            }

            product[row] += sum;
        }
    }

    /// <summary>
    /// One row of the product with a matrix that is stored row after row, plus <paramref name="factor"/> times
    /// <paramref name="extra"/>. Each element is summed in one order, so every vector width gives the same bits.
    /// </summary>
    public void MultiplyRow(
        int row,
        ReadOnlySpan<double> matrix,
        ReadOnlySpan<double> extra,
        double factor,
        Span<double> product
    )
    {
        ReadOnlySpan<Entry> terms = Row(row);
        int size = product.Length;
        if (size < Vector<double>.Count)
        {
            for (int j = 0; j < size; j++)
            {
                double sum = extra[j] * factor;
                foreach (Entry entry in terms)
                {
                    sum += matrix[(entry.Column * size) + j] * entry.Value;
                }

                product[j] = sum;
            }

            return;
        }

        // The entries are in order, so the last one's row of the matrix bounds all that is read.
        int reach = terms.IsEmpty ? 0 : (terms[^1].Column + 1) * size;
        ref double rows = ref MemoryMarshal.GetReference(matrix[..reach]);
        ref double extras = ref MemoryMarshal.GetReference(extra[..size]);
        ref double target = ref MemoryMarshal.GetReference(product);
        var factors = new Vector<double>(factor);

        // The last block overlaps the one before it, which spares a scalar tail.
        int lastBlock = size - Vector<double>.Count;
        if (terms is [{ Column: int column, Value: double value }])
        {
            // Most rows only shift a state along.
            var values = new Vector<double>(value);
            nuint start = (nuint)(column * size);
            for (int block = 0; block < size; block += Vector<double>.Count)
            {
                nuint j = (nuint)Math.Min(block, lastBlock);
                Vector<double> shifted = Vector.LoadUnsafe(ref rows, start + j) * values;
                ((Vector.LoadUnsafe(ref extras, j) * factors) + shifted).StoreUnsafe(ref target, j);
            }

            return;
        }

        for (int block = 0; block < size; block += Vector<double>.Count)
        {
            int j = Math.Min(block, lastBlock);
            Vector<double> sum = Vector.LoadUnsafe(ref extras, (nuint)j) * factors;
            foreach (Entry entry in terms)
            {
                sum += Vector.LoadUnsafe(ref rows, (nuint)((entry.Column * size) + j)) * entry.Value;
            }

            sum.StoreUnsafe(ref target, (nuint)j);
        }
    }

    private static (Run[] Runs, Entry[] Scattered) SeparateRuns(double[,] dense, Entry[] entries)
    {
        int size = dense.GetLength(0);
        List<Run> runs = [];
        List<Entry> scattered = [];

        // For each diagonal, the row after its latest run.
        var runEnds = new int[2 * size];
        foreach (Entry entry in entries)
        {
            int diagonal = size + entry.Column - entry.Row;
            if (entry.Row < runEnds[diagonal])
            {
                continue;
            }

            int length = CountOnes(dense, entry.Row, entry.Column);
            if (length >= ShortestRun)
            {
                runs.Add(new Run(entry.Row, entry.Column, length));
                runEnds[diagonal] = entry.Row + length;
            }
            else
            {
                scattered.Add(entry);
            }
        }

        return ([.. runs], [.. scattered]);
    }

    /// <summary>The number of consecutive ones down the diagonal from an entry.</summary>
    private static int CountOnes(double[,] dense, int row, int column)
    {
        int longest = dense.GetLength(0) - Math.Max(row, column);
        int length = 0;
        while (length < longest && dense[row + length, column + length] == 1)
        {
            length++;
        }

        return length;
    }

    public readonly record struct Entry(int Row, int Column, double Value);

    /// <summary>Ones down a diagonal, from a first row and column.</summary>
    private readonly record struct Run(int Row, int Column, int Length);
}
