using Backshift.Data;
using Backshift.Formulas;
using Backshift.Inference;

namespace Backshift.Regression;

/// <summary>
/// A test that needs a regression's regressors as well as its residuals. After GLS it uses the transformed ones. Lags
/// go by the time index.
/// </summary>
[JsonConverter(typeof(BackshiftJsonConverter<RegressionTest>))]
public abstract record RegressionTest : FitTest
{
    private protected const string SerialCorrelation = "serial correlation";

    private protected RegressionTest() { }

    /// <summary>The name that the result carries.</summary>
    private protected abstract string Name { get; }

    internal sealed override TestResult Run(Fit fit, CancellationToken cancellation)
    {
        if (fit is not RegressionFit regression)
        {
            return RunOnOtherFamily(fit, cancellation);
        }

        return regression.Estimate.IsExact
            ? TestResult.Undefined(Name, "the fit is exact")
            : Run(regression, cancellation);
    }

    /// <summary>
    /// Runs the test on a fit that is no regression's. Only the tests of instruments can, on a panel.
    /// </summary>
    private protected virtual TestResult RunOnOtherFamily(Fit fit, CancellationToken cancellation) =>
        throw new InputException($"The {Name} test applies only to a regression.");

    /// <summary>Runs the test on a fit that is not exact.</summary>
    private protected abstract TestResult Run(RegressionFit fit, CancellationToken cancellation);

    /// <summary>The residuals at lags 1 to <paramref name="lags"/>, with zero before the sample and in gaps.</summary>
    private protected double[][] LaggedResiduals(RegressionEstimate estimate, int lags)
    {
        RowIndex rows = estimate.Rows;
        Limits.Check($"The number of lags of {Name}", lags, least: 1, Limits.Regressors);
        RequireObservations(lags + 1, rows.Count);
        double[] byPeriod = rows.SpreadToLastRow(estimate.Whitened, absent: 0);
        return [.. Enumerable.Range(1, lags).Select(lag => rows.Lagged(byPeriod, lag))];
    }

    /// <summary>The regression of e(t) on e(t - 1).</summary>
    private protected ResidualSlope FirstOrderSlope(RegressionEstimate estimate)
    {
        int[] pairs = estimate.Rows.RowsWithPredecessors();
        RequirePairs(needed: 2, pairs.Length);
        return ResidualSlope.Of(estimate.Whitened, pairs);
    }

    /// <summary>
    /// The warning, where it is due, for a test whose distribution needs strictly exogenous regressors and residuals
    /// from which no dynamics were estimated.
    /// </summary>
    private protected Warning[] ExogeneityWarnings(RegressionFit fit)
    {
        const string Bias = "where it is biased towards finding nothing";
        if (fit.Data.LaggedResponse is Regressor lagged)
        {
            return Invalid($"beside the lagged response {Wording.Quote(lagged.Name)}, {Bias}");
        }

        if (fit.ArmaCoefficientCount > 0)
        {
            return Invalid($"after the errors' coefficients have been estimated, {Bias}");
        }

        return fit.HasInstruments ? Invalid("with endogenous regressors") : [];

        Warning[] Invalid(string circumstance) =>
            [new(WarningCode.InvalidTest, $"The {Name} test is invalid {circumstance}. Use breusch-godfrey.")];
    }

    private protected void RequireObservations(int needed, int present) => Require(needed, present, "observations");

    private protected void RequirePairs(int needed, int present) => Require(needed, present, "adjacent pairs");

    private void Require(int needed, int present, string what)
    {
        if (present < needed)
        {
            throw new InputException(
                Invariant($"The {Name} test needs at least {needed} {what} here, and there are {present}.")
            );
        }
    }
}
