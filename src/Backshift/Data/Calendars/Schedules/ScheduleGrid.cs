using Backshift.Persistence;

namespace Backshift.Data;

/// <summary>
/// The open periods of a week, over and over, by the local clock. Closed times are no periods at all; a holiday is a
/// period with a missing value, so that the day and the week keep their lengths.
/// </summary>
/// <param name="Week">The open periods.</param>
/// <param name="Origin">The ordinal of position 0.</param>
internal sealed record ScheduleGrid(WeekSchedule Week, long Origin) : TimeGrid
{
    public const string SavedKind = "schedule";

    public override Frequency Frequency => EverySlot.Frequency;

    /// <summary>The week and year of days; of shorter periods the week, and the day if all days are alike.</summary>
    public override double[] Cycles
    {
        get
        {
            double year = Week.Count * ClockGrid.DaysInYear / WeekSchedule.DaysInWeek;
            double[] cycles = IsFinerThanDays ? [Week.PeriodsInDay ?? Week.Count, Week.Count] : [Week.Count, year];
            return [.. cycles.Distinct().Where(cycle => cycle > 1)];
        }
    }

    public override string Spacing => Week.IsAlwaysOpen ? EverySlot.Spacing : $"{EverySlot.Spacing} ({Week})";

    public override long? ClockStep => Week.Step;

    public override int? PeriodsInDay => Week.PeriodsInDay;

    public override int? PeriodsInWeek => Week.Count;

    public override WeekSchedule Schedule => Week;

    public override bool FollowsLocalClock => Zone is not null;

    private ClockGrid EverySlot => new(Week.Phase, Week.Step, Offset: null);

    /// <summary>The calendar whose position 0 is the first open period from a local time on.</summary>
    public static ScheduleGrid From(long local, WeekSchedule week, ZoneOffsets? zone)
    {
        Placement place = week.Locate(local);
        return new ScheduleGrid(week, place.IsOnCalendar ? place.Position : place.Position + 1) { Zone = zone };
    }

    public static ScheduleGrid Load(DocumentNode saved)
    {
        WeekSchedule week = WeekSchedule.Load(saved);
        long origin = saved.Long("origin", 0, week.Locate(DateTime.MaxValue.Ticks).Position);
        return new ScheduleGrid(week, origin)
        {
            Zone = LoadZone(saved),
            Zeros = saved.Has("zeros") ? ZeroPeriods.Load(saved.Child("zeros")) : null,
        };
    }

    public override DocumentNode Save()
    {
        var saved = new DocumentNode { { "kind", SavedKind }, { "origin", Origin } };
        Week.Save(saved);
        SaveZone(saved);
        if (Zeros is not null)
        {
            saved.Add("zeros", Zeros.Save());
        }

        return saved;
    }

    public override long Key(long position) => RequireDate(Week.TicksOf(Origin + position));

    public override Moment MomentAt(long position) => Zone?.FirstShowing(Key(position)) ?? new Moment(Key(position));

    public override long KeyOf(Moment moment) =>
        Zone is not null && moment.Universal is { } universal ? Zone.At(universal).Local : moment.Local;

    public override string Label(long position) => ClockGrid.Spell(MomentAt(position), Week.Step);

    public override long Ordinal(long position) => Origin + position;

    public override Placement? Locate(TimeGrid source, long position)
    {
        if (source.Frequency == Frequency.Count)
        {
            return null;
        }

        // The time of an hour that the clock skips has no offset to go by.
        bool isOwn = source.Schedule == Week || (source.IsSchedule && source.Zone == Zone);
        Placement place = Week.Locate(isOwn ? source.Key(position) : KeyOf(source, position));
        return place with { Position = place.Position - Origin };
    }

    public override bool IsClosed(TimeGrid source, long position) =>
        Locate(source, position) is { IsOnCalendar: false } && Week.IsSlot(KeyOf(source, position));

    public override TimeGrid Learning(IEnumerable<Moment> later, long lastKnown)
    {
        if (Zone is null)
        {
            return this;
        }

        return this with
        {
            Zone = Zone.Extended(later, after: MomentAt(lastKnown).Universal!.Value),
        };
    }
}
