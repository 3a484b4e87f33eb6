using Backshift.Arima;
using Backshift.Formulas;
using Backshift.Inference;
using Backshift.Numerics;
using Backshift.Persistence;

namespace Backshift.Forecasting;

/// <summary>The fitted mixture of an automatic forecast.</summary>
[JsonConverter(typeof(BackshiftJsonConverter<MixtureFit>))]
public sealed partial class MixtureFit : FittedModel
{
    /// <summary>A season is reported where models with two thirds of the weight have it.</summary>
    private const double SeasonMajority = 0.66;

    private readonly FormulaState state;
    private readonly Pipeline stages;
    private readonly MixtureMember[] members;
    private readonly MixtureFacts facts;

    /// <summary>The rows that were fitted, for charts; null once the mixture has been loaded or appended to.</summary>
    private readonly Design? design;

    internal MixtureFit(
        Design design,
        Design adjusted,
        Pipeline stages,
        MixtureMember[] members,
        bool neverNegative,
        IReadOnlyList<string> notes,
        IReadOnlyList<Warning> warnings
    )
    {
        state = new FormulaState(design);
        this.stages = stages;
        (this.members, direct) = SetDirectApart(members);
        this.design = design;
        int observations = Vectors.CountObserved(design.Response);
        facts = new MixtureFacts(() => design.Time.ToString(), observations, neverNegative, notes, warnings)
        {
            Usual = UsualRegressors.Of(design),
            Seen = SeenRegressors.Of(design),
            Effects = new(() => EffectEstimator.Estimate(adjusted, this.members, stages)),
            Actuals = new(() => state.Actuals(isWholeSeries: true)),
        };
    }

    private MixtureFit(FormulaState state, Pipeline stages, MixtureMember[] members, MixtureFacts facts)
    {
        this.state = state;
        this.stages = stages;
        (this.members, direct) = SetDirectApart(members);
        this.facts = facts;
    }

    /// <inheritdoc/>
    public override string ModelName =>
        AllMembers switch
        {
            [{ InLogs: true } only] => only.Name + " in logs",
            [var only] => only.Name,
            _ => MixtureName(),
        };

    /// <inheritdoc/>
    public override Formula Formula => state.Formula;

    /// <inheritdoc/>
    public override IReadOnlyList<Warning> Warnings => [.. DataWarnings, .. facts.Warnings];

    /// <summary>The models, heaviest first.</summary>
    public IReadOnlyList<MixtureComponent> Components =>
        [.. WeighedForPeople().OrderByDescending(member => member.Weight).Select(ToComponent)];

    /// <summary>
    /// The lengths of the seasons that were found, shortest first: those that models with two thirds of the weight take
    /// out, difference or have terms for, and any long one whose fixed pattern passed its test.
    /// </summary>
    public IReadOnlyList<double> Seasons => [.. state.Next.Cycles.Where(IsFound)];

    /// <summary>The spikes, level shifts and episodes that were found, oldest first.</summary>
    public IReadOnlyList<Outlier> Outliers
    {
        get
        {
            IEnumerable<Outlier> found = stages.Find<OutlierStage>()?.Outliers
                ?? stages.Find<LoneSaleStage>()?.Outliers
                ?? [];
            return [.. found.Select(outlier => outlier.On(state.Next))];
        }
    }

    /// <summary>The holidays and other features of the calendar that have an effect.</summary>
    public IReadOnlyList<CalendarEffect> CalendarEffects => stages.Find<CalendarStage>()?.Pattern.Effects ?? [];

    /// <summary>
    /// What each regressor adds, with limits, as it was when the mixture was fitted. Trends, seasonal terms and lags of
    /// the response have none.
    /// </summary>
    public IReadOnlyList<RegressorEffect> RegressorEffects => [.. facts.Effects.Value.Effects];

    /// <summary>The number of observations that were fitted, without any that were appended.</summary>
    internal int FittedObservations => facts.Observations;

    internal override FormulaState Origin => state;

    internal override string Family => "forecast";

    /// <inheritdoc/>
    public override Description Describe() =>
        MixtureDescription.Of(this, facts.Sample(), facts.Observations, [.. facts.Notes, .. DirectNotes]);

    internal static MixtureFit Load(DocumentNode saved)
    {
        FormulaState state = FormulaState.Load(saved.Child("data"));
        int regressors = state.Regressors().Length;
        string sample = saved.Text("sample");
        MixtureMember[] members =
        [
            .. saved.Children("members").Select(member => MixtureMember.Load(member, regressors)),
        ];
        bool needsWeekdays = Array.Exists(members, member => member.OnWholeWeeks);
        bool isMisplaced = members is [] or [DirectMember] || members.SkipLast(1).Any(member => member is DirectMember);
        if (isMisplaced || (needsWeekdays && !state.Next.HasWeekdaySeason))
        {
            throw DocumentNode.Damaged("members");
        }

        var facts = new MixtureFacts(
            () => sample,
            saved.Integer("nobs", 0, int.MaxValue),
            saved.Flag("never_negative"),
            saved.Texts("notes"),
            FitSummary.LoadWarnings(saved)
        )
        {
            Usual = UsualRegressors.Load(saved, regressors),
            Seen = SeenRegressors.Load(saved, regressors),
            Effects = new(EffectReport.Load(saved)),
            Actuals = new(RecentActuals.Load(saved)),
        };
        return new MixtureFit(state, Pipeline.Load(saved, state), members, facts);
    }

    internal override DocumentNode Save()
    {
        var saved = new DocumentNode
        {
            { "sample", facts.Sample() },
            { "nobs", facts.Observations },
            { "never_negative", facts.NeverNegative },
            { "notes", facts.Notes },
            { "warnings", FitSummary.SaveWarnings(Warnings) },
            { "data", state.Save() },
            { UsualRegressors.SavedName, facts.Usual.Medians },
            { SeenRegressors.SavedName, facts.Seen.Save() },
            { EffectReport.SavedName, facts.Effects.Value.Save() },
            { "stages", stages.Save() },
            { "members", AllMembers.Select(member => member.Save()) },
        };
        if (facts.Actuals.Value is { } actuals)
        {
            saved.Add(RecentActuals.SavedName, actuals.Save());
        }

        return saved;
    }

    private static MixtureComponent ToComponent(MixtureMember member) =>
        new(member.Name, member.Group, member.InLogs, member.Weight);

    private bool IsFound(double cycle)
    {
        int period = (int)Math.Round(cycle);
        double weight = members.Where(member => member.HasSeason(period)).Sum(member => member.Weight);
        if (weight > SeasonMajority)
        {
            return true;
        }

        bool hasPattern = Array.Exists(members, member => member.HasPattern(cycle));
        return hasPattern && cycle > CalendarCycles.LongestShortSeason;
    }

    /// <summary>What the fit found, beside its models. The sample is put into words only if it is shown.</summary>
    private sealed record MixtureFacts(
        Func<string> Sample,
        int Observations,
        bool NeverNegative,
        IReadOnlyList<string> Notes,
        IReadOnlyList<Warning> Warnings
    )
    {
        public required UsualRegressors Usual { get; init; }

        public required SeenRegressors Seen { get; init; }

        public required Lazy<EffectReport> Effects { get; init; }

        /// <summary>Null for data with no dates, and for a model that release 1.0 saved.</summary>
        public required Lazy<RecentActuals?> Actuals { get; init; }
    }
}
