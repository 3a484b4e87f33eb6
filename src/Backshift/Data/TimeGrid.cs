using System.Globalization;

namespace Backshift.Data;

/// <summary>An endless sequence of times. Position 0 is the first period of the data that it was inferred from.</summary>
internal abstract record TimeGrid
{
    public abstract Frequency Frequency { get; }

    /// <summary>The lengths in periods of the calendar's cycles, shortest first.</summary>
    public abstract double[] Cycles { get; }

    /// <summary>The spacing in words.</summary>
    public abstract string Spacing { get; }

    /// <summary>The position after the last time that the calendar lists one by one; later ones follow a rule.</summary>
    public virtual long ListedEnd => 0;

    /// <summary>The time at a position, rising with it: the number of a count, else the ticks of the date on its label.</summary>
    public abstract long Key(long position);

    public abstract string Label(long position);

    /// <summary>Periods since a fixed epoch, so that January or Monday is the first season wherever the data starts.</summary>
    public abstract long Ordinal(long position);

    /// <summary>A calendar that agrees with this one on a run of periods, and is small enough to save.</summary>
    public virtual TimeGrid Excerpt(int start, int length) => this;

    public abstract Saved Save();

    public static TimeGrid Load(Saved saved) => saved.Text("kind") switch
    {
        "count" => new CountGrid(saved.Long("origin"), Step(saved), saved.Flag("implied")),
        "months" => new MonthGrid(saved.Integer("origin", 0, 120_000), saved.Integer("step", 1, 120_000), saved.Choice<TimePrecision>("precision"), saved.Integer("day", 1, 31)),
        "clock" => new ClockGrid(saved.Long("origin"), Step(saved), saved.Has("offset_minutes") ? TimeSpan.FromMinutes(saved.Integer("offset_minutes", -1440, 1440)) : null),
        "weekdays" => WeekdayGrid.From(saved),
        _ => throw Saved.Damaged("kind"),
    };

    protected static string Every(long step, string unit, string adjective) => step == 1 ? adjective : $"every {Wording.Count(step, unit)}";

    protected static long InCalendar(Int128 ticks) => ticks >= 0 && ticks <= DateTime.MaxValue.Ticks
        ? (long)ticks
        : throw new InputException("A time falls outside the years 1 to 9999. Shorten the horizon.");

    protected static string Format(long ticks, string pattern) => new DateTime(ticks).ToString(pattern, CultureInfo.InvariantCulture);

    private static long Step(Saved saved) => saved.Long("step") is > 0 and var step ? step : throw Saved.Damaged("step");
}

/// <summary>Numbered periods. They are <paramref name="Implied"/> where the data had no times and its rows were numbered.</summary>
internal sealed record CountGrid(long Origin, long Step, bool Implied) : TimeGrid
{
    public override Frequency Frequency => Frequency.Count;

    public override double[] Cycles => [];

    public override string Spacing => "numbered";

    public override long Key(long position) => Origin + (position * Step);

    public override string Label(long position) => Wording.Integer(Key(position));

    public override long Ordinal(long position) => (Origin / Step) + position - 1;

    public override Saved Save() => new() { { "kind", "count" }, { "origin", Origin }, { "step", Step }, { "implied", Implied } };
}

/// <summary>Whole months apart. <paramref name="Origin"/> is 12 year + month - 1; a <paramref name="Day"/> that a month lacks is its last.</summary>
internal sealed record MonthGrid(int Origin, int Step, TimePrecision Precision, int Day) : TimeGrid
{
    public override Frequency Frequency => Step % 12 == 0 ? Frequency.Yearly : Step % 3 == 0 ? Frequency.Quarterly : Frequency.Monthly;

    public override double[] Cycles => Step < 12 && 12 % Step == 0 ? [12 / Step] : [];

    public override string Spacing => Frequency switch
    {
        Frequency.Yearly => Every(Step / 12, "year", "yearly"),
        Frequency.Quarterly => Every(Step / 3, "quarter", "quarterly"),
        _ => Every(Step, "month", "monthly"),
    };

