using Backshift.Formulas;
using Backshift.Inference;
using Backshift.Numerics;

namespace Backshift.Regression;

/// <summary>
/// Durbin's (1970) h = r sqrt(n / (1 - n v)), for the slope r of e(t) on e(t - 1) and the classical variance v of the
/// coefficient of y(t - 1), summed over the terms that hold it. The test is two-sided and normal.
/// </summary>
[JsonConverter(typeof(BackshiftJsonConverter<DurbinH>))]
public sealed record DurbinH : RegressionTest
{
    private protected override string Name => "durbin-h";

    private protected override TestResult Run(RegressionFit fit, CancellationToken cancellation)
    {
        if (fit.Data.IsWeighted)
        {
            return TestResult.Undefined(Name, "its variance does not hold under weights; durbin-f does");
        }

        RegressionEstimate estimate = fit.Estimate;
        double[] weights = FirstLagWeights(fit.Data);
        if (Vectors.Largest(weights) == 0 || estimate.Method != EstimationMethod.Ols)
        {
            throw new InputException(
                $"The {Name} test needs least squares with lag({fit.Formula.Response.Text},1) among the terms. "
                    + "Use breusch-godfrey or durbin-f."
            );
        }

        ResidualSlope slope = FirstOrderSlope(estimate);
        int n = estimate.Rows.Count;
        double denominator = 1 - (n * ClassicalVariance(estimate.Estimation, weights));
        if (!(denominator > 0))
        {
            return TestResult.Undefined(
                Name,
                "n times the variance of the lagged response's coefficient exceeds 1, so the root is negative; "
                    + "durbin-f has no such gap"
            );
        }

        // Gaps leave r fewer than n - 1 pairs to rest on.
        double shareOfPairs = slope.Pairs / (n - 1.0);
        double h = slope.Value * Math.Sqrt(n * shareOfPairs / denominator);
        return new TestResult(Name, h, 2 * Tails.Normal(Math.Abs(h)))
        {
            Alternative = SerialCorrelation,
            Settings = $"two-sided, {Wording.Count(slope.Pairs, "adjacent pair")}",
        };
    }

    /// <summary>
    /// The weight of y(t - 1) in each column, over that of y(t) in the left side. For the term lag(y,1) it is 1,
    /// whether the left side is y or diff(y).
    /// </summary>
    private static double[] FirstLagWeights(RegressionData data)
    {
        return [.. new double[data.FirstRegressor], .. data.Design.Regressors.Select(Weight)];

        static double Weight(Regressor column) =>
            column.Feedback is LevelLags lags ? lags.Weights[1] / lags.Level.LeftSide[0] : 0;
    }

    /// <summary>The classical variance of a weighted sum of the first coefficients.</summary>
    private static double ClassicalVariance(Estimation estimation, double[] weights)
    {
        double[,] bread = Matrices.Select(estimation.Bread!, [.. Enumerable.Range(0, weights.Length)]);
        return Matrices.Quadratic(bread, weights) * estimation.Dispersion;
    }
}
