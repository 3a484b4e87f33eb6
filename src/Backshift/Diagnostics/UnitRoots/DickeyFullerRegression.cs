using Backshift.Data;
using Backshift.Numerics;

namespace Backshift.Diagnostics;

/// <summary>
/// The regression of a series' difference on deterministic terms, the lagged level and lagged differences, in that
/// order. The series is rescaled first, which changes no t ratio.
/// </summary>
internal sealed class DickeyFullerRegression
{
    /// <summary>The rounding of the regression itself, as a share of the largest value in it.</summary>
    private const double LeastRounding = 1e-13;

    /// <summary>The most cells that the search for the lags may hold. It binds only past about 100,000 rows.</summary>
    private const int MostCells = 10_000_000;

    /// <summary>That limit never cuts the search below this many lags.</summary>
    private const int FewestLagsSearched = 4;

    private const int RowsPerCoefficient = 3;

    private readonly LeastSquares fit;
    private readonly int levelColumn;
    private readonly int lags;

    /// <summary>The sum of squares that the rounding errors of the values would have over the rows.</summary>
    private readonly double roundingSumOfSquares;

    /// <summary>Fits the regression.</summary>
    /// <param name="values">The series.</param>
    /// <param name="rows">The periods to use, which must be observed with all their lags.</param>
    /// <param name="termCount">0 for no deterministic term, 1 for a constant, and 2 for a trend as well.</param>
    /// <param name="lags">The number of lagged differences.</param>
    /// <param name="cancellation">Stops the least squares.</param>
    public DickeyFullerRegression(
        ReadOnlySpan<double> values,
        int[] rows,
        int termCount,
        int lags,
        CancellationToken cancellation
    )
    {
        levelColumn = termCount;
        this.lags = lags;

        // The mean can be taken out only where there is a constant to absorb it.
        double origin = termCount == 0 ? 0 : Vectors.Mean(values);
        double[] centered = Array.ConvertAll(values.ToArray(), value => value - origin);
        double unit = Vectors.Unit(centered);
        double[] y = Vectors.Scaled(centered, 1 / unit);

        // Rounding goes by the size of the values as they were given, however little they vary about their mean.
        double rounding = Math.Max(LeastRounding, RoundingNoise.SizeInResiduals(values) / unit);
        roundingSumOfSquares = rounding * rounding * rows.Length;

        double[] PowerOfTime(int power) => Array.ConvertAll(rows, t => power == 0 ? 1.0 : t);
        double[] Differences(int lag) => Array.ConvertAll(rows, t => y[t - lag] - y[t - lag - 1]);
        double[][] regressors =
        [
            .. Enumerable.Range(0, termCount).Select(PowerOfTime),
            Array.ConvertAll(rows, t => y[t - 1]),
            .. Enumerable.Range(1, lags).Select(Differences),
        ];
        fit = LeastSquares.Fit(regressors, Differences(0), cancellation);
    }

    public double[] Residuals => fit.Residuals;

    public double SumOfSquares => fit.SumOfSquares;

    /// <summary>The lagged level's diagonal entry of (X'X)^-1.</summary>
    public double LevelVarianceFactor => fit.InverseCrossProducts[levelColumn, levelColumn];

    /// <summary>The length of an unbroken series that leaves the regression a few degrees of freedom.</summary>
    public static int ObservationsNeeded(int termCount, int lags) =>
        (2 * (lags + 1)) + termCount + UnbrokenSample.FewestDegrees;

