using Backshift.Arima;
using Backshift.Data;
using Backshift.Formulas;
using Backshift.Inference;
using Backshift.Numerics;

namespace Backshift.Forecasting;

/// <summary>
/// Makes the automatic forecast of one series. Stages take out what would mislead a model, and the members are fitted
/// to what is left. On each scale, and for each <see cref="BasisChoice">way to take the regressors</see>,
/// <see cref="GroupPlanner"/> plans groups of models that suit the seasons, and <see cref="GroupFitter"/> fits each.
/// The groups that their one-step scores do not rule out then weigh as their ways do.
/// </summary>
internal sealed partial class MixtureBuilder
{
    /// <summary>With fewer observations than this, a forecast is warned of as rough.</summary>
    public const int SmallSample = 12;

    /// <summary>The observations needed beyond one for each regressor.</summary>
    private const int SpareObservations = 5;

    private readonly List<Warning> warnings = [];
    private readonly List<string> notes = [];
    private readonly CancellationToken cancellation;
    private Pipeline stages = Pipeline.Empty;

    private MixtureBuilder(CancellationToken cancellation) => this.cancellation = cancellation;

    private delegate List<GroupPlan> Planner(Design design, ResponseScale scale, CancellationToken cancellation);

    public static MixtureFit Build(Design data, Forecaster settings, CancellationToken cancellation) =>
        new MixtureBuilder(cancellation).Build(data, settings);

    /// <summary>
    /// Whether to model the logarithm too. Not where the formula has chosen a scale, nor beside a lagged response,
    /// into which forecasts of the logarithm could not be fed back.
    /// </summary>
    private static bool AllowsLogs(Design design) =>
        design.Transform == ResponseTransform.None
        && !Array.Exists(design.Response, value => value <= 0)
        && !design.HasLaggedResponse;

    /// <summary>
    /// Whether forecasts are to stop at zero. A difference that has never been negative still can be.
    /// </summary>
    private static bool IsNeverNegative(Design design) =>
        design.Transform == ResponseTransform.None
        && design.Formula.Response.Bare is not Call { Definition: DifferenceFunction }
        && !Array.Exists(design.Response, value => value < 0);

    private MixtureFit Build(Design data, Forecaster settings)
    {
        // What holds of the whole history.
        TakeOut(BoundsStage.Find(data, settings.LowerBound, settings.UpperBound), data);
        TakeOut(RisingTotalStage.Find(data), data);
        (Design withClosed, Design whole) = TakeOutClosedTimes(data);
        bool neverNegative = IsNeverNegative(whole);

        // The span in use.
        Design recent = RecentRows(whole);
        Design used = SpanInUse(recent, whole);
        CheckRegressors(used);

        // Calendar effects and outliers.
        double countShare = neverNegative ? Sparseness.Share(used) : 0;
        Design adjusted = TakeOutCalendar(whole, recent, used, settings, isCounts: countShare > 0);
        if (settings.Outliers == OutlierHandling.Auto)
        {
            (adjusted, countShare) = SetOutliersAside(adjusted, countShare);
        }

        // The members.
        MixtureMember[] members = FitMembers(adjusted, countShare);
        members = AddDirect(members, whole, recent, adjusted);
        members = MoveToOrigin(members, used, recent);

        Design sample = withClosed.Slice(whole.Length - recent.Length, whole.Length);
        return new MixtureFit(sample, adjusted, stages, members, neverNegative, notes, warnings);
    }

    /// <summary>Keeps a stage that found something, and gives the rows as it leaves them.</summary>
    private Design TakeOut(StageResult? found, Design rows)
    {
        if (found is not { } result)
        {
            return rows;
        }

        stages = stages.Then(result.Stage);
        return result.Rows;
    }

    /// <summary>
    /// The rows less their outliers, and the count member's share of them. A series that only a spike made look noisy
    /// is screened as any other.
    /// </summary>
    private (Design Rows, double CountShare) SetOutliersAside(Design rows, double countShare)
    {
        StageResult? lone = countShare > 0 ? LoneSaleStage.Find(rows) : null;
        double share = lone is { } found ? Sparseness.Share(found.Rows) : countShare;
        return (TakeOut(share > 0 ? lone : FindOutliers(rows), rows), share);
    }

    /// <summary>
    /// A series that follows a rule exactly has no outliers. The search needs noise, so it would judge exact growth
    /// on the scale where it does not fit.
    /// </summary>
    private StageResult? FindOutliers(Design rows)
    {
        if (rows.HasLaggedResponse)
        {
            notes.Add("Outliers were not looked for, since the response is among its own regressors.");
        }

        StageResult? found = OutlierStage.Find(rows, cancellation);
        if (found?.Stage is not OutlierStage { Outliers.Count: > 0 })
        {
            return found;
        }

        ResponseScale[] scales = ResponseScale.Of(rows.Response, AllowsLogs(rows));
        return ExactRules.Find(rows, scales, warnings: [], cancellation) is null ? found : null;
    }

