using Backshift.Numerics;

namespace Backshift.Diagnostics;

/// <summary>
/// The Dickey-Fuller ratio for every time of a break, in time that is linear in the rows. The products of a step and a
/// ramp with the orthonormal columns of the regression with no break are running sums, and they are all that a further
/// regressor needs (Frisch and Waugh).
/// </summary>
internal sealed class BreakSearch
{
    /// <summary>A sum of squares that falls below this share of what it was is lost in rounding.</summary>
    private const double Cancelled = 1e-11;

    private const int RowsBetweenChecks = 4096;

    /// <summary>The orthonormal columns of the regression, and last its residuals.</summary>
    private readonly double[][] columns;

    /// <summary>The unit vector, in those columns, of the part of the level that the other regressors leave.</summary>
    private readonly double[] levelDirection;

    private readonly double sumOfSquares;
    private readonly double levelProjection;
    private readonly int rowCount;
    private readonly TrendBreak kind;
    private readonly CancellationToken cancellation;

    private (double Ratio, int Row) least = (double.PositiveInfinity, 0);

    public BreakSearch(DickeyFullerRegression unbroken, TrendBreak kind, CancellationToken cancellation)
    {
        this.kind = kind;
        this.cancellation = cancellation;
        (double[][] basis, levelDirection) = unbroken.LevelInBasis();
        columns = [.. basis, unbroken.Residuals];
        rowCount = unbroken.Residuals.Length;
        sumOfSquares = unbroken.SumOfSquares;
        levelProjection = unbroken.LevelRatio() * Math.Sqrt(sumOfSquares / (rowCount - basis.Length));
    }

    /// <summary>The least ratio, and the first row after its break. It is infinite for an exact fit.</summary>
    public (double Ratio, int Row) LeastRatio()
    {
        // Beside a constant and a trend, a step or a ramp before the break does as well as one after it. Each break
        // takes the shorter side, since a long ramp is so nearly the trend that the difference is lost in rounding.
        int middle = rowCount / 2;
        var before = new RunningSums(columns);
        for (int row = 1; row < middle; row++)
        {
            before.ExtendRamp();
            before.ExtendStep(row - 1);
            Try(before, row);
        }

        var after = new RunningSums(columns);
        for (int row = rowCount - 1; row >= middle; row--)
        {
            after.ExtendStep(row);
            after.ExtendRamp();
            Try(after, row);
        }

        return least;
    }

    private void Try(RunningSums sums, int row)
    {
        if (row % RowsBetweenChecks == 0)
        {
            cancellation.ThrowIfCancellationRequested();
        }

        double ratio = Ratio(sums);
        if (ratio < least.Ratio)
        {
            least = (ratio, row);
        }
    }

    /// <summary>The ratio with one break: minus infinity where the fit is exact, or the level is collinear.</summary>
    private double Ratio(RunningSums sums)
    {
        // The cross-products of the step, the ramp, the level and the difference, after all the other regressors.
        const int Step = 0;
        const int Ramp = 1;
        const int Level = 2;
        const int Difference = 3;
        const int Size = 4;
        Span<double> products = stackalloc double[Size * Size];
        (products[Level], products[Difference]) = WithLevelAndDifference(sums.Step);
        (products[Size + Level], products[Size + Difference]) = WithLevelAndDifference(sums.Ramp);
        products[Step] = sums.StepSquares - Explained(sums.Step, sums.Step);
        products[Ramp] = sums.RampTotal - Explained(sums.Step, sums.Ramp);
        products[Size + Ramp] = sums.RampSquares - Explained(sums.Ramp, sums.Ramp);
        products[(Size * Level) + Level] = 1;
        products[(Size * Level) + Difference] = levelProjection;
        products[(Size * Difference) + Difference] = sumOfSquares + (levelProjection * levelProjection);

        int degrees = rowCount - levelDirection.Length;
        if (kind != TrendBreak.Slope && products[Step] > Cancelled * sums.StepSquares)
        {
            Eliminate(products, Size, Step);
            degrees--;
        }

        if (kind != TrendBreak.Level && products[Size + Ramp] > Cancelled * sums.RampSquares)
        {
            Eliminate(products, Size, Ramp);
            degrees--;
        }

        double levelSquares = products[(Size * Level) + Level];
        double crossProduct = products[(Size * Level) + Difference];
        double residualSquares =
            products[(Size * Difference) + Difference] - (crossProduct * crossProduct / levelSquares);
        if (levelSquares < Cancelled || residualSquares < Cancelled * sumOfSquares)
        {
            return double.NegativeInfinity;
        }

        return crossProduct / Math.Sqrt(levelSquares * residualSquares / degrees);
    }

    /// <summary>Takes one variable out of the later ones, in the upper triangle of their cross-products.</summary>
    private static void Eliminate(Span<double> products, int size, int pivot)
    {
        Span<double> pivotRow = products.Slice(size * pivot, size);
        for (int i = pivot + 1; i < size; i++)
        {
            for (int j = i; j < size; j++)
            {
                products[(size * i) + j] -= pivotRow[i] * pivotRow[j] / pivotRow[pivot];
            }
        }
    }

    private double WithLevel(double[] sums) => Vectors.Dot(levelDirection, sums.AsSpan(..^1));

    private (double Level, double Difference) WithLevelAndDifference(double[] sums)
    {
        double withLevel = WithLevel(sums);
        return (withLevel, sums[^1] + (levelProjection * withLevel));
    }

    /// <summary>The part of a cross-product that the regressors other than the level account for.</summary>
    private double Explained(double[] first, double[] second) =>
        Vectors.Dot(first.AsSpan(..^1), second.AsSpan(..^1)) - (WithLevel(first) * WithLevel(second));

    /// <summary>The products with some columns of a step and a ramp that grow from one end of the rows.</summary>
    private sealed class RunningSums(double[][] columns)
    {
        public double[] Step { get; } = new double[columns.Length];

        public double[] Ramp { get; } = new double[columns.Length];

        public double StepSquares { get; private set; }

        /// <summary>The ramp's product with the step, which covers it.</summary>
        public double RampTotal { get; private set; }

        public double RampSquares { get; private set; }

        /// <summary>Makes the step 1 in one more row.</summary>
        public void ExtendStep(int row)
        {
            StepSquares++;
            for (int j = 0; j < columns.Length; j++)
            {
                Step[j] += columns[j][row];
            }
        }

        /// <summary>Adds the step to the ramp.</summary>
        public void ExtendRamp()
        {
            RampSquares += (2 * RampTotal) + StepSquares;
            RampTotal += StepSquares;
            Vectors.AddScaled(Ramp, Step, 1);
        }
    }
}
