using Backshift.Data;
using Backshift.Inference;
using Backshift.Numerics;

namespace Backshift.Volatility;

/// <summary>
/// ARCH by two regressions (Engle 1982): of the response on the mean's regressors, and of the squared residuals on a
/// constant and their lags, on the rows that have them all. A negative alpha is set to zero and the others are
/// estimated again. The standard errors are White's, of the two regressions stacked.
/// </summary>
internal static class TwoStepArch
{
    /// <summary>The share of the residuals' variance that stands in for an omega that is not positive.</summary>
    private const double LeastOmega = 1e-4;

    public static Estimation Estimate(GarchLikelihood likelihood, string[] names, CancellationToken cancellation)
    {
        GarchSpecification model = likelihood.Model;
        GarchSample sample = likelihood.Sample;
        StartingValues data = likelihood.StartingValues;
        double[][] regressors = data.MeanRegressors(model, sample);
        LeastSquares mean = LeastSquares.Fit(regressors, data.Complete(sample, sample.Response), cancellation);

        var rows = RowIndex.Observed(sample.Response);
        (double[][] lags, double[] squares) = SquaresAndLags(mean.Residuals, rows, model.Arch);
        var held = new bool[names.Length];
        LeastSquares variance = FitNonnegative(
            lags,
            squares,
            names[model.Omega..],
            held.AsSpan(model.Omega),
            cancellation
        );

        double[] values = [.. mean.Coefficients, .. variance.Coefficients];
        if (!(values[model.Omega] > 0))
        {
            values[model.Omega] = LeastOmega * data.Variance;
            held[model.Omega] = true;
        }

        return new Estimation(names, values)
        {
            Offered = [CovarianceKind.HC0],
            Bread = BlockDiagonal(mean.InverseCrossProducts, variance.InverseCrossProducts, held),
            Scores = () => [.. Scores(regressors, mean), .. Scores(lags, variance)],
            Regressors = () => [new RegressorBlock(0, regressors), new RegressorBlock(model.Omega, lags)],
            Rows = rows,
            Held = held,
            Caveats = Array.ConvertAll(held, isHeld => isHeld ? "on the boundary" : null),
        };
    }

    /// <summary>
    /// The second regression's data. A row that lacks a lag is all zeros, which takes it out of the regression and
    /// keeps the scores in line.
    /// </summary>
    private static (double[][] Regressors, double[] Squares) SquaresAndLags(
        double[] residuals,
        RowIndex rows,
        int order
    )
    {
        bool HasLags(int t) => t >= order && rows.Periods[t] - rows.Periods[t - order] == order;
        double[] Column(Func<int, double> entry) =>
            [.. Enumerable.Range(0, residuals.Length).Select(t => HasLags(t) ? entry(t) : 0)];
        double[] Squares(int lag) => Column(t => residuals[t - lag] * residuals[t - lag]);
        double[][] regressors = [Column(_ => 1), .. Enumerable.Range(1, order).Select(Squares)];
        return (regressors, Squares(lag: 0));
    }

    /// <summary>
    /// Clears the column of the most negative alpha, marks it as held and fits again, until none is negative.
    /// </summary>
    private static LeastSquares FitNonnegative(
        double[][] lags,
        double[] squares,
        string[] names,
        Span<bool> held,
        CancellationToken cancellation
    )
    {
        LeastSquares fit = LeastSquares.Fit(lags, squares, cancellation);
        fit.RequireFullRank(names, " among the squared residuals");
        while (true)
        {
            double[] coefficients = fit.Coefficients;
            int lowest = Enumerable.Range(1, lags.Length - 1).MinBy(lag => coefficients[lag]);
            if (!(coefficients[lowest] < 0))
            {
                return fit;
            }

            lags[lowest] = new double[squares.Length];
            held[lowest] = true;
            fit = LeastSquares.Fit(lags, squares, cancellation);
        }
    }

    /// <summary>The two matrices along a diagonal, with zeros in the held rows.</summary>
    private static double[,] BlockDiagonal(double[,] first, double[,] second, bool[] held)
    {
        int split = first.GetLength(0);
        double Entry(int i, int j)
        {
            if (held[i] || (i < split) != (j < split))
            {
                return 0;
            }

            return i < split ? first[i, j] : second[i - split, j - split];
        }

        return Matrices.Create(held.Length, held.Length, Entry);
    }

    private static IEnumerable<double[]> Scores(double[][] columns, LeastSquares fit) =>
        columns.Select(column => column.Zip(fit.Residuals, (x, e) => x * e).ToArray());
}