    /// <summary>The last rows of a long series, with a note that says so.</summary>
    private Design RecentRows(Design whole)
    {
        int first = FittedWindow.FirstRow(whole);
        if (first == 0)
        {
            return whole;
        }

        Design recent = whole.Slice(first, whole.Length);
        notes.Add(Invariant($"Only the last {recent.Length} of the {whole.Length} periods are used."));
        return recent;
    }

    /// <summary>Refuses too many regressors, and warns of the rows that they cost and of collinear ones.</summary>
    private void CheckRegressors(Design design)
    {
        Regressor[] regressors = design.Regressors;
        int observations = Vectors.CountObserved(design.Response);
        int needed = regressors.Length + SpareObservations;
        if (regressors.Length > 0 && observations < needed)
        {
            throw new InputException(
                $"A forecast with {Wording.Count(regressors.Length, "regressor")} "
                    + Invariant($"needs at least {needed} observations, and there are {observations}.")
            );
        }

        if (ArimaWarnings.LostRows(design) is { } lostRows)
        {
            warnings.Add(lostRows);
        }

        if (regressors.Length > 0)
        {
            WarnOfCollinearTerms(design);
        }
    }

    private void WarnOfCollinearTerms(Design design)
    {
        double[] constant = Vectors.Filled(design.Length, design.HasConstant ? 1 : 0);
        double[][] columns = [constant, .. design.Regressors.Select(column => column.Values)];
        var regression = new ArimaProblem(design.Response, columns, differences: [], cancellation);
        foreach (int column in regression.Collinear.Where(column => column > 0 && !IsClosingFlag(column - 1)))
        {
            string name = Wording.Quote(design.Regressors[column - 1].Name);
            string text = $"The term {name} is collinear with those before it, and is left out.";
            warnings.Add(new Warning(WarningCode.DroppedTerm, text));
        }
    }

    /// <summary>The models, each on the calendar that keeps its seasons in step.</summary>
    private MixtureMember[] FitMembers(Design design)
    {
        bool allowsLogs = AllowsLogs(design);
        if (!design.Time.HasWeekdaySeason)
        {
            return FitMembers(design, allowsLogs, GroupPlanner.Plan);
        }

        WholeWeeks weeks = WholeWeeks.Of(design.Time);
        if (!WeekdaySeason.NeedsWholeWeeks(design, weeks, allowsLogs, cancellation))
        {
            return FitMembers(design.WithoutSeason(), allowsLogs, GroupPlanner.PlanOpenDays);
        }

        MixtureMember[] members = FitMembers(design.OnWholeWeeks(weeks), allowsLogs, GroupPlanner.Plan);
        return Array.ConvertAll(members, member => member with { OnWholeWeeks = true });
    }

    private MixtureMember[] FitMembers(Design design, bool allowsLogs, Planner planner)
    {
        ResponseScale[] scales = ResponseScale.Of(design.Response, allowsLogs);
        if (ExactRules.Find(design, scales, warnings, cancellation) is { } exact)
        {
            return [exact];
        }

        List<MixtureGroup> groups = RandomWalkFallback.HasShortTrend(design) ? [] : FitGroups(design, scales, planner);
        if (groups.Count == 0)
        {
            return RandomWalkFallback.Fit(design, warnings, cancellation);
        }

        int observations = Vectors.CountObserved(design.Response);
        if (observations < SmallSample)
        {
            string text = Invariant($"With only {observations} observations, the forecast and its limits are rough.");
            warnings.Add(new Warning(WarningCode.SmallSample, text));
        }

        List<MixtureGroup> kept = DropDecisivelyWorse(groups);
        double total = kept.Sum(group => group.Weight);
        IEnumerable<MixtureMember> Weighted(MixtureGroup group) =>
            group.Members.Select(member => member with { Weight = member.Weight * group.Weight / total });

        MixtureMember[] mixed = [.. kept.SelectMany(Weighted)];
        return LastSeason.AddTo(mixed, design, cancellation);
    }

    private List<MixtureGroup> FitGroups(Design design, ResponseScale[] scales, Planner planner)
    {
        List<MixtureGroup> groups = [];
        foreach (ResponseScale scale in scales)
        {
            foreach (BasisShare share in BasisChoice.Shares(design, scale.Values, cancellation))
            {
                groups.AddRange(FitGroups(design, scale, share, planner));
            }
        }

        return groups;
    }

    private List<MixtureGroup> DropDecisivelyWorse(List<MixtureGroup> groups)
    {
        List<MixtureGroup> kept = groups.FindAll(group => !groups.Exists(group.IsDecisivelyWorseThan));

        // Each pair is compared on the periods that it shares, so every group can be worse than some other.
        if (kept.Count == 0 || kept.Count == groups.Count)
        {
            return groups;
        }

        string dropped = string.Join("; ", groups.Except(kept).Select(group => group.Label));
        notes.Add($"Left out for a decisively worse one-step record: {dropped}.");
        return kept;
    }
}
