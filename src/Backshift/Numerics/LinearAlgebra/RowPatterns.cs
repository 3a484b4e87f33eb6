namespace Backshift.Numerics;

/// <summary>
/// Shortens columns that are mostly zero, as a factor's dummies are, and keeps their cross-products. Rows that are
/// nonzero in the same columns are reduced together on those columns alone, and the small factors are stacked. So a
/// row costs the square of its nonzero entries, and not of all columns.
/// </summary>
internal sealed class RowPatterns
{
    /// <summary>With fewer sparse columns than this, sorting the rows costs what it saves.</summary>
    private const int FewestSparseColumns = 8;

    /// <summary>A column is sparse if at most this share of it is nonzero.</summary>
    private const double SparseShare = 0.25;

    /// <summary>That share is judged on every so many rows. A prime keeps out of step with any season.</summary>
    private const int SamplingStep = 97;

    /// <summary>The stacked factors must have at most this share of the rows to be worth their memory.</summary>
    private const double MostStackedShare = 0.25;

    /// <summary>Rows are copied this many at a time, which keeps the copies off the large object heap.</summary>
    private const int MostGroupRows = 8192;

    /// <summary>The number of each row's pattern. Pattern 0 has no sparse column.</summary>
    private readonly int[] patternOfRow;

    /// <summary>Each pattern is an earlier one and one more column.</summary>
    private readonly List<(int Parent, int Column)> patterns = [(0, -1)];

    private RowPatterns(int rows) => patternOfRow = new int[rows];

    /// <summary>Shorter columns with the same cross-products; the same ones where that would not pay.</summary>
    public static double[][] Condense(double[][] columns, CancellationToken cancellation)
    {
        ILookup<bool, int> bySparsity = Enumerable.Range(0, columns.Length).ToLookup(j => IsSparse(columns[j]));
        if (bySparsity[true].Count() < FewestSparseColumns)
        {
            return columns;
        }

        int mostRows = (int)(MostStackedShare * columns[0].Length);
        var found = new RowPatterns(columns[0].Length);
        foreach (int j in bySparsity[true])
        {
            cancellation.ThrowIfCancellationRequested();
            found.Split(columns[j], j);
            if (found.patterns.Count > mostRows)
            {
                return columns;
            }
        }

        Group[] groups = [.. found.Groups(dense: [.. bySparsity[false]])];
        return groups.Sum(group => group.Height) > mostRows ? columns : Stack(columns, groups, cancellation);
    }

    private static bool IsSparse(double[] column)
    {
        int nonzero = 0;
        for (int row = 0; row < column.Length; row += SamplingStep)
        {
            nonzero += column[row] == 0 ? 0 : 1;
        }

        return nonzero <= SparseShare * column.Length / SamplingStep;
    }

    private static double[][] Stack(double[][] columns, Group[] groups, CancellationToken cancellation)
    {
        int height = groups.Sum(group => group.Height);
        double[][] stacked = Array.ConvertAll(columns, _ => new double[height]);
        int start = 0;
        foreach (Group group in groups)
        {
            double[][] own = columns.At(group.Columns).EachAt(group.Rows);
            if (group.Height < group.Rows.Length)
            {
                own = RowReduction.Of(own, lags: new int[own.Length], rows: null, cancellation);
            }

            for (int j = 0; j < own.Length; j++)
            {
                own[j].CopyTo(stacked[group.Columns[j]], start);
            }

            start += group.Height;
        }

        return stacked;
    }

    /// <summary>Moves each row in which a column is nonzero to the pattern that has that column too.</summary>
    private void Split(double[] values, int column)
    {
        Dictionary<int, int> extended = [];
        for (int row = 0; row < values.Length; row++)
        {
            if (values[row] == 0)
            {
                continue;
            }

            int pattern = patternOfRow[row];
            if (extended.TryAdd(pattern, patterns.Count))
            {
                patterns.Add((pattern, column));
            }

            patternOfRow[row] = extended[pattern];
        }
    }

    /// <summary>The rows of each pattern that has any, and any column.</summary>
    private IEnumerable<Group> Groups(int[] dense)
    {
        var counts = new int[patterns.Count];
        foreach (int pattern in patternOfRow)
        {
            counts[pattern]++;
        }

        int[][] rows = Array.ConvertAll(counts, count => new int[count]);
        for (int row = patternOfRow.Length - 1; row >= 0; row--)
        {
            int pattern = patternOfRow[row];
            rows[pattern][--counts[pattern]] = row;
        }

        for (int pattern = 0; pattern < rows.Length; pattern++)
        {
            int[] columns = rows[pattern].Length > 0 ? [.. dense, .. SparseColumns(pattern)] : [];
            foreach (int[] some in columns.Length > 0 ? rows[pattern].Chunk(MostGroupRows) : [])
            {
                yield return new Group(some, columns);
            }
        }
    }

    private IEnumerable<int> SparseColumns(int pattern)
    {
        for (; pattern > 0; pattern = patterns[pattern].Parent)
        {
            yield return patterns[pattern].Column;
        }
    }

    /// <summary>Some rows, and the only columns in which they may be nonzero.</summary>
    private sealed record Group(int[] Rows, int[] Columns)
    {
        /// <summary>The number of rows that are left of them.</summary>
        public int Height => Math.Min(Rows.Length, Columns.Length);
    }
}
