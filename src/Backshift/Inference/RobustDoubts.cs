namespace Backshift.Inference;

/// <summary>
/// Robust covariances are biased down in small samples. The thresholds lie between the sizes at which the intervals of
/// docs/validation.md fall well short of their level and those at which they come near it.
/// </summary>
internal static class RobustDoubts
{
    public const int FewUnits = 30;

    private const int FewObservations = 100, FewPeriods = 50;

    /// <summary>The warning that a kind of covariance needs on this sample, if any.</summary>
    public static Warning[] Of(CovarianceKind kind, int observations, Estimation estimation) =>
        Doubt(kind, observations, estimation) is { } message ? [new(WarningCode.SmallSample, message)] : [];

    private static string? Doubt(CovarianceKind kind, int observations, Estimation estimation)
    {
        const string Effect = "standard errors tend to be too small, and tests that use them reject too often.";
        return kind switch
        {
            CovarianceKind.Hac when observations < FewObservations => $"With only {Wording.Count(observations, "observation")}, HAC {Effect}",
            CovarianceKind.HC0 or CovarianceKind.HC1 when observations < FewObservations =>
                $"With only {Wording.Count(observations, "observation")}, White's {Effect}{(estimation.Offered.Contains(CovarianceKind.HC3) ? " --se hc3 does better." : "")}",
            CovarianceKind.Cluster when estimation.Rows?.Units?.Distinct().Count() is int units and < FewUnits => $"With only {Wording.Count(units, "unit")}, clustered {Effect}",
            CovarianceKind.DriscollKraay when estimation.Rows?.Periods.Distinct().Count() is int periods and < FewPeriods => $"With only {Wording.Count(periods, "period")}, Driscoll-Kraay {Effect}",
            _ => null,
        };
    }
}
