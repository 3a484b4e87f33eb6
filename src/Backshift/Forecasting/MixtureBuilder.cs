using Backshift.Arima;
using Backshift.Data;
using Backshift.Formulas;
using Backshift.Inference;
using Backshift.Numerics;

namespace Backshift.Forecasting;

/// <summary>Fits the groups of the automatic forecast to one series, and gives equal weight to each that its record does not rule out.</summary>
internal sealed class MixtureBuilder(Design whole, CancellationToken cancellation)
{
    /// <summary>Older data says little about next season, and costs time: the fit takes this many cycles of a long season, or else <see cref="PlainWindow"/> periods.</summary>
    private const int MostCycles = 10, PlainWindow = 5000;

    private readonly List<Warning> warnings = [];
    private readonly List<string> notes = [];

    private delegate List<GroupPlan> Planner(Design design, double[] response, bool inLogs, CancellationToken cancellation);

    public MixtureFit Build()
    {
        Design design = Recent();
        int n = Vectors.Observed(design.Response), needed = design.Regressors.Length + 5;
        if (design.Regressors.Length > 0 && n < needed)
        {
            throw new InputException(Invariant($"A forecast with {Wording.Count(design.Regressors.Length, "regressor")} needs at least {needed} observations, and there are {n}."));
        }

        NoteRegressors(design);
        bool canLog = design.Transform == ResponseTransform.None && !Array.Exists(design.Response, value => value <= 0) && !Array.Exists(design.Regressors, column => column.IsLaggedResponse);
        MixtureMember[] members = Members(design, canLog);
        bool neverNegative = design.Transform == ResponseTransform.None && whole.Formula.Response.Bare is not Call { Function: "diff" } && !Array.Exists(whole.Response, value => value < 0);
        return new MixtureFit(design, members, neverNegative, notes, warnings);
    }

    /// <summary>
    /// Whether a group's one-step record is decisively worse than another's: by a tenth of a unit of log density a period (about 10% in the size of its errors),
    /// and by four standard errors over at least twenty periods. One-step fit is a poor guide to long horizons, so nothing less counts.
    /// </summary>
    private static bool IsDecisivelyWorse(MixtureGroup group, MixtureGroup other)
    {
        double[] deficits = [.. other.Record];
        Vectors.AddScaled(deficits, group.Record, -1);
        double[] centered = Vectors.Centered(deficits);
        double mean = Vectors.Mean(deficits), error = Math.Sqrt(Vectors.Dot(centered, centered)) / Vectors.Observed(deficits);
        return Vectors.Observed(deficits) >= 20 && mean > 0.1 && mean > 4 * error;
    }

    private Design Recent()
    {
        double cycle = whole.Time.Cycles is [.., var longest] ? longest : 0;
        int window = cycle > GroupPlanner.LongestShortSeason ? (int)(MostCycles * cycle) : PlainWindow;
        if (whole.Length <= window)
        {
            return whole;
        }

        Design recent = whole.Slice(Array.FindIndex(whole.Response, whole.Length - window, value => !double.IsNaN(value)), whole.Length);
        if (Vectors.Observed(recent.Response) < window / 4)
        {
            return whole;
        }

        notes.Add(Invariant($"Only the last {recent.Length} of the {whole.Length} periods are used."));
        return recent;
    }

    private void NoteRegressors(Design design)
    {
        if (ArimaWarnings.LostRows(design) is { } lost)
        {
            warnings.Add(lost);
        }

        if (design.Regressors.Length > 0)
        {
            var levels = new ArimaProblem(design.Response, [Vectors.Filled(design.Length, design.HasConstant ? 1 : 0), .. design.Regressors.Select(column => column.Values)], [], cancellation);
            warnings.AddRange(levels.Collinear.Where(j => j > 0).Select(j =>
                new Warning(WarningCode.DroppedTerm, $"The term {Wording.Quote(design.Regressors[j - 1].Name)} is collinear with those before it, and is left out.")));
        }
    }

    /// <summary>The models, each on the calendar that keeps its seasons in step.</summary>
    private MixtureMember[] Members(Design design, bool canLog)
    {
        if (!design.Time.HasWeekdaySeason)
        {
            return Members(design, canLog, GroupPlanner.Plan);
        }

        WholeWeeks weeks = WholeWeeks.Of(design.Time);
        if (!WeekdaySeason.NeedsWholeWeeks(design, weeks, canLog, cancellation))
        {
            return Members(design.WithoutSeason(), canLog, GroupPlanner.PlanOpenDays);
        }

        MixtureMember[] members = Members(design.On(weeks), canLog, GroupPlanner.Plan);
        return Array.ConvertAll(members, member => member with { OnWholeWeeks = true });
    }

    private MixtureMember[] Members(Design design, bool canLog, Planner planner)
    {
        double[]? logs = canLog ? Array.ConvertAll(design.Response, Math.Log) : null;
        return ObviousForecasts.Exact(design, logs, warnings, cancellation)
            ?? Mix(design, logs, planner)
            ?? ObviousForecasts.RandomWalk(design, warnings, cancellation);
    }

    private MixtureMember[]? Mix(Design design, double[]? logs, Planner planner)
    {
        List<MixtureGroup> groups = [];
        foreach (double[] response in logs is null ? [design.Response] : (double[][])[design.Response, logs])
        {
            groups.AddRange(planner(design, response, response == logs, cancellation).Select(plan => MixtureGroup.Fit(plan, design, response, response == logs, cancellation)).OfType<MixtureGroup>());
        }

        List<MixtureGroup> kept = groups.FindAll(group => !groups.Exists(other => IsDecisivelyWorse(group, other)));
        kept = kept.Count > 0 ? kept : groups;
        if (kept.Count < groups.Count)
        {
            notes.Add($"Left out for a decisively worse one-step record: {string.Join("; ", groups.Except(kept).Select(group => group.Members[0].Group + (group.Members[0].InLogs ? " in logs" : " on the data")))}.");
        }

        int n = Vectors.Observed(design.Response);
        if (n < 12 && kept.Count > 0)
        {
            warnings.Add(new(WarningCode.SmallSample, Invariant($"With only {n} observations, the forecast and its limits are rough.")));
        }

        return kept.Count == 0 ? null : [.. kept.SelectMany(group => group.Members).Select(member => member with { Weight = member.Weight / kept.Count })];
    }
}
