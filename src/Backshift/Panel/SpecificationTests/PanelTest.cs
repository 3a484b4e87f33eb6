using Backshift.Formulas;
using Backshift.Inference;

namespace Backshift.Panel;

/// <summary>
/// A test of a panel's data and formula, which is the same whatever the fit's kind of effects. With AR(1) errors it is
/// run on the rows after the Cochrane-Orcutt transform, as if rho were known. Neighbours go by the time index, and
/// never lie across a gap or in another unit.
/// </summary>
[JsonConverter(typeof(BackshiftJsonConverter<PanelTest>))]
public abstract record PanelTest : FitTest
{
    private protected const string SerialCorrelation = "serial correlation";

    private protected PanelTest() { }

    /// <summary>The name that the result carries.</summary>
    private protected abstract string Name { get; }

    /// <summary>
    /// Whether the test allows for errors of unequal variance, so that a weighted fit can run it unweighted.
    /// </summary>
    private protected virtual bool HoldsUnderWeights => false;

    internal sealed override TestResult Run(Fit fit, CancellationToken cancellation)
    {
        if (fit is not PanelFit panel)
        {
            throw new InputException($"The {Name} test applies only to a panel.");
        }

        PanelEstimate estimate = panel.Estimate;
        if (estimate.IsExact)
        {
            return TestResult.Undefined(Name, "the fit is exact");
        }

        if (estimate.Weights is not null && !HoldsUnderWeights)
        {
            return TestResult.Undefined(Name, "it takes all errors to have one variance, which weights deny");
        }

        TestResult result = Run(estimate.Whitened(), fit, cancellation);
        return result.Statistic is null ? result : Qualify(result, estimate);
    }

    /// <summary>Runs the test on rows whose errors are white noise if the model is right.</summary>
    private protected abstract TestResult Run(PanelRows rows, Fit fit, CancellationToken cancellation);

    /// <summary>
    /// The later row of each adjacent pair. Refuses a panel that is too short to show any correlation.
    /// </summary>
    private protected int[] RequirePairs(PanelRows rows)
    {
        int[] pairs = rows.Index.RowsWithPredecessors();
        if (pairs.Length == 0 || !rows.HasUnitWithThreeRows)
        {
            throw new InputException($"The {Name} test needs a unit with at least 3 periods, and two periods running.");
        }

        return pairs;
    }

    /// <summary>The result where the within residuals are only rounding.</summary>
    private protected TestResult WithinRegressionIsExact() =>
        TestResult.Undefined(Name, "the within regression is exact");

    /// <summary>
    /// Adds what holds for every test: that it followed a transform, or that a lagged response spoils it.
    /// </summary>
    private TestResult Qualify(TestResult result, PanelEstimate estimate)
    {
        List<Warning> warnings = [.. result.Warnings];
        if (estimate.LaggedResponse is Regressor lagged)
        {
            string message =
                $"The {Name} test needs strictly exogenous regressors, "
                + $"which the lagged response {Wording.Quote(lagged.Name)} is not.";
            warnings.Add(new Warning(WarningCode.InvalidTest, message));
        }

        string rows = estimate switch
        {
            { Rho: not null } => ", after the AR(1) transform",
            { Weights: not null } => ", unweighted",
            _ => "",
        };
        return new TestResult(Name, result.Statistic, result.PValue)
        {
            DegreesOfFreedom = result.DegreesOfFreedom,
            DenominatorDegreesOfFreedom = result.DenominatorDegreesOfFreedom,
            Alternative = result.Alternative,
            Settings = result.Settings + rows,
            Warnings = warnings,
        };
    }
}
