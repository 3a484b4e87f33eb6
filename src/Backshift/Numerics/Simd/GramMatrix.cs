using System.Numerics;
using System.Runtime.CompilerServices;

namespace Backshift.Numerics;

/// <summary>
/// The lower triangle of X'X, for a matrix X given by its columns. One inner product at a time would spend two loads on
/// each multiplication, so three columns meet three others in a pass. The last bits depend on the vectors' width.
/// </summary>
internal static unsafe class GramMatrix
{
    private const int Tile = 3;

    /// <summary>So many rows of a hundred columns stay in the cache while every pair of them is multiplied.</summary>
    private const int RowsInCache = 512;

    /// <summary>A triangle of zeros, row by row.</summary>
    public static double[][] Triangle(int size)
    {
        var rows = new double[size][];
        for (int i = 0; i < size; i++)
        {
            rows[i] = new double[i + 1];
        }

        return rows;
    }

    /// <summary>The whole matrix, of one or more columns.</summary>
    public static double[,] Of(double[][] columns, CancellationToken cancellation)
    {
        double[][] triangle = Triangle(columns.Length);
        int rows = columns[0].Length;
        for (int first = 0; first < rows; first += RowsInCache)
        {
            cancellation.ThrowIfCancellationRequested();
            Add(triangle, columns, first, Math.Min(rows, first + RowsInCache));
        }

        return Matrices.Create(columns.Length, columns.Length, (i, j) => triangle[Math.Max(i, j)][Math.Min(i, j)]);
    }

    /// <summary>Adds to a triangle the rows of X from <paramref name="first"/> up to <paramref name="end"/>.</summary>
    public static void Add(double[][] triangle, double[][] columns, int first, int end)
    {
        // A tile that passes the last column repeats it, and those sums are not used.
        ReadOnlySpan<double> Column(int j) => columns[Math.Min(j, columns.Length - 1)].AsSpan(first, end - first);

        var sums = new double[Tile * Tile];
        for (int top = 0; top < columns.Length; top += Tile)
        {
            for (int left = 0; left <= top; left += Tile)
            {
                fixed (
                    double* a = Column(top),
                        b = Column(top + 1),
                        c = Column(top + 2)
                )
                fixed (
                    double* x = Column(left),
                        y = Column(left + 1),
                        z = Column(left + 2)
                )
                {
                    SumTile(new Three(a, b, c), new Three(x, y, z), end - first, sums);
                }

                AddTile(triangle, top, left, sums);
            }
        }
    }

    private static void AddTile(double[][] triangle, int top, int left, double[] sums)
    {
        for (int i = 0; i < Tile && top + i < triangle.Length; i++)
        {
            double[] row = triangle[top + i];
            for (int j = 0; j < Tile && left + j < row.Length; j++)
            {
                row[left + j] += sums[(i * Tile) + j];
            }
        }
    }

    /// <summary>The nine inner products of the columns a, b, c with the columns x, y, z, row by row.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static void SumTile(Three rows, Three columns, int length, double[] sums)
    {
        (Vector<double> ax, Vector<double> ay, Vector<double> az) = (default, default, default);
        (Vector<double> bx, Vector<double> by, Vector<double> bz) = (default, default, default);
        (Vector<double> cx, Vector<double> cy, Vector<double> cz) = (default, default, default);
        nint t = 0;
        for (; t + Vector<double>.Count <= length; t += Vector<double>.Count)
        {
            Vector<double> x = Vector.Load(columns.First + t);
            Vector<double> y = Vector.Load(columns.Second + t);
            Vector<double> z = Vector.Load(columns.Third + t);
            Vector<double> a = Vector.Load(rows.First + t);
            (ax, ay, az) = (ax + (a * x), ay + (a * y), az + (a * z));
            Vector<double> b = Vector.Load(rows.Second + t);
            (bx, by, bz) = (bx + (b * x), by + (b * y), bz + (b * z));
            Vector<double> c = Vector.Load(rows.Third + t);
            (cx, cy, cz) = (cx + (c * x), cy + (c * y), cz + (c * z));
        }

        (sums[0], sums[1], sums[2]) = (Vector.Sum(ax), Vector.Sum(ay), Vector.Sum(az));
        (sums[3], sums[4], sums[5]) = (Vector.Sum(bx), Vector.Sum(by), Vector.Sum(bz));
        (sums[6], sums[7], sums[8]) = (Vector.Sum(cx), Vector.Sum(cy), Vector.Sum(cz));
        for (; t < length; t++)
        {
            AddRow(sums.AsSpan(0, Tile), rows.First[t], columns, t);
            AddRow(sums.AsSpan(Tile, Tile), rows.Second[t], columns, t);
            AddRow(sums.AsSpan(2 * Tile, Tile), rows.Third[t], columns, t);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void AddRow(Span<double> sums, double value, Three columns, nint t)
    {
        sums[0] += value * columns.First[t];
        sums[1] += value * columns.Second[t];
        sums[2] += value * columns.Third[t];
    }

    /// <summary>Where three columns start.</summary>
    private readonly struct Three(double* first, double* second, double* third)
    {
        public double* First { get; } = first;

        public double* Second { get; } = second;

        public double* Third { get; } = third;
    }
}
