namespace Backshift.Inference;

/// <summary>
/// Robust covariances are biased down in small samples. The thresholds lie between the sizes at which the intervals of
/// docs/validation.md fall well short of their level and those at which they come near it.
/// </summary>
internal static class RobustDoubts
{
    public const int FewUnits = 30;

    private const int FewObservations = 100, FewPeriods = 50;

    /// <summary>The most coefficients that a warning names; the table has a note on each.</summary>
    private const int MostNamed = 5;

    /// <summary>The warning that a kind of covariance needs on this sample, if any.</summary>
    public static Warning[] Of(CovarianceKind kind, int observations, Estimation estimation) =>
        Doubt(kind, observations, estimation) is { } message ? [new(WarningCode.SmallSample, message)] : [];

    /// <summary>The covariance with a caveat on each coefficient that rests on a single group, and a warning of them.</summary>
    public static CovarianceResult FlagConcentrated(
        CovarianceResult result, Estimation estimation, Covariance covariance, CancellationToken cancellation)
    {
        bool usesScores = covariance.Kind is not (CovarianceKind.Classical or CovarianceKind.Hessian or CovarianceKind.Information);
        if (!usesScores || result.Matrix is null)
        {
            return result;
        }

        bool IsEstimated(int place) => !estimation.IsFixed(place) && !estimation.Held.ElementAtOrDefault(place);
        int[] places = [.. PartialLeverage.Concentrated(estimation, covariance, cancellation).Where(IsEstimated)];
        if (places.Length == 0)
        {
            return result;
        }

        string group = covariance.Kind switch
        {
            CovarianceKind.Cluster => "cluster",
            CovarianceKind.DriscollKraay => "period",
            _ => "row",
        };
        Message message = ConcentrationMessage(estimation, covariance.Kind, places, group);
        return result with
        {
            Caveats = places.ToDictionary(place => place, _ => $"rests on a single {group}"),
            Warnings = [new Warning(WarningCode.InvalidTest, message)],
        };
    }

    private static Message ConcentrationMessage(Estimation estimation, CovarianceKind kind, int[] places, string group)
    {
        List<string> names = [.. places.Take(MostNamed).Select(place => Wording.Quote(estimation.Names[place]))];
        if (places.Length > MostNamed)
        {
            names.Add($"{Wording.Integer(places.Length - MostNamed)} more");
        }

        string subject = places.Length == 1 ? $"The estimate of {names[0]} rests" : $"The estimates of {Wording.List(names)} each rest";
        string fault = $"{subject} on a single {group}, or little more, whose residuals cannot show its variance. "
            + $"The {Wording.Kebab(kind)} standard error may be far off, and no test or interval that uses it is valid.";
        CovarianceKind plain = estimation.Offered.Contains(CovarianceKind.Hessian) ? CovarianceKind.Hessian : CovarianceKind.Classical;
        return estimation.Offered.Contains(plain)
            ? Message.Of($"{fault} If the model's own assumptions hold, {Setting.Covariance.With(plain)} gives a sound one.")
            : fault;
    }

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
