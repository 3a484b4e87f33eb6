using Backshift.Numerics;

namespace Backshift.StateSpace;

/// <summary>
/// A response and its regressors after a filter has made the errors independent with unit variance. A row that is
/// missing or diffuse holds zeros.
/// </summary>
internal sealed class Whitened
{
    // A settled filter repeats its variance, and the logarithm would cost more than the step.
    private double lastVariance = double.NaN;
    private double lastLogVariance;

    private Whitened(int columns, int rows)
    {
        Columns = new double[columns][];
        for (int column = 0; column < columns; column++)
        {
            Columns[column] = new double[rows];
        }

        LogVariances = new double[rows];
        Counts = new double[rows];
    }

    /// <summary>The response, and then the regressors.</summary>
    public double[][] Columns { get; }

    public double[] Response => Columns[0];

    public double[][] Regressors => Columns[1..];

    /// <summary>For each row, the log of the variance by whose root it was divided.</summary>
    public double[] LogVariances { get; }

    /// <summary>The number of observations that each row stands for: zero if it is missing or diffuse.</summary>
    public double[] Counts { get; }

    public int Length => Counts.Length;

    /// <summary>The log-determinant of the covariance matrix of the observations that count.</summary>
    public double LogDeterminant => Vectors.Dot(LogVariances, Counts);

    public static Whitened Empty(int columns, int rows) => new(columns, rows);

    /// <summary>Records one observation: each column's innovation, and their common variance.</summary>
    public void Set(int row, ReadOnlySpan<double> innovations, double variance)
    {
        if (variance != lastVariance)
        {
            lastVariance = variance;
            lastLogVariance = Math.Log(variance);
        }

        LogVariances[row] = lastLogVariance;
        Counts[row] = 1;
        double factor = 1 / Math.Sqrt(variance);
        for (int column = 0; column < Columns.Length; column++)
        {
            Columns[column][row] = innovations[column] * factor;
        }
    }

    /// <summary>Whitened values times the standard deviations of their rows.</summary>
    public double[] InDataUnits(double[] standardized) =>
        [.. standardized.Zip(LogVariances, (value, logVariance) => value * Math.Exp(logVariance / 2))];

    /// <summary>The columns without the rows that are missing or diffuse.</summary>
    public double[][] CountedColumns() => Array.ConvertAll(Columns, CountedRowsOf);

    /// <summary>The entries of a column, or of <see cref="LogVariances"/>, in the rows that count.</summary>
    public double[] CountedRowsOf(double[] column)
    {
        var counted = new double[Length - Counts.AsSpan().Count(0.0)];
        int next = 0;
        for (int row = 0; row < column.Length; row++)
        {
            if (Counts[row] > 0)
            {
                counted[next] = column[row];
                next++;
            }
        }

        return counted;
    }
}
