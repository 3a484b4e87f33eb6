using Backshift.Data;
using Backshift.Formulas;
using Backshift.Inference;
using Backshift.Persistence;

namespace Backshift.Forecasting;

/// <summary>The effects of holidays and days of the month on days, or on shorter periods.</summary>
/// <param name="InLogs">Whether the effects are on the logarithm.</param>
/// <param name="Shape">The gaps to the day of rest.</param>
/// <param name="Events">The yearly events, strongest first, and then the days of the month.</param>
internal sealed record DayPattern(bool InLogs, WeekShape Shape, DayEvent[] Events) : CalendarPattern(InLogs)
{
    public const string SavedKind = "days";

    /// <summary>A day that is this many times as uncertain as an ordinary one says next to nothing of those.</summary>
    private const double MostVarianceRatio = 4;

    /// <summary>No saved effect on a logarithm is larger than this, or its factor could overflow.</summary>
    private const double LargestLogEffect = 100;

    public static DayPattern Empty { get; } = new(InLogs: false, new WeekShape(new double[DayRule.DaysInWeek]), []);

    /// <summary>The variance of an ordinary day.</summary>
    public double NoiseVariance { get; init; }

    /// <summary>
    /// What each fitted day loses beyond its events' effects. Those days are over, so it is not saved.
    /// </summary>
    public Dictionary<int, double> History { get; init; } = [];

    /// <summary>The key of the last fitted period, which is not saved either.</summary>
    public long LastFitted { get; init; } = -1;

    public override IReadOnlyList<CalendarEffect> Effects =>
        [.. Events.Select(found => found.Report).OrderByDescending(effect => Math.Abs(effect.Effect))];

    public override string Kind => SavedKind;

    public static DayPattern Read(DocumentNode saved, TimeIndex next)
    {
        DayEvent[] events = Array.ConvertAll(saved.Children("events"), DayEvent.Load);
        var pattern = new DayPattern(saved.Flag("log"), WeekShape.Load(saved), events)
        {
            NoiseVariance = saved.Number("noise_variance"),
        };
        bool IsTooLarge(DayEvent found) =>
            Array.Exists(pattern.Shape.Gaps, gap => Math.Abs(found.Effect.At(gap)) > LargestLogEffect);

        if (!DayFinder.Suits(next) || (pattern.InLogs && Array.Exists(events, IsTooLarge)))
        {
            throw DocumentNode.Damaged("events");
        }

        return pattern;
    }

    public override CalendarShift[] Over(TimeIndex time)
    {
        var shifts = new CalendarShift[time.Length];
        if (time.Length == 0)
        {
            return shifts;
        }

        // A change of the clocks may turn the date back.
        int first = Locate(time, 0).Day - 1;
        List<DayEvent>?[] byDay = EventsByDay(first, Locate(time, time.Length - 1).Day + 1);
        for (int t = 0; t < shifts.Length; t++)
        {
            (int day, int slot) = Locate(time, t);
            if (byDay[day - first] is { } events)
            {
                shifts[t] = Shift(events, Shape.Gap(day, slot));
            }
        }

        return shifts;
    }

    public override double[] Remove(Design rows, CalendarShift[] shifts)
    {
        double[] ordinary = [.. rows.Response];
        for (int t = 0; t < ordinary.Length; t++)
        {
            CalendarShift shift = shifts[t];
            if (shift == default)
            {
                continue;
            }

            bool isFitted = rows.Time.KeyAt(t) <= LastFitted;
            double more = isFitted ? History.GetValueOrDefault(Locate(rows.Time, t).Day) : 0;
            bool isTelling = isFitted || shift.Variance <= MostVarianceRatio * NoiseVariance;

            // No factor takes a zero back to an ordinary value.
            bool isLost = InLogs && ordinary[t] == 0 && shift.Effect < 0 && Shape.Slots == 1;
            shift = shift with { Effect = shift.Effect + more };
            ordinary[t] = isTelling && !isLost ? shift.Undo(ordinary[t], InLogs) : double.NaN;
        }

        return ordinary;
    }

    public override IEnumerable<string> Sentences() => DaySentences.Of(Events, hasList: ListEnd is not null);

    public override IEnumerable<Warning> Warnings(TimeIndex time) =>
        ListEnd is { } end
            ? ListWarnings.OfDays(Events, end, Locate(time, 0).Day, Locate(time, time.Length - 1).Day)
            : [];

    public override void Save(DocumentNode saved)
    {
        Shape.Save(saved);
        saved.Add("noise_variance", NoiseVariance);
        saved.Add("events", Events.Select(found => found.Save()));
    }

    private static CalendarShift Shift(List<DayEvent> events, double gap)
    {
        if (events.Exists(found => found.IsClosed))
        {
            return CalendarShift.Closed;
        }

        return double.IsNaN(gap)
            ? default
            : new CalendarShift(events.Sum(found => found.Effect.At(gap)), events.Sum(found => found.Variance));
    }

    private (int Day, int Slot) Locate(TimeIndex time, int period) => WeekShape.Locate(time, period, Shape.Slots);

    /// <summary>The events that count on each day of a run; null for an ordinary day.</summary>
    private List<DayEvent>?[] EventsByDay(int first, int last)
    {
        var byDay = new List<DayEvent>?[last + 1 - first];
        foreach (DayEvent found in Events)
        {
            foreach (int day in found.Rule.Between(first, last))
            {
                List<DayEvent> events = byDay[day - first] ??= [];
                if (found.IsMonthly || events.Count == 0)
                {
                    events.Add(found);
                }
            }
        }

        return byDay;
    }
}
