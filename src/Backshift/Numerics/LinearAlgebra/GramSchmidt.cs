namespace Backshift.Numerics;

/// <summary>
/// Modified Gram-Schmidt on regressors followed by a response: [X y] = W U, where W has orthogonal columns and U is
/// unit upper triangular. Each column is first divided by a power of two, so that no square overflows. The last column
/// of W is the residuals.
/// </summary>
internal sealed class GramSchmidt
{
    /// <summary>
    /// The share of its length that a column must keep. NIST's Filip polynomial keeps 5e-8; an exact combination, about
    /// 1e-16.
    /// </summary>
    private const double RankTolerance = 1e-11;

    /// <summary>
    /// Below this share, doubles lose digits that published results have, and a small problem is done again in 32
    /// digits.
    /// </summary>
    private const double IllConditioned = 1e-2;

    /// <summary>A problem is small up to this number of rows times squared columns.</summary>
    private const double ExtendedPrecisionWork = 2e6;

    /// <summary>U above its diagonal: the slope of each column on each earlier one of W.</summary>
    private readonly DoubleDouble[,] slopes;

    public GramSchmidt(
        IReadOnlyList<double[]> regressors,
        ReadOnlySpan<double> response,
        CancellationToken cancellation
    )
    {
        int k = regressors.Count;
        Units = new double[k + 1];
        Orthogonal = new double[k + 1][];
        SquaredLengths = new double[k];
        slopes = new DoubleDouble[k, k + 1];

        double leastShare = 1;
        for (int j = 0; j < k; j++)
        {
            cancellation.ThrowIfCancellationRequested();
            double[] column = Load(j, regressors[j]);
            double squaresBefore = Vectors.Dot(column, column);
            Orthogonalize(j);
            double squaresAfter = Vectors.Dot(column, column);
            double share = Math.Sqrt(squaresAfter / squaresBefore);
            if (share > RankTolerance)
            {
                SquaredLengths[j] = squaresAfter;
                leastShare = Math.Min(leastShare, share);
            }
        }

        cancellation.ThrowIfCancellationRequested();
        Load(k, response);
        Orthogonalize(k);
        if (leastShare < IllConditioned && (double)response.Length * k * k <= ExtendedPrecisionWork)
        {
            RepeatInExtendedPrecision(regressors, response);
        }
    }

    /// <summary>The power of two by which each column was divided.</summary>
    public double[] Units { get; }

    /// <summary>The columns of W.</summary>
    public double[][] Orthogonal { get; }

    /// <summary>The squared length in W of each regressor; zero for a collinear one.</summary>
    public double[] SquaredLengths { get; }

    public bool IsCollinear(int regressor) => SquaredLengths[regressor] == 0;

    /// <summary>Writes rows 0 to j of column j of U^-1, by back substitution.</summary>
    public void InverseColumn(int j, DoubleDouble[] column)
    {
        column[j] = 1;
        for (int i = j - 1; i >= 0; i--)
        {
            column[i] = 0;
            for (int m = i + 1; m <= j; m++)
            {
                column[i] -= slopes[i, m] * column[m];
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

    private double[] Load(int j, ReadOnlySpan<double> source)
    {
        Units[j] = Vectors.Unit(source);
        Orthogonal[j] = Vectors.Scaled(source, 1 / Units[j]);
        return Orthogonal[j];
    }

    /// <summary>Takes out of column j its projection on each earlier column in turn.</summary>
    private void Orthogonalize(int j)
    {
        double[] column = Orthogonal[j];
        for (int i = 0; i < j; i++)
        {
            if (!IsCollinear(i))
            {
                double slope = Vectors.Dot(Orthogonal[i], column) / SquaredLengths[i];
                Vectors.AddScaled(column, Orthogonal[i], -slope);
                slopes[i, j] = slope;
            }
        }
    }

    /// <summary>The same steps in 32 digits, keeping the verdicts on which columns are collinear.</summary>
    private void RepeatInExtendedPrecision(IReadOnlyList<double[]> regressors, ReadOnlySpan<double> response)
    {
        int k = regressors.Count;
        var columns = new DoubleDouble[k + 1][];
        var squaredLengths = new DoubleDouble[k];
        for (int j = 0; j <= k; j++)
        {
            double[] scaled = Vectors.Scaled(j < k ? regressors[j] : response, 1 / Units[j]);
            DoubleDouble[] column = Array.ConvertAll(scaled, x => new DoubleDouble(x));
            for (int i = 0; i < j; i++)
            {
                if (IsCollinear(i))
                {
                    continue;
                }

                DoubleDouble slope = Dot(columns[i], column) / squaredLengths[i];
                slopes[i, j] = slope;
                for (int t = 0; t < column.Length; t++)
                {
                    column[t] -= slope * columns[i][t];
                }
            }

            columns[j] = column;
            Orthogonal[j] = Array.ConvertAll(column, x => x.High);
            if (j < k && !IsCollinear(j))
            {
                squaredLengths[j] = Dot(column, column);
                SquaredLengths[j] = squaredLengths[j].High;
            }
        }
    }
}
