using Backshift.Data;
using Backshift.Formulas;

namespace Backshift.Forecasting;

/// <summary>
/// Brings the direct regression into the other members' parts. It has no season of its own to take out, so its gap
/// from their forecast is split: the gap's moving average over the shortest cycle is level, and the rest is season.
/// </summary>
internal sealed class DirectSplit(DirectMember member, ResponseTransform transform)
{
    private int Cycle => member.History.Cycles.Shortest;

    /// <summary>The periods, and those that the moving average reads after them.</summary>
    public TimeIndex Extend(TimeIndex time) => time.Slice(0, Math.Max(time.Length + (Cycle / 2), (2 * Cycle) + 1));

    /// <summary>Changes the parts of as many periods as <paramref name="time"/> has.</summary>
    /// <param name="means">The other members' parts.</param>
    /// <param name="time">The periods that follow the origin.</param>
    /// <param name="regressors">Their regressors; null takes the baseline.</param>
    /// <param name="baseline">The regressors at their usual values, in the extended periods if those have any.</param>
    /// <param name="others">The other members' parts in the periods of the baseline.</param>
    public void AddTo(
        MeanParts[] means,
        TimeIndex time,
        Regressor[]? regressors,
        Regressor[] baseline,
        MeanParts[] others
    )
    {
        TimeIndex extended = time.Slice(0, others.Length);
        DirectForecast usual = member.Forecast(extended, baseline, CancellationToken.None);
        DirectForecast whole = regressors is null ? usual : member.Forecast(time, regressors, CancellationToken.None);
        var gaps = new double[extended.Length];
        for (int h = 0; h < gaps.Length; h++)
        {
            double gap = transform.Undo(usual.Means[h]) - others[h].Level - others[h].Season;
            gaps[h] = double.IsFinite(gap) ? gap : 0;
        }

        double[] levelGaps = MemberPath.MovingAverage(gaps, Cycle);
        for (int h = 0; h < time.Length; h++)
        {
            double added = transform.Undo(whole.Means[h]) - transform.Undo(usual.Means[h]);
            if (whole.Periods[h] is { Share: var share } && double.IsFinite(added))
            {
                means[h] = means[h] with
                {
                    Level = means[h].Level + (share * levelGaps[h]),
                    DirectGap = share * levelGaps[h],
                    Season = means[h].Season + (share * (gaps[h] - levelGaps[h])),
                    Regressors = double.Lerp(means[h].Regressors, added, share),
                };
            }
        }
    }
}
