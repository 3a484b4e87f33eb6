using Backshift.Inference;
using Backshift.Numerics;

namespace Backshift.Volatility;

/// <summary>
/// ARCH by two regressions: of the response on the mean's regressors, and of the squared residuals on a constant and their lags, on the rows that have them all.
/// A negative alpha is set to zero and the others are estimated again. The standard errors are White's, of the two regressions stacked.
/// </summary>
internal static class TwoStepArch
{
    /// <summary>The share of the residuals' variance that stands in for an omega that is not positive.</summary>
    private const double LeastOmega = 1e-4;

    public static Estimation Estimate(GarchLikelihood likelihood, string[] names, CancellationToken cancellation)
    {
        (Specification model, GarchSample sample, Preliminary data) = (likelihood.Model, likelihood.Sample, likelihood.Preliminary);
        int n = data.Observations, omega = model.Omega;
        double[][] regressors = [.. model.Constant ? [Vectors.Filled(n, 1)] : (double[][])[], .. sample.MeanColumns.Select(column => data.Complete(sample, column))];
        LeastSquares mean = LeastSquares.Fit(regressors, data.Complete(sample, sample.Response), cancellation);

        // A row that lacks a lag is all zeros, which takes it out of the regression and keeps the scores in line.
        var rows = Data.RowIndex.Observed(sample.Response);
        double[] Column(Func<int, double> entry) => [.. Enumerable.Range(0, n).Select(t => t >= model.Arch && rows.Periods[t] - rows.Periods[t - model.Arch] == model.Arch ? entry(t) : 0)];
        double[] Squares(int lag) => Column(t => mean.Residuals[t - lag] * mean.Residuals[t - lag]);
        double[][] lags = [Column(_ => 1), .. Enumerable.Range(1, model.Arch).Select(Squares)];
        double[] squares = Squares(0);
        LeastSquares variance = LeastSquares.Fit(lags, squares, cancellation).RequireFullRank(names[omega..], " among the squared residuals");
        var held = new bool[names.Length];
        while (Enumerable.Range(1, model.Arch).MinBy(lag => variance.Coefficients[lag]) is var worst && variance.Coefficients[worst] < 0)
        {
            (lags[worst], held[omega + worst]) = (new double[n], true);
            variance = LeastSquares.Fit(lags, squares, cancellation);
        }

        double[] values = [.. mean.Coefficients, .. variance.Coefficients];
        (values[omega], held[omega]) = values[omega] > 0 ? (values[omega], false) : (LeastOmega * data.Variance, true);
        double[,] first = mean.InverseCrossProducts, second = variance.InverseCrossProducts;
        static IEnumerable<double[]> Scores(double[][] columns, LeastSquares fit) => columns.Select(column => column.Zip(fit.Residuals, (x, e) => x * e).ToArray());
        return new Estimation(names, values)
        {
            Offered = [CovarianceKind.HC0],
            Bread = Matrices.Create(names.Length, names.Length, (i, j) => held[i] || (i < omega) != (j < omega) ? 0 : i < omega ? first[i, j] : second[i - omega, j - omega]),
            Scores = () => [.. Scores(regressors, mean), .. Scores(lags, variance)],
            Regressors = () => [new RegressorBlock(0, regressors), new RegressorBlock(omega, lags)],
            Rows = rows,
            Held = held,
            Caveats = Array.ConvertAll(held, cut => cut ? "on the boundary" : null),
        };
    }
}
