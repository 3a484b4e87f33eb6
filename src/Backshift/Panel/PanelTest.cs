using Backshift.Inference;

namespace Backshift.Panel;

/// <summary>
/// A test of a panel's data and formula, which is the same whatever the fit's kind of effects. With AR(1) errors it is run on the rows after the
/// Cochrane-Orcutt transform, as if rho were known. Neighbours go by the time index, and never lie across a gap or in another unit.
/// </summary>
public abstract record PanelTest : FitTest
{
    private protected PanelTest()
    {
    }

    /// <summary>The name, as the command line spells it.</summary>
    private protected abstract string Name { get; }

    internal sealed override TestResult Run(Fit fit, CancellationToken cancellation)
    {
        PanelEstimate estimate = fit is PanelFit panel ? panel.Estimate : throw new InputException($"The {Name} test applies only to a panel.");
        TestResult result = estimate.IsExact ? TestResult.Undefined(Name, "the fit is exact") : Run(estimate.Whitened(), fit, cancellation);
        return result.Statistic is null ? result : new TestResult(Name, result.Statistic, result.PValue)
        {
            DegreesOfFreedom = result.DegreesOfFreedom,
            DenominatorDegreesOfFreedom = result.DenominatorDegreesOfFreedom,
            Alternative = result.Alternative,
            Settings = result.Settings + (estimate.Rho is null ? "" : ", after the AR(1) transform"),
            Warnings = Array.Find(estimate.Design.Regressors, column => column.IsLaggedResponse) is { } lagged
                ? [.. result.Warnings, new(WarningCode.InvalidTest, $"The {Name} test needs strictly exogenous regressors, which the lagged response {Wording.Quote(lagged.Name)} is not.")]
                : result.Warnings,
        };
    }

    private protected abstract TestResult Run(PanelRows rows, Fit fit, CancellationToken cancellation);

    /// <summary>The number of adjacent pairs, of which there must be some, and the number of pairs that directly follow another.</summary>
    private protected (int Pairs, int Runs) CountPairs(PanelRows rows)
    {
        int[] followers = rows.Followers();
        return followers.Length > 0 && rows.Units.Any(unit => unit.End.Value - unit.Start.Value > 2)
            ? (followers.Length, followers.Count(row => rows.Follows(row - 1)))
            : throw new InputException($"The {Name} test needs a unit with at least 3 periods, and two periods running.");
    }
}
