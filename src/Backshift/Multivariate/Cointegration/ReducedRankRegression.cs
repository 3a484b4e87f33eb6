using Backshift.Numerics;

namespace Backshift.Multivariate;

/// <summary>
/// Johansen's reduced-rank regression of the differences on the lagged levels, given the other regressors. Its
/// eigenvalues solve |lambda S11 - S10 S00^-1 S01| = 0, but no moment matrix S is formed, which would square the
/// condition number. In the triangular factor of all the columns, let the differences have the coordinates C on the
/// levels and L on themselves. The squared singular values of L^-1 C are lambda / (1 - lambda), and its right singular
/// vectors are the coordinates of the cointegrating relations.
/// </summary>
internal sealed class ReducedRankRegression
{
    private readonly TriangularFactor factor;
    private readonly int firstLevel;
    private readonly int regressorCount;
    private readonly int width;
    private readonly Lazy<Spectrum> spectrum;

    /// <param name="factor">The factored columns: the free regressors, the levels, and the differences.</param>
    /// <param name="firstLevel">The place of the first column whose coefficients have reduced rank.</param>
    /// <param name="width">The number of series.</param>
    public ReducedRankRegression(TriangularFactor factor, int firstLevel, int width)
    {
        this.factor = factor;
        this.firstLevel = firstLevel;
        this.width = width;
        regressorCount = factor.Columns.Length - width;

        // At full rank the estimates are those of least squares, and need no eigenvalues.
        spectrum = new Lazy<Spectrum>(Decompose, isThreadSafe: false);
    }

    /// <summary>
    /// lambda / (1 - lambda) for each eigenvalue, largest first, which keeps its digits near 0 and 1.
    /// </summary>
    public double[] Odds => spectrum.Value.Odds;

    private int LevelCount => regressorCount - firstLevel;

    public static ReducedRankRegression Of(VarSample sample, CancellationToken cancellation)
    {
        var layout = ErrorCorrectionLayout.Of(sample);
        return Of(layout.Columns(sample), layout.FirstLevel, layout.Width, cancellation);
    }

    /// <summary>The regression on columns, which it overwrites.</summary>
    public static ReducedRankRegression Of(
        double[][] columns,
        int firstLevel,
        int width,
        CancellationToken cancellation
    )
    {
        var factor = new TriangularFactor(columns);
        if (!factor.TryFactor(first: 0, cancellation))
        {
            throw new EstimationException(
                "The differences of the series, their lags and the other terms are collinear. Leave out a series."
            );
        }

        return new ReducedRankRegression(factor, firstLevel, width);
    }

    /// <summary>The weights of the levels in a cointegrating relation, scaled so that beta' (n S11) beta = 1.</summary>
    public double[] Relation(int index)
    {
        var weights = new double[regressorCount];
        spectrum.Value.Directions[index].CopyTo(weights, firstLevel);
        factor.BackSubstitute(weights, firstLevel, regressorCount);
        return weights[firstLevel..];
    }

    /// <summary>A lagged level, less what the free regressors explain of it, in orthonormal coordinates.</summary>
    public double[] LevelCoordinates(int series)
    {
        var coordinates = new double[LevelCount];
        factor.Coordinates[firstLevel + series].AsSpan(firstLevel).CopyTo(coordinates);
        return coordinates;
    }

    /// <summary>The maximum-likelihood coefficients of each equation at a rank, one for each regressor.</summary>
    public double[][] Coefficients(int rank)
    {
        var equations = new double[width][];
        for (int i = 0; i < width; i++)
        {
            double[] equation = factor.Coordinates[regressorCount + i][..regressorCount];
            KeepRelations(equation.AsSpan(firstLevel), rank);
            factor.BackSubstitute(equation, first: 0, regressorCount);
            equations[i] = equation;
        }

        return equations;
    }

    /// <summary>The cross-products of the residuals at a rank, divided by n.</summary>
    public double[,] Covariance(int rank)
    {
        var residuals = new double[width][];
        for (int i = 0; i < width; i++)
        {
            // The residuals' coordinates are those on the differences, and what the relations leave of the levels'.
            residuals[i] = factor.Coordinates[regressorCount + i][firstLevel..];
            double[] explained = residuals[i][..LevelCount];
            KeepRelations(explained, rank);
            Vectors.AddScaled(residuals[i], explained, -1);
        }

        return Matrices.Scale(Matrices.CrossProducts(residuals), 1.0 / factor.Columns[0].Length);
    }

    /// <summary>
    /// Replaces an equation's coefficients of the levels with the nearest, in fitted values, that combine only the
    /// first <paramref name="rank"/> relations.
    /// </summary>
    public void ReduceRank(double[] equation, int rank)
    {
        if (rank == LevelCount)
        {
            return;
        }

        var coordinates = new double[LevelCount];
        for (int j = firstLevel; j < regressorCount; j++)
        {
            Vectors.AddScaled(coordinates, factor.Coordinates[j].AsSpan(firstLevel), equation[j]);
        }

        KeepRelations(coordinates, rank);
        coordinates.CopyTo(equation, firstLevel);
        factor.BackSubstitute(equation, firstLevel, regressorCount);
    }

    /// <summary>
    /// Fits an equation's first coefficients again by least squares, with the others held as they are.
    /// </summary>
    public void RefitFirst(double[] equation, int series, int count)
    {
        Array.Copy(factor.Coordinates[regressorCount + series], equation, count);
        factor.BackSubstitute(equation, first: 0, count);
    }

    /// <summary>Projects coordinates on the levels onto the first relations, in place.</summary>
    private void KeepRelations(Span<double> coordinates, int rank)
    {
        if (rank == LevelCount)
        {
            return;
        }

        double[] whole = coordinates.ToArray();
        coordinates.Clear();
        for (int r = 0; r < rank; r++)
        {
            double[] direction = spectrum.Value.Directions[r];
            Vectors.AddScaled(coordinates, direction, Vectors.Dot(direction, whole));
        }
    }

    private Spectrum Decompose()
    {
        // The rows of L^-1 C, by forward substitution.
        var rows = new double[width][];
        for (int i = 0; i < width; i++)
        {
            double[] coordinates = factor.Coordinates[regressorCount + i];
            double[] row = coordinates[firstLevel..regressorCount];
            for (int j = 0; j < i; j++)
            {
                Vectors.AddScaled(row, rows[j], -coordinates[regressorCount + j]);
            }

            rows[i] = Vectors.Scaled(row, 1 / coordinates[^1]);
        }

        double[] odds = SingularVectors.Decompose(rows);
        return new Spectrum(odds, rows);
    }

    private sealed record Spectrum(double[] Odds, double[][] Directions);
}
