namespace Backshift.Numerics;

/// <summary>
/// Least squares on a sample that grows a row at a time. Givens rotations fold each row into the triangular factor of
/// [X y], which takes k^2 steps and forms no cross-product (Gentleman 1973).
/// </summary>
/// <param name="columns">The regressors, all of about one size.</param>
/// <param name="response">The left side.</param>
/// <param name="tolerance">The share of a row's length below which a new direction in it is taken for rounding.</param>
internal sealed class RecursiveLeastSquares(double[][] columns, double[] response, double tolerance)
{
    /// <summary>The rows of R in X = Q R, each followed by its entry of Q'y.</summary>
    private readonly double[][] factor = Array.ConvertAll(columns, _ => new double[columns.Length + 1]);

    private readonly double[] work = new double[columns.Length + 1];

    /// <summary>The residual sum of squares of the rows so far.</summary>
    public double Unexplained { get; private set; }

    /// <summary>The sum of squares of their fitted values.</summary>
    public double Explained
    {
        get
        {
            double sum = 0;
            foreach (double[] row in factor)
            {
                sum += row[^1] * row[^1];
            }

            return sum;
        }
    }

    /// <summary>
    /// Adds a row and returns its recursive residual, (y - x'b) / sqrt(1 + x'(X'X)^-1 x) with b and X of the earlier
    /// rows. It is NaN for a row that those cannot predict, because it raises the rank.
    /// </summary>
    public double Add(int row)
    {
        double negligible = tolerance * Load(row);
        for (int j = 0; j < factor.Length; j++)
        {
            if (factor[j][j] > 0)
            {
                Rotate(j);
            }
            else if (Math.Abs(work[j]) > negligible)
            {
                Rotate(j);
                return double.NaN;
            }
        }

        double residual = work[^1];
        Unexplained += residual * residual;
        return residual;
    }

    /// <summary>Copies a row to the workspace, and returns the length of its regressors.</summary>
    private double Load(int row)
    {
        double squares = 0;
        for (int j = 0; j < columns.Length; j++)
        {
            work[j] = columns[j][row];
            squares += work[j] * work[j];
        }

        work[^1] = response[row];
        return Math.Sqrt(squares);
    }

    /// <summary>Turns entry j of the new row into row j of the factor, whose diagonal stays positive.</summary>
    private void Rotate(int j)
    {
        double[] upper = factor[j];
        double[] lower = work;
        double length = Math.Sqrt((upper[j] * upper[j]) + (lower[j] * lower[j]));
        double cosine = upper[j] / length;
        double sine = lower[j] / length;
        upper[j] = length;
        for (int i = j + 1; i < upper.Length; i++)
        {
            double above = upper[i];
            upper[i] = (cosine * above) + (sine * lower[i]);
            lower[i] = (cosine * lower[i]) - (sine * above);
        }
    }
}
