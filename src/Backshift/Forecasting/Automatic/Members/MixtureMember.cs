using Backshift.Data;
using Backshift.Formulas;
using Backshift.Persistence;

namespace Backshift.Forecasting;

/// <summary>
/// One model of the mixture: anything that gives a predictive distribution for each period ahead, takes new rows, and
/// can be saved. A new kind derives from this, and is listed in <see cref="Load"/>.
/// </summary>
/// <param name="Group">The kind of model, for people.</param>
/// <param name="Weight">Its share of the mixture.</param>
internal abstract record MixtureMember(string Group, double Weight)
{
    /// <summary>A saved weight may pass 1 by rounding.</summary>
    private const double LargestWeight = 1.000001;

    /// <summary>Whether it models the logarithm of the response.</summary>
    public bool InLogs { get; init; }

    /// <summary>Whether the model runs on every weekday, and takes each holiday for a missing value.</summary>
    public bool OnWholeWeeks { get; init; }

    /// <summary>
    /// Whether the model has a season of five rows, which a holiday in weekday data puts out of step.
    /// </summary>
    public virtual bool CountsWeekInRows => false;

    /// <summary>The model, and any fixed seasons that it has, for people.</summary>
    public abstract string Name { get; }

    /// <summary>The word by which a saved model tells this kind of member from the others.</summary>
    protected abstract string Kind { get; }

    /// <summary>The members with their weights scaled to sum to 1.</summary>
    public static MixtureMember[] Normalize(IReadOnlyList<MixtureMember> members)
    {
        double total = members.Sum(member => member.Weight);
        return [.. members.Select(member => member with { Weight = member.Weight / total })];
    }

    /// <summary>
    /// The first period ahead whose regressors need a forecast. From there on a model of the logarithm has none, since
    /// it is not linear in lags of the data. Only an older saved mixture has such a model beside a lagged response.
    /// </summary>
    public static int FirstFedBack(Regressor[] regressors) =>
        regressors.Min(column => column.Feedback?.Weights.First) ?? int.MaxValue;

    /// <summary>Loads a member of any kind. Those of format version 1 name none, and are ARIMA models.</summary>
    public static MixtureMember Load(DocumentNode saved, int regressors)
    {
        string group = saved.Text("group");
        double weight = saved.Number("weight");
        if (weight is not (> 0 and <= LargestWeight))
        {
            throw DocumentNode.Damaged("weight");
        }

        string kind = saved.Has("kind") ? saved.Text("kind") : ArimaMember.SavedKind;
        return kind switch
        {
            ArimaMember.SavedKind => ArimaMember.Load(saved, group, weight, regressors),
            CountMember.SavedKind => CountMember.Load(saved, weight, regressors),
            DirectMember.SavedKind => DirectMember.Load(saved, weight, regressors),
            _ => throw DocumentNode.Damaged("kind"),
        };
    }

    public DocumentNode Save()
    {
        var saved = new DocumentNode
        {
            { "kind", Kind },
            { "group", Group },
            { "weight", Weight },
        };
        SaveModel(saved);
        return saved;
    }

    /// <summary>Whether the model allows in any way for a season of this many periods.</summary>
    public abstract bool HasSeason(int period);

    /// <summary>Whether the model has a fixed pattern for a cycle of exactly this length.</summary>
    public abstract bool HasPattern(double cycle);

    /// <summary>The predictive distribution of each period that follows the origin.</summary>
    public abstract MemberForecast Forecast(TimeIndex time, Regressor[] regressors, CancellationToken cancellation);

    /// <summary>
    /// The means of <see cref="Forecast"/>, with what is needed to split them into level and season. By default every
    /// season is averaged out; a kind that knows its pattern can do better.
    /// </summary>
    public virtual MemberPath Path(TimeIndex time, Regressor[] regressors)
    {
        double[] means = Forecast(time, regressors, CancellationToken.None).Means;
        return new MemberPath(means, FixedSeason: null, Array.FindAll(MemberPath.Periods(time), HasSeason));
    }

    /// <summary>The same model filtered on through the rows that follow its origin.</summary>
    public abstract MixtureMember Append(Design rows, CancellationToken cancellation);

    /// <summary>Adds the fields that are this kind's own.</summary>
    protected abstract void SaveModel(DocumentNode saved);
}
