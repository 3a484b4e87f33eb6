namespace Backshift.Inference;

/// <summary>The warnings of robust covariances, which are biased down where they rest on little data.</summary>
/// <remarks>
/// The thresholds lie between the sizes at which the intervals of docs/validation.md fall well short of their level and
/// those at which they come near it.
/// </remarks>
internal static class CovarianceWarnings
{
    public const int FewUnits = 30;

    private const int FewObservations = 100;
    private const int FewPeriods = 50;

    /// <summary>The most coefficients that a warning names; the table has a note on each.</summary>
    private const int MostNamed = 5;

    /// <summary>The warning that a kind of covariance needs on this sample, if any.</summary>
    public static Warning[] SmallSample(Fit fit)
    {
        Estimation estimation = fit.Estimation;
        int observations = fit.ObservationCount;

        // The sums of the scores by cluster or by period add up to zero, so they are one more than their rank.
        int? sums = (int?)fit.CovarianceRank + 1;
        string cluster = fit.Covariance.ClusterColumn is null ? "unit" : "cluster";
        Message? message = fit.Covariance.Kind switch
        {
            CovarianceKind.Hac => TooFew(observations, FewObservations, "observation", "HAC"),
            CovarianceKind.HC0 or CovarianceKind.HC1 => TooFewForWhite(observations, estimation),
            CovarianceKind.Cluster => TooFew(sums, FewUnits, cluster, "clustered"),
            CovarianceKind.DriscollKraay => TooFew(sums, FewPeriods, "period", "Driscoll-Kraay"),
            _ => null,
        };
        return message is null ? [] : [new Warning(WarningCode.SmallSample, message)];
    }

    /// <summary>
    /// The covariance with a caveat on each coefficient that rests on a single group, and a warning of them.
    /// </summary>
    public static CovarianceResult FlagConcentrated(
        CovarianceResult result,
        Estimation estimation,
        Covariance covariance,
        CancellationToken cancellation
    )
    {
        CovarianceKind kind = covariance.Kind;
        bool usesScores =
            kind is not (CovarianceKind.Classical or CovarianceKind.Hessian or CovarianceKind.Information);
        if (!usesScores || result.Matrix is null)
        {
            return result;
        }

        bool IsEstimated(int place) => !estimation.IsFixed(place) && !estimation.IsHeld(place);
        int[] places = [.. PartialLeverage.Concentrated(estimation, covariance, cancellation).Where(IsEstimated)];
        if (places.Length == 0)
        {
            return result;
        }

        string group = kind switch
        {
            CovarianceKind.Cluster => "cluster",
            CovarianceKind.DriscollKraay => "period",
            _ => "row",
        };
        Message message = ConcentrationMessage(estimation, kind, places, group);
        return result with
        {
            Caveats = places.ToDictionary(place => place, _ => $"rests on a single {group}"),
            Warnings = [new Warning(WarningCode.InvalidTest, message)],
        };
    }

    private static Message? TooFew(int? count, int enough, string noun, string estimator)
    {
        if (count is null || count >= enough)
        {
            return null;
        }

        return $"With only {Wording.Count(count.Value, noun)}, {estimator} standard errors tend to be too small, "
            + "and tests that use them reject too often.";
    }

    private static Message? TooFewForWhite(int observations, Estimation estimation)
    {
        Message? fault = TooFew(observations, FewObservations, "observation", "White's");
        if (fault is null || !estimation.Offered.Contains(CovarianceKind.HC3))
        {
            return fault;
        }

        return Message.Of($"{fault} {Setting.Covariance.With(CovarianceKind.HC3)} does better.");
    }

    private static Message ConcentrationMessage(Estimation estimation, CovarianceKind kind, int[] places, string group)
    {
        List<string> names = [.. places.Take(MostNamed).Select(place => Wording.Quote(estimation.Names[place]))];
        if (places.Length > MostNamed)
        {
            names.Add($"{Wording.Integer(places.Length - MostNamed)} more");
        }

        string subject =
            places.Length == 1
                ? $"The estimate of {names[0]} rests"
                : $"The estimates of {Wording.List(names)} each rest";
        string fault =
            $"{subject} on a single {group}, or little more, whose residuals cannot show its variance. "
            + $"The {Wording.Kebab(kind)} standard error may be far off, "
            + "and no test or interval that uses it is valid.";
        bool offersHessian = estimation.Offered.Contains(CovarianceKind.Hessian);
        CovarianceKind plain = offersHessian ? CovarianceKind.Hessian : CovarianceKind.Classical;
        if (!estimation.Offered.Contains(plain))
        {
            return fault;
        }

        Message remedy = Setting.Covariance.With(plain);
        return Message.Of($"{fault} If the model's own assumptions hold, {remedy} gives a sound one.");
    }
}