    /// <summary>The regression with the most lags that a search should try; null if it can try none.</summary>
    public static DickeyFullerRegression? Widest(
        ReadOnlySpan<double> values,
        int termCount,
        CancellationToken cancellation
    )
    {
        int n = Vectors.CountObserved(values);
        int affordable = Math.Max(FewestLagsSearched, MostCells / Math.Max(1, n));
        int rowsWithoutLags = RowIndex.PeriodsWithPredecessors(values, lags: 1).Length;
        for (int most = Math.Min(UnitRootTest.SchwertLags(factor: 12, n), affordable); most > 0; most--)
        {
            // Lags cost rows in a short series, and many more where values are missing.
            int[] rows = RowIndex.PeriodsWithPredecessors(values, most + 1);
            bool keepsHalfTheRows = 2 * rows.Length >= rowsWithoutLags;
            int coefficients = termCount + 1 + most;
            if (keepsHalfTheRows && rows.Length >= RowsPerCoefficient * coefficients)
            {
                return new DickeyFullerRegression(values, rows, termCount, most, cancellation);
            }
        }

        return null;
    }

    /// <summary>
    /// The orthonormal columns of the regression, and in terms of them, the unit vector along the part of the lagged
    /// level that the other regressors leave.
    /// </summary>
    public (double[][] Basis, double[] LevelDirection) LevelInBasis()
    {
        int[] kept = [.. Enumerable.Range(0, fit.Basis.Length).Except(fit.Collinear)];
        double length = Math.Sqrt(LevelVarianceFactor);
        double[] direction = Array.ConvertAll(kept, j => fit.InverseFactor[levelColumn, j] / length);
        return (Array.ConvertAll(kept, j => fit.Basis[j]), direction);
    }

    /// <summary>
    /// The t ratio of the lagged level. It is NaN where the residuals, or the part of the level that the other
    /// regressors leave, are no more than the rounding errors of the values.
    /// </summary>
    public double LevelRatio()
    {
        double varianceFactor = LevelVarianceFactor;
        bool isCollinear = fit.Collinear.Contains(levelColumn) || 1 / varianceFactor < roundingSumOfSquares;
        if (isCollinear || SumOfSquares < roundingSumOfSquares)
        {
            return double.NaN;
        }

        double errorVariance = SumOfSquares / (Residuals.Length - fit.Rank);
        return fit.Coefficients[levelColumn] / Math.Sqrt(varianceFactor * errorVariance);
    }

    /// <summary>
    /// The number of lagged differences, up to this regression's, with the least AIC on the same rows.
    /// </summary>
    public int BestLagsByAic() => BestLags(levelSquares: 0);

    /// <summary>
    /// The same by Ng and Perron's modified AIC, which adds b^2 (sum of y(t - 1)^2) / s^2 to the number of lags, for
    /// the level's coefficient b. The regression must have no deterministic term.
    /// </summary>
    public int BestLagsByModifiedAic() =>
        fit.Collinear.Contains(levelColumn) ? 0 : BestLags(1 / Math.Pow(fit.InverseFactor[0, 0], 2));

    /// <summary>The best number of lags, where the penalty counts this sum of squares of the lagged level.</summary>
    /// <remarks>
    /// Leaving out the last column of X = Q R adds the square of its entry in Q'y = R b to the sum of squares, so one
    /// regression serves every order.
    /// </remarks>
    private int BestLags(double levelSquares)
    {
        double[] coefficients = [.. fit.Coefficients];
        double sumOfSquares = SumOfSquares;
        int best = lags;
        double leastAic = double.PositiveInfinity;
        for (int order = lags; order >= 0; order--)
        {
            double levelFit = levelSquares * coefficients[levelColumn] * coefficients[levelColumn];
            double penalty = order + (levelFit > 0 ? levelFit * Residuals.Length / sumOfSquares : 0);
            double aic = (Residuals.Length * Math.Log(sumOfSquares)) + (2 * penalty);
            if (aic <= leastAic)
            {
                best = order;
                leastAic = aic;
            }

            int last = levelColumn + order;
            double projection = fit.Collinear.Contains(last) ? 0 : coefficients[last] / fit.InverseFactor[last, last];
            sumOfSquares += projection * projection;
            for (int i = 0; i < last; i++)
            {
                coefficients[i] -= fit.InverseFactor[i, last] * projection;
            }
        }

        return best;
    }
}
