using Backshift.Data;
using Backshift.Inference;
using Backshift.Numerics;

namespace Backshift.Regression;

/// <summary>A test that needs a regression's regressors as well as its residuals. After GLS it uses the transformed ones. Lags go by the time index.</summary>
public abstract record RegressionTest : FitTest
{
    private protected RegressionTest()
    {
    }

    /// <summary>The name, as the command line spells it.</summary>
    private protected abstract string Name { get; }

    internal sealed override TestResult Run(Fit fit, CancellationToken cancellation) => fit is not RegressionFit regression ? throw new InputException($"The {Name} test applies only to a regression.")
        : regression.Estimate.IsExact ? TestResult.Undefined(Name, "the fit is exact")
        : Run(regression, regression.Estimate, cancellation);

    private protected abstract TestResult Run(RegressionFit fit, RegressionEstimate estimate, CancellationToken cancellation);

    /// <summary>The residuals at lags 1 to <paramref name="lags"/>, with zero before the sample and in gaps.</summary>
    private protected double[][] LaggedResiduals(RegressionEstimate estimate, int lags)
    {
        RowIndex rows = estimate.Rows;
        Require(Limits.Check($"The number of lags of {Name}", lags, 1, Limits.Regressors) + 1, rows.Count);
        double[] spread = rows.Spread(estimate.Whitened, rows.Periods[^1] + 1, absent: 0);
        return [.. Enumerable.Range(1, lags).Select(lag => ErrorFilter.Lagged(spread, rows, lag))];
    }

    /// <summary>The slope of e(t) on e(t - 1) through the origin, its standard error, and the number of adjacent pairs.</summary>
    private protected (double Slope, double Error, int Pairs) FirstOrder(RegressionEstimate estimate)
    {
        int[] pairs = RegressionData.Preceded(estimate.Rows, 1);
        Require(2, pairs.Length, "adjacent pairs");
        LeastSquares fit = LeastSquares.Fit([RegressionData.Before(estimate.Whitened, pairs)], RegressionData.Pick(estimate.Whitened, pairs));
        return (fit.Coefficients[0], fit.InverseFactor[0, 0] * Math.Sqrt(fit.SumOfSquares / (pairs.Length - 1)), pairs.Length);
    }

    /// <summary>The warning for a test whose distribution needs strictly exogenous regressors and residuals from which no dynamics were estimated.</summary>
    private protected Warning[] UnlessStrictlyExogenous(RegressionFit fit) =>
        (fit.Data.LaggedResponse is { } lagged ? $"beside the lagged response {Wording.Quote(lagged.Name)}, where it is biased towards finding nothing"
        : fit.ArmaCoefficientCount > 0 ? "after the errors' coefficients have been estimated, where it is biased towards finding nothing"
        : fit.Formula.Instruments is not null ? "with endogenous regressors"
        : null) is { } reason ? [new(WarningCode.InvalidTest, $"The {Name} test is invalid {reason}. Use breusch-godfrey.")] : [];

    private protected void Require(int needed, int present, string what = "observations")
    {
        if (present < needed)
        {
            throw new InputException(Invariant($"The {Name} test needs at least {needed} {what} here, and there are {present}."));
        }
    }
}
