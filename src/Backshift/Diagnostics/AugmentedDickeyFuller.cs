using Backshift.Inference;
using Backshift.Numerics;

namespace Backshift.Diagnostics;

/// <summary>
/// The augmented Dickey-Fuller test of a unit root: the t ratio of y(t - 1) in the regression of the difference on it, the deterministic terms and
/// lagged differences. Rows that a hole reaches are left out. The p-value is MacKinnon's, for the number of rows.
/// </summary>
/// <param name="Lags">The number of lagged differences; null takes the best by AIC on one common sample, up to 12 (n / 100)^(1/4).</param>
public sealed record AugmentedDickeyFuller(int? Lags = null) : UnitRootTest
{
    private const string Name = "adf";

    /// <summary>The most cells that the search for the lags may hold, which binds only past about 100,000 observations.</summary>
    private const int MostCells = 10_000_000;

    internal override TestResult Run(ReadOnlySpan<double> values, int armaCoefficients, CancellationToken cancellation)
    {
        int lags = Lags is { } given ? Limits.Check("The number of lags of adf", given, 0, Limits.Regressors) : ChooseLags(values, cancellation);
        int[] rows = Observations.RowsWithLags(values, lags + 1);
        RequireObservations(Name, (2 * lags) + TermCount + 4, rows.Length == 0 ? Math.Min(lags + 1, Vectors.Observed(values)) : rows.Length + lags + 1);
        double statistic = LevelRatio(Regress(values, rows, lags, cancellation), values);
        return double.IsNaN(statistic)
            ? TestResult.Undefined(Name, "the series follows its own past exactly")
            : Tau(Name, statistic, rows.Length, Wording.Count(lags, "lag") + (Lags is null ? " by AIC" : ""));
    }

    private int ChooseLags(ReadOnlySpan<double> values, CancellationToken cancellation)
    {
        int n = Vectors.Observed(values), adjacent = Observations.RowsWithLags(values, 1).Length;
        for (int most = Math.Min((int)(12 * Math.Pow(n / 100.0, 0.25)), Math.Max(4, MostCells / Math.Max(1, n))); most > 0; most--)
        {
            // Holes and short series must leave the common sample half of the rows, and three for each coefficient.
            int[] rows = Observations.RowsWithLags(values, most + 1);
            if (2 * rows.Length >= adjacent && rows.Length >= 3 * (most + TermCount + 1))
            {
                return BestOfNested(Regress(values, rows, most, cancellation), most);
            }
        }

        return 0;
    }

    /// <summary>Leaving out the last column of X = Q R adds the square of its entry in Q'y = R b to the sum of squares, so one regression serves every order.</summary>
    private static int BestOfNested(LeastSquares regression, int most)
    {
        double[] coefficients = [.. regression.Coefficients];
        int rows = regression.Residuals.Length, best = most;
        double squares = regression.SumOfSquares, least = double.PositiveInfinity;
        for (int lags = most, column = coefficients.Length - 1; lags >= 0; lags--, column--)
        {
            double criterion = (rows * Math.Log(squares)) + (2 * lags);
            (best, least) = criterion <= least ? (lags, criterion) : (best, least);
            double projection = regression.Collinear.Contains(column) ? 0 : coefficients[column] / regression.InverseFactor[column, column];
            squares += projection * projection;
            for (int i = 0; i < column; i++)
            {
                coefficients[i] -= regression.InverseFactor[i, column] * projection;
            }
        }

        return best;
    }
}
