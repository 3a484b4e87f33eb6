namespace Backshift.Numerics;

/// <summary>
/// Least squares by modified Gram-Schmidt on the columns and the response together, which is backward stable (Björck 1967).
/// A column that the earlier ones explain is left out and listed. The test is relative to its own length, so units do not matter.
/// </summary>
internal sealed class LeastSquares
{
    /// <summary>The share of its length that a column must keep. NIST's Filip polynomial keeps 5e-8; an exact combination, about 1e-16.</summary>
    private const double RankTolerance = 1e-11;

    /// <summary>Below this share, doubles lose digits that published results have, and a small problem is done again in 32 digits.</summary>
    private const double IllConditioned = 1e-2;

    private const double ExtendedPrecisionWork = 2e6;

    private LeastSquares(int columns)
    {
        Coefficients = new double[columns];
        InverseFactor = new double[columns, columns];
    }

    /// <summary>One for each column; zero for a collinear one.</summary>
    public double[] Coefficients { get; }

    public double[] Residuals { get; private set; } = [];

    public double SumOfSquares { get; private set; }

    /// <summary>The columns left out, in order.</summary>
    public List<int> Collinear { get; } = [];

    public int Rank => Coefficients.Length - Collinear.Count;

    /// <summary>The orthonormal columns Q of X = Q R; an empty array for a collinear one.</summary>
    public double[][] Basis { get; private set; } = [];

    /// <summary>The inverse of R, with zeros for collinear columns, so that Q = X R^-1.</summary>
    public double[,] InverseFactor { get; }

    /// <summary>(X'X)^-1, with zeros for collinear columns.</summary>
    public double[,] InverseCrossProducts => Matrices.Multiply(InverseFactor, Matrices.Transpose(InverseFactor));

    /// <summary>Regresses <paramref name="response"/> on <paramref name="columns"/>. Neither is changed, and neither may have a missing value.</summary>
    public static LeastSquares Fit(IReadOnlyList<double[]> columns, ReadOnlySpan<double> response, CancellationToken cancellation = default)
    {
        int k = columns.Count;
        var result = new LeastSquares(k);
        var units = new double[k + 1];
        double[][] work = new double[k + 1][];
        var factor = new DoubleDouble[k, k + 1];
        var squaredLengths = new double[k];
        double leastShare = 1;
        for (int j = 0; j <= k; j++)
        {
            cancellation.ThrowIfCancellationRequested();
            ReadOnlySpan<double> source = j < k ? columns[j] : response;
            units[j] = Vectors.Unit(source);
            double[] column = work[j] = Vectors.Scaled(source, 1 / units[j]);
            double before = Vectors.Dot(column, column);
            for (int i = 0; i < j; i++)
            {
                if (squaredLengths[i] > 0)
                {
                    double slope = Vectors.Dot(work[i], column) / squaredLengths[i];
                    Vectors.AddScaled(column, work[i], -slope);
                    factor[i, j] = slope;
                }
            }

            double after = Vectors.Dot(column, column), share = Math.Sqrt(after / before);
            if (j < k && share > RankTolerance)
            {
                squaredLengths[j] = after;
                leastShare = Math.Min(leastShare, share);
            }
            else if (j < k)
            {
                result.Collinear.Add(j);
            }
        }

        if (leastShare < IllConditioned && (double)response.Length * k * k <= ExtendedPrecisionWork)
        {
            Refactor(columns, response, units, work, factor, squaredLengths);
        }

        result.Finish(units, work, factor, squaredLengths, cancellation);
        return result;
    }

    /// <summary>The diagonal of the hat matrix.</summary>
    public double[] Leverages()
    {
        var leverages = new double[Residuals.Length];
        foreach (double[] column in Basis)
        {
            for (int t = 0; t < column.Length; t++)
            {
                leverages[t] += column[t] * column[t];
            }
        }

        return leverages;
    }

    /// <summary>Refuses the first collinear column by name.</summary>
    public LeastSquares RequireFullRank(IReadOnlyList<string> names, string context = "") => Collinear.Count == 0
        ? this
        : throw new InputException($"The term {Wording.Quote(names[Collinear[0]])} is collinear{context}: it is zero, or a combination of the terms before it. Leave it out.");

    private static void Refactor(IReadOnlyList<double[]> columns, ReadOnlySpan<double> response, double[] units, double[][] work, DoubleDouble[,] factor, double[] squaredLengths)
    {
        int k = columns.Count;
        var exact = new DoubleDouble[k + 1][];
        var lengths = new DoubleDouble[k];
        for (int j = 0; j <= k; j++)
        {
            DoubleDouble[] column = exact[j] = Array.ConvertAll(Vectors.Scaled(j < k ? columns[j] : response, 1 / units[j]), x => new DoubleDouble(x));
            for (int i = 0; i < j; i++)
            {
                if (squaredLengths[i] > 0)
                {
                    DoubleDouble slope = factor[i, j] = Dot(exact[i], column) / lengths[i];
                    for (int t = 0; t < column.Length; t++)
                    {
                        column[t] -= slope * exact[i][t];
                    }
                }
            }

            work[j] = Array.ConvertAll(column, x => x.High);
            if (j < k && squaredLengths[j] > 0)
            {
                lengths[j] = Dot(column, column);
                squaredLengths[j] = lengths[j].High;
            }
        }
    }

    private static DoubleDouble Dot(DoubleDouble[] a, DoubleDouble[] b)
    {
        DoubleDouble sum = 0;
        for (int t = 0; t < a.Length; t++)
        {
            sum += a[t] * b[t];
        }

        return sum;
    }

    /// <summary>Back-substitutes through the unit triangular factor, once for each column of the inverse and once for the response.</summary>
    private void Finish(double[] units, double[][] work, DoubleDouble[,] factor, double[] squaredLengths, CancellationToken cancellation)
    {
        int k = Coefficients.Length;
        var solution = new DoubleDouble[k + 1];
        for (int j = 0; j <= k; j++)
        {
            cancellation.ThrowIfCancellationRequested();
            if (j < k && squaredLengths[j] == 0)
            {
                work[j] = [];
                continue;
            }

            solution[j] = 1;
            for (int i = j - 1; i >= 0; i--)
            {
                solution[i] = 0;
                for (int m = i + 1; m <= j; m++)
                {
                    solution[i] -= factor[i, m] * solution[m];
                }
            }

            double scale = j < k ? 1 / Math.Sqrt(squaredLengths[j]) : units[k];
            for (int i = 0; i <= j && i < k; i++)
            {
                double entry = solution[i].High * (scale / units[i]);
                if (j < k)
                {
                    InverseFactor[i, j] = entry;
                }
                else
                {
                    Coefficients[i] = 0 - entry;
                }
            }

            foreach (ref double value in work[j].AsSpan())
            {
                value *= scale;
            }
        }

        Basis = work[..k];
        Residuals = work[k];
        SumOfSquares = Vectors.Dot(Residuals, Residuals);
    }
}
