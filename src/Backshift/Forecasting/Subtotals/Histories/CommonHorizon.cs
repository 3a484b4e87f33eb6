using Backshift.Data;
using Backshift.Formulas;
using Backshift.Inference;
using Backshift.Parsing;

namespace Backshift.Forecasting;

/// <summary>
/// The periods that every series and sum is forecast for: those after the latest observation of any, less the times of
/// the week at which none is ever open.
/// </summary>
internal sealed class CommonHorizon
{
    /// <summary>A series may be this many periods behind the others, and only be late to report.</summary>
    private const int PeriodsOfDelay = 3;

    /// <summary>Or this long, where periods are short.</summary>
    private const long TicksOfDelay = 14 * TimeSpan.TicksPerDay;

    /// <summary>The step ahead of each period of the calendar that is forecast.</summary>
    private readonly Dictionary<long, int> stepOfPeriod = [];
    private readonly string lastLabel;

    /// <param name="calendar">The periods of the history.</param>
    /// <param name="total">The sum of all series, which is missing where none was observed.</param>
    /// <param name="plan">How far to forecast.</param>
    public CommonHorizon(TimeIndex calendar, MemberHistory total, SubtotalPlan plan)
    {
        Calendar = calendar;
        TimeIndex open = OpenCalendar.Of(formula: null, new Series("y", calendar, total.Values)).Time;
        long last = open.Locate(calendar, calendar.Length - 1)!.Value.Position;
        OpenTime = open.Slice(0, (int)last + 1);
        TimeIndex next = open.Slice(OpenTime.Length, 0);
        int count = plan.Subtotals.HorizonThrough is { } through
            ? FittedModel.HorizonThrough(next, through)
            : plan.Horizon ?? Forecaster.UsualHorizon(next);
        TimeIndex TimeOf(int steps) => ForecastRows.Of(next, steps, followsClock: true)?.Time ?? next.Slice(0, steps);
        Time = TimeOf(count);
        SumPeriod? period = plan.Subtotals.SumBy;
        period?.RequireFinerData(next);
        Reach = period is null ? Time : TimeOf(SumWindows.Reach(period, count, TimeOf));
        Windows = [.. SumWindows.Of(plan.Subtotals, count, Reach)];
        lastLabel = Reach.Label(Reach.Length - 1);
        for (int step = 0; step < Reach.Length; step++)
        {
            stepOfPeriod[calendar.Locate(Reach, step)!.Value.Position] = step;
        }
    }

    /// <summary>The periods of the history.</summary>
    public TimeIndex Calendar { get; }

    /// <summary>Those of them at which any series is open.</summary>
    public TimeIndex OpenTime { get; }

    /// <summary>The periods that are forecast.</summary>
    public TimeIndex Time { get; }

    /// <summary>Those periods, and any later ones that the last sum over time needs.</summary>
    public TimeIndex Reach { get; }

    /// <summary>The sums over time.</summary>
    public SumWindow[] Windows { get; }

    /// <summary>The number of things that are forecast: each step of the reach, and then each sum over time.</summary>
    public int Targets => Reach.Length + Windows.Length;

    /// <summary>Whether a series ends before the latest of all, and has not merely been closed since.</summary>
    public bool EndsEarly(MemberHistory history) =>
        history.End < Calendar.Length
        && Enumerable.Range(history.End, Calendar.Length - history.End).Any(history.OpenTimes(Calendar));

    /// <summary>
    /// Whether a series has been silent for longer than a late report is, and than it ever was before.
    /// </summary>
    public bool IsDiscontinued(MemberHistory history)
    {
        int silence = Calendar.Length - history.End;
        long delay = Math.Max(PeriodsOfDelay, TicksOfDelay / Calendar.Grid.ClockStep ?? 0);
        return silence > delay && silence > history.LongestHole;
    }

    /// <summary>The horizon that takes a fit to the last period, across any that it has not reported.</summary>
    public int For(MixtureFit fit, ForecastOptions options)
    {
        TimeIndex next = ZeroPeriods.RowsAfter(fit.Origin.Next);
        bool isClosedThroughout = next.KeyAt(0) >= TimeLabels.Read(lastLabel, next.Grid).End;
        return isClosedThroughout ? 1 : fit.HorizonThrough(lastLabel, options);
    }

    /// <summary>
    /// The row of a forecast for each step ahead; -1 where it has none, because the series is closed.
    /// </summary>
    public int[] RowsOf(TimeIndex forecast)
    {
        var rows = new int[Reach.Length];
        Array.Fill(rows, -1);
        for (int row = 0; row < forecast.Length; row++)
        {
            Placement? place = Calendar.Locate(forecast, row);
            if (place is { IsOnCalendar: true } && stepOfPeriod.TryGetValue(place.Value.Position, out int step))
            {
                rows[step] = row;
            }
        }

        return rows;
    }

    /// <summary>The number of a forecast's first rows that are already past, because the series is late.</summary>
    public int PastRowsOf(TimeIndex forecast)
    {
        int rows = 0;
        while (rows < forecast.Length && Calendar.Locate(forecast, rows)?.Position < Calendar.Length)
        {
            rows++;
        }

        return rows;
    }
}
