using System.Globalization;
using Backshift.Persistence;

namespace Backshift.Data;

/// <summary>
/// Periods that are a fixed length of time apart: weeks, days, hours or less. Keys are on one clock that never changes,
/// and so are labels unless a time zone was named.
/// </summary>
/// <param name="Origin">The ticks at position 0.</param>
/// <param name="Step">The ticks from one period to the next.</param>
/// <param name="Offset">The clock's fixed offset from UTC, where the data gave one.</param>
internal sealed record ClockGrid(long Origin, long Step, TimeSpan? Offset) : TimeGrid
{
    public const string SavedKind = "clock";
    public const double DaysInYear = 365.25;

    private const long Second = TimeSpan.TicksPerSecond;
    private const long Minute = TimeSpan.TicksPerMinute;
    private const long Hour = TimeSpan.TicksPerHour;
    private const long Day = TimeSpan.TicksPerDay;
    private const long Week = 7 * Day;

    /// <summary>A holiday may move a weekly date this far either way.</summary>
    private const long WeeklyShift = 3 * Day;

    public override Frequency Frequency =>
        Step switch
        {
            _ when Step % Week == 0 => Frequency.Weekly,
            _ when Step % Day == 0 => Frequency.Daily,
            _ when Step % Hour == 0 => Frequency.Hourly,
            _ => Frequency.Subhourly,
        };

    /// <summary>The week and year of days, the year of longer periods, and the day and week of shorter ones.</summary>
    public override double[] Cycles
    {
        get
        {
            if (Step == Day)
            {
                return [Week / Day, DaysInYear];
            }

            if (Step > Day)
            {
                double periodsInYear = DaysInYear * Day / Step;
                return periodsInYear >= 2 ? [periodsInYear] : [];
            }

            return Day % Step == 0 ? [Day / Step, Week / Step] : [];
        }
    }

    public override string Spacing =>
        Frequency switch
        {
            Frequency.Weekly => Every(Step / Week, "week", "weekly"),
            Frequency.Daily => Every(Step / Day, "day", "daily"),
            Frequency.Hourly => Every(Step / Hour, "hour", "hourly"),
            _ when Step % Minute == 0 => Every(Step / Minute, "minute", "every minute"),
            _ => $"every {Wording.Number(Step / (double)Second)} s",
        };

    public override long? ClockStep => Step;

    public override int? PeriodsInDay => WholePeriodsIn(Day);

    public override int? PeriodsInWeek => WholePeriodsIn(Week);

    private ZoneOffsets? NamedZone => Zone?.Name is null ? null : Zone;

    /// <summary>Spells a lone time as finely as it needs.</summary>
    public static string Spell(long ticks, TimeSpan? offset) => Spell(new Moment(ticks, offset), Day);

    /// <summary>Spells a time as finely as any needs that is whole steps from it.</summary>
    public static string Spell(Moment moment, long step)
    {
        bool FallsOnWhole(long unit) => step % unit == 0 && moment.Local % unit == 0;

        if (FallsOnWhole(Day))
        {
            return Format(moment.Local, DatePattern);
        }

        string seconds = FallsOnWhole(Second) ? ":ss" : ":ss.fffffff";
        string label = Format(moment.Local, "yyyy-MM-dd HH:mm" + (FallsOnWhole(Minute) ? "" : seconds));
        return moment.Offset is { } offset ? label + SpellOffset(offset) : label;
    }

    public static ClockGrid Load(DocumentNode saved)
    {
        long origin = saved.Long("origin");
        long step = saved.Long("step", least: 1);
        if (!saved.Has("offset_minutes"))
        {
            return new ClockGrid(origin, step, Offset: null);
        }

        int minutes = saved.Integer("offset_minutes", -ZoneOffsets.MinutesInDay, ZoneOffsets.MinutesInDay);
        return new ClockGrid(origin, step, TimeSpan.FromMinutes(minutes)) { Zone = LoadZone(saved) };
    }

    public override DocumentNode Save()
    {
        var saved = new DocumentNode
        {
            { "kind", SavedKind },
            { "origin", Origin },
            { "step", Step },
        };
        if (Offset is { } offset)
        {
            saved.Add("offset_minutes", (long)offset.TotalMinutes);
        }

        if (NamedZone is not null)
        {
            SaveZone(saved);
        }

        return saved;
    }

    public override long Key(long position) => RequireDate(Origin + ((Int128)position * Step));

    public override Moment MomentAt(long position)
    {
        var steady = new Moment(Key(position), Offset);
        return NamedZone?.At(steady.Universal!.Value) ?? steady;
    }

    public override long KeyOf(Moment moment)
    {
        long? universal = moment.Universal ?? NamedZone?.FirstShowing(moment.Local).Universal;
        return universal + Offset?.Ticks ?? moment.Local;
    }

    public override string Label(long position) => Spell(MomentAt(position), Step);

    public override long Ordinal(long position) => (Origin / Step) + position;

    public override Placement? Locate(TimeGrid source, long position)
    {
        long slack = Frequency == Frequency.Weekly ? WeeklyShift : 0;
        return source.Frequency == Frequency.Count ? null : Placement.At(KeyOf(source, position) - Origin, Step, slack);
    }

    private static string SpellOffset(TimeSpan offset)
    {
        string sign = offset < TimeSpan.Zero ? "-" : "+";
        return sign + offset.ToString(@"hh\:mm", CultureInfo.InvariantCulture);
    }

    private int? WholePeriodsIn(long ticks) =>
        ticks % Step == 0 && ticks / Step <= int.MaxValue ? (int)(ticks / Step) : null;
}
