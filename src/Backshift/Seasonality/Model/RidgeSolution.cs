using Backshift.Numerics;

namespace Backshift.Seasonality;

/// <summary>
/// Least squares with a penalty on each coefficient's square, by the Cholesky factor L of X'X + diag(penalties). A
/// column that those before it explain is passed over, and has a coefficient of zero.
/// </summary>
internal sealed class RidgeSolution
{
    /// <summary>A column that keeps less than this share of its squared length is collinear.</summary>
    private const double CollinearShare = 1e-8;

    /// <summary>Columns start with a size near 1, so one that the filter leaves this short is only rounding.</summary>
    private const double LeastSquaredLength = 1e-14;

    /// <summary>The rows of L, with a zero on the diagonal for a column that is passed over.</summary>
    private readonly double[][] factor;

    /// <summary>Solves the regression.</summary>
    /// <param name="products">The cross-products of the response, which comes first, and of all the columns.</param>
    /// <param name="columns">The places in <paramref name="products"/> of the columns to use.</param>
    /// <param name="penalties">The penalty of each; null for none.</param>
    public RidgeSolution(double[,] products, int[] columns, double[]? penalties = null)
    {
        factor = new double[columns.Length][];
        Projections = new double[columns.Length];
        for (int i = 0; i < columns.Length; i++)
        {
            var row = new double[i + 1];
            factor[i] = row;
            for (int j = 0; j < i; j++)
            {
                double left = products[columns[i], columns[j]] - Vectors.Dot(row.AsSpan(0, j), factor[j].AsSpan(0, j));
                row[j] = IsUsed(j) ? left / factor[j][j] : 0;
            }

            double squaredLength = products[columns[i], columns[i]] + (penalties?[i] ?? 0);
            double pivot = squaredLength - Vectors.Dot(row, row);
            if (pivot > (CollinearShare * squaredLength) + LeastSquaredLength)
            {
                row[i] = Math.Sqrt(pivot);
                double explained = Vectors.Dot(row.AsSpan(0, i), Projections.AsSpan(0, i));
                Projections[i] = (products[0, columns[i]] - explained) / row[i];
                LogDeterminant += Math.Log(pivot);
                Rank++;
            }
        }

        SumOfSquares = Math.Max(0, products[0, 0] - Vectors.Dot(Projections, Projections));
    }

    /// <summary>The root of what each column takes off the sum of squares, given those before it.</summary>
    public double[] Projections { get; }

    /// <summary>The residuals' sum of squares, with the penalties.</summary>
    public double SumOfSquares { get; }

    public double LogDeterminant { get; }

    public int Rank { get; }

    public bool IsUsed(int column) => factor[column][column] > 0;

    public double[] Coefficients()
    {
        double[] coefficients = [.. Projections];
        for (int i = coefficients.Length - 1; i >= 0; i--)
        {
            coefficients[i] = IsUsed(i) ? coefficients[i] / factor[i][i] : 0;
            Vectors.AddScaled(coefficients.AsSpan(0, i), factor[i].AsSpan(0, i), -coefficients[i]);
        }

        return coefficients;
    }

    /// <summary>A diagonal entry of the inverse of L L'.</summary>
    public double InverseDiagonal(int column)
    {
        var solved = new double[factor.Length - column];
        for (int i = column; i < factor.Length; i++)
        {
            int known = i - column;
            double left = (known == 0 ? 1 : 0) - Vectors.Dot(factor[i].AsSpan(column, known), solved.AsSpan(0, known));
            solved[known] = IsUsed(i) ? left / factor[i][i] : 0;
        }

        return Vectors.Dot(solved, solved);
    }
}
