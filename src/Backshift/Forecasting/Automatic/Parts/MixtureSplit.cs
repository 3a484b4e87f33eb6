using Backshift.Data;
using Backshift.Formulas;

namespace Backshift.Forecasting;

/// <summary>
/// Splits a mixture's forecasts into parts. Each member forecasts three ways: as it is, with the regressors at their
/// usual values, and with its seasons out as well. The last is its level, and the differences between them, on the
/// scale of the data, are its other parts. The mixture's parts are the weighted means of its members'.
/// </summary>
internal sealed class MixtureSplit(
    FormulaState state,
    MixtureMember[] members,
    DirectMember? direct,
    UsualRegressors usual,
    CalendarStage? calendar
)
{
    private readonly ResponseTransform transform = ResponseTransform.Of(state.Formula.Response);

    /// <summary>The longest season that any member has; 0 for none.</summary>
    private int LongestSeason =>
        MemberPath.Periods(state.Next).LastOrDefault(period => members.Any(member => member.HasSeason(period)));

    /// <summary>
    /// The regressors of periods after the origin, at their usual values; null where there are none such.
    /// </summary>
    public Regressor[]? Baseline(TimeIndex time) => state.HeldFuture(time) is { } held ? usual.Hold(held) : null;

    /// <summary>The members' mean parts in each period.</summary>
    /// <param name="time">The periods that follow the origin.</param>
    /// <param name="regressors">Their regressors; null takes the usual values.</param>
    /// <param name="directPeriods">
    /// The direct regression, whose every step costs time, counts in only so many of the periods; null is all.
    /// </param>
    public MeanParts[] Split(TimeIndex time, Regressor[]? regressors, int? directPeriods = null)
    {
        MeanParts[] means = SplitMembers(time, regressors);
        if (direct is not null)
        {
            TimeIndex counted = time.Slice(0, directPeriods ?? time.Length);
            AddDirect(new DirectSplit(direct, transform), means, counted, regressors);
        }

        calendar?.AddTo(means, time, transform);
        return means;
    }

    private void AddDirect(DirectSplit split, MeanParts[] means, TimeIndex time, Regressor[]? regressors)
    {
        TimeIndex extended = split.Extend(time);
        if (Baseline(extended) is { } baseline)
        {
            split.AddTo(means, time, regressors, baseline, SplitMembers(extended, regressors: null));
        }
        else if (regressors is not null)
        {
            split.AddTo(means, time, regressors, usual.Hold(regressors), [.. means]);
        }
    }

    private MeanParts[] SplitMembers(TimeIndex time, Regressor[]? regressors)
    {
        // The moving average of a season reads half a cycle past the horizon, and its first slope needs two cycles.
        int season = LongestSeason;
        int length = Math.Max(time.Length + (season / 2), (2 * season) + 1);
        TimeIndex extended = time.Slice(0, length);
        Regressor[]? baseline = Baseline(extended);
        if (baseline is null)
        {
            extended = time;
            baseline = usual.Hold(regressors ?? throw new EstimationException("The regressors have no usual values."));
        }

        bool hasMeasured = regressors is not null && Array.Exists(regressors, UsualRegressors.IsMeasured);
        var means = new MeanParts[time.Length];
        foreach (MixtureMember member in members)
        {
            MemberPath path = member.Path(extended, baseline);
            double[] level = Level(member, path, extended, baseline);
            double[] whole = hasMeasured ? member.Path(time, regressors!).Centers : path.Centers;
            ResponseTransform scale = member.InLogs ? ResponseTransform.Log : transform;
            for (int h = 0; h < means.Length; h++)
            {
                double seasonal = scale.Undo(path.Centers[h]);
                means[h] = means[h].With(member.Weight, scale.Undo(level[h]), seasonal, scale.Undo(whole[h]));
            }
        }

        return means;
    }

    private static double[] Level(MixtureMember member, MemberPath path, TimeIndex time, Regressor[] baseline)
    {
        if (!Array.Exists(baseline, UsualRegressors.IsSeasonal))
        {
            return path.Level();
        }

        return member.Path(time, UsualRegressors.WithoutSeason(baseline, time)).Level();
    }
}