    public override long Key(long position)
    {
        (long year, long month) = Math.DivRem(Origin + (position * Step), 12);
        return year is < 1 or > 9999
            ? InCalendar(-1)
            : new DateTime((int)year, (int)month + 1, Math.Min(Day, DateTime.DaysInMonth((int)year, (int)month + 1))).Ticks;
    }

    public override string Label(long position)
    {
        (long year, long month) = Math.DivRem(Origin + (position * Step), 12);
        return Precision switch
        {
            TimePrecision.Year => Wording.Integer(year),
            TimePrecision.Quarter => string.Create(CultureInfo.InvariantCulture, $"{year:0000}-Q{(month / 3) + 1}"),
            TimePrecision.Month => string.Create(CultureInfo.InvariantCulture, $"{year:0000}-{month + 1:00}"),
            _ => Format(Key(position), "yyyy-MM-dd"),
        };
    }

    public override long Ordinal(long position) => (Origin / Step) + position;

    public override Saved Save() => new() { { "kind", "months" }, { "origin", Origin }, { "step", Step }, { "precision", Wording.Kebab(Precision) }, { "day", Day } };
}

/// <summary>A fixed number of ticks apart, on a clock at a fixed <paramref name="Offset"/> from UTC where the data gave one.</summary>
internal sealed record ClockGrid(long Origin, long Step, TimeSpan? Offset) : TimeGrid
{
    private const long Day = TimeSpan.TicksPerDay, Week = 7 * Day, Hour = TimeSpan.TicksPerHour;
    private const double Year = 365.25 * Day;

    public override Frequency Frequency =>
        Step % Week == 0 ? Frequency.Weekly : Step % Day == 0 ? Frequency.Daily : Step % Hour == 0 ? Frequency.Hourly : Frequency.Subhourly;

    public override double[] Cycles =>
        Step == Day ? [7, 365.25]
        : Step > Day ? (Year / Step >= 2 ? [Year / Step] : [])
        : Day % Step == 0 ? [Day / Step, Week / Step] : [];

    public override string Spacing => Frequency switch
    {
        Frequency.Weekly => Every(Step / Week, "week", "weekly"),
        Frequency.Daily => Every(Step / Day, "day", "daily"),
        Frequency.Hourly => Every(Step / Hour, "hour", "hourly"),
        _ when Step % TimeSpan.TicksPerMinute == 0 => Every(Step / TimeSpan.TicksPerMinute, "minute", "every minute"),
        _ => $"every {Wording.Number(Step / (double)TimeSpan.TicksPerSecond)} s",
    };

    public override long Key(long position) => InCalendar(Origin + ((Int128)position * Step));

    public override string Label(long position) => Spell(Key(position), Step, Origin, Offset);

    /// <summary>Spells a time as finely as the step and origin need.</summary>
    public static string Spell(long ticks, long step, long origin, TimeSpan? offset)
    {
        bool Whole(long unit) => step % unit == 0 && origin % unit == 0;
        if (Whole(Day))
        {
            return Format(ticks, "yyyy-MM-dd");
        }

        string label = Format(ticks, Whole(TimeSpan.TicksPerMinute) ? "yyyy-MM-dd HH:mm" : Whole(TimeSpan.TicksPerSecond) ? "yyyy-MM-dd HH:mm:ss" : "yyyy-MM-dd HH:mm:ss.fffffff");
        return offset is { } zone ? label + (zone < TimeSpan.Zero ? "-" : "+") + zone.ToString(@"hh\:mm", CultureInfo.InvariantCulture) : label;
    }

    public override long Ordinal(long position) => (Origin / Step) + position;

    public override Saved Save()
    {
        var saved = new Saved { { "kind", "clock" }, { "origin", Origin }, { "step", Step } };
        if (Offset is { } offset)
        {
            saved.Add("offset_minutes", (long)offset.TotalMinutes);
        }

        return saved;
    }
}
