using Backshift.Data;
using Backshift.Formulas;
using Backshift.Inference;

namespace Backshift.Forecasting;

/// <summary>
/// Makes the final forecast of a series or a sum. Its means are the sums of its members' reconciled means. The rest is
/// its own forecast moved to those, or where it has none, is made from its members'.
/// </summary>
/// <param name="members">The series that it adds up, all of which have means.</param>
/// <param name="own">The forecast of those that are active, on their own; null if there is none.</param>
/// <param name="run">What all forecasts share.</param>
internal sealed partial class ReconciledForecast(Member[] members, BaseForecast? own, SubtotalSetting run)
{
    private const string SumOfSeries = "sum of its series";

    private double? correlation;

    private double Correlation => correlation ??= AverageCorrelation.Of(Histories, run.Horizon.Calendar.Period);

    private MemberHistory[] Histories => Array.ConvertAll(members, member => member.History!);

    /// <param name="warnings">Those beyond the warnings of its own forecast.</param>
    /// <param name="leftOut">The ids of the series that it lacks.</param>
    public Forecast Make(Warning[] warnings, string[] leftOut)
    {
        TimeIndex time = run.Horizon.Time;
        int[] steps = [.. Enumerable.Range(0, time.Length)];
        ForecastPoint[] points = Array.ConvertAll(steps, step => new ForecastPoint(PointAt(step, run.Plan.Transform))
        {
            Time = time.Label(step),
        });
        DetachedFit fit = own?.Fit ?? new DetachedFit(SumOfSeries, members[0].Base!.Fit.Formula, warnings: []);
        double[] means = Array.ConvertAll(points, point => point.Mean);
        DayTotal? soFar = SoFar();
        warnings = [.. warnings, .. WarningsOf(soFar)];
        Warning[] all = [.. fit.Warnings.Union(warnings)];
        var reconciliation = new Reconciliation(
            fit,
            Array.ConvertAll(steps, BaseMeanAt),
            means,
            members.Length,
            leftOut
        )
        {
            Total = Total(all),
            Sums = Sums(soFar, all),
        };

        // The chart's history must not hold on to the members' forecasts.
        MemberHistory[] histories = Histories;
        SubtotalSetting setting = run;
        return new Forecast(fit, time, points)
        {
            Reconciliation = reconciliation,
            OwnWarnings = warnings,
            Notes = [.. own?.Notes ?? [], reconciliation.Sentence],
            History = () => setting.ChartedHistory(MemberHistory.Sum(histories)),
            Explanation = run.Plan.Subtotals.KeepDetails ? Explain(points) : null,
        };
    }

    private static MeanParts Add(MeanParts sum, MeanParts parts) =>
        new(Weight: 1, sum.Level + parts.Level, sum.Season + parts.Season, sum.Regressors + parts.Regressors)
        {
            Calendar = sum.Calendar + parts.Calendar,
        };

    private double BaseMeanAt(int step)
    {
        IEnumerable<Member> apart = members.Where(member => own is null || (!member.IsActive && member.Base != own));
        return (own?.MeanAt(step) ?? 0) + apart.Sum(member => member.Base!.MeanAt(step));
    }

    private ForecastPoint PointAt(int step, ResponseTransform transform)
    {
        double mean = 0;
        double lower = 0;
        double upper = 0;
        foreach (Member member in members)
        {
            ValueRange ofMember = member.Base!.RangeAt(step);
            mean += member.Means[step];
            lower += ofMember.Lower;
            upper += ofMember.Upper;
        }

        // Rounding may leave a sum of means a hair outside the sum of their ranges.
        var range = new ValueRange(Math.Min(lower, mean), Math.Max(upper, mean));
        if (own is null || (lower < upper && own.IsClosedAt(step)))
        {
            return FromMembers(step, mean, range, transform);
        }

        // A sum that was never negative stays so, though some of its members may not.
        if (own.Range.Lower >= 0 && range.Lower < 0 && mean >= 0)
        {
            range = range with { Lower = 0 };
        }

        return new MeanShift(own.MeanAt(step), mean, range).Apply(own.PointAt(step, run.Plan.Percents), transform);
    }

    private ForecastPoint FromMembers(int step, double mean, ValueRange range, ResponseTransform transform)
    {
        double[] deviations = Array.ConvertAll(members, member => Math.Sqrt(member.Base!.VarianceAt(step)));
        ForecastPoint point = run.Points.Build(time: "", new SumPrediction(mean, deviations, Correlation, range));

        if (transform == ResponseTransform.None)
        {
            return point;
        }

        // No model of the transformed sum stands behind it.
        return new ForecastPoint(point) { ModelledMean = double.NaN, ModelledStandardError = double.NaN };
    }

    private Explanation Explain(ForecastPoint[] points)
    {
        BaseForecast[] sources = own is null ? Array.ConvertAll(members, member => member.Base!) : [own];
        ForecastParts PartsAt(ForecastPoint point, int step)
        {
            MeanParts parts = sources.Select(source => source.Parts?[step] ?? default).Aggregate(Add);
            bool canScale = parts is { Total: > 0, Level: > 0 } && point.Value >= 0 && sources[0].Range.Lower >= 0;
            ForecastParts moved = canScale
                ? parts.InProportionTo(point.Time, point.Value)
                : parts.AddingUpTo(point.Time, point.Value);
            return moved.At(run.Horizon.Time.DatedAt(step));
        }

        return new Explanation([.. points.Select(PartsAt)], own?.Marks ?? []);
    }

    private sealed class Explanation(ForecastParts[] parts, HistoryMark[] marks) : IForecastExplanation
    {
        public bool HasSeveralParts =>
            Array.Exists(parts, part => part.Season != 0 || part.Calendar != 0 || part.Regressors != 0);

        public IReadOnlyList<ForecastParts> Parts { get; } = Array.AsReadOnly(parts);

        public IEnumerable<HistoryMark> Marks => marks;
    }
}
