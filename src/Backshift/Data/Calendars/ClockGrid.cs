using System.Globalization;

namespace Backshift.Data;

/// <summary>Periods that are a fixed length of time apart: weeks, days, hours or less.</summary>
/// <param name="Origin">The ticks at position 0.</param>
/// <param name="Step">The ticks from one period to the next.</param>
/// <param name="Offset">The clock's fixed offset from UTC, where the data gave one.</param>
internal sealed record ClockGrid(long Origin, long Step, TimeSpan? Offset) : TimeGrid
{
    private const long Second = TimeSpan.TicksPerSecond;
    private const long Minute = TimeSpan.TicksPerMinute;
    private const long Hour = TimeSpan.TicksPerHour;
    private const long Day = TimeSpan.TicksPerDay;
    private const long Week = 7 * Day;
    private const double DaysInYear = 365.25;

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

    /// <summary>Spells a lone time as finely as it needs.</summary>
    public static string Spell(long ticks, TimeSpan? offset) => new ClockGrid(ticks, Day, offset).LabelOf(ticks);

    public override long Key(long position) => RequireDate(Origin + ((Int128)position * Step));

    public override string Label(long position) => LabelOf(Key(position));

    public override long Ordinal(long position) => (Origin / Step) + position;

    private static string SpellOffset(TimeSpan offset)
    {
        string sign = offset < TimeSpan.Zero ? "-" : "+";
        return sign + offset.ToString(@"hh\:mm", CultureInfo.InvariantCulture);
    }

    /// <summary>Spells a time as finely as any period of this calendar needs.</summary>
    private string LabelOf(long ticks)
    {
        if (FallsOnWhole(Day))
        {
            return Format(ticks, DatePattern);
        }

        string label = Format(ticks, ClockPattern());
        return Offset is { } offset ? label + SpellOffset(offset) : label;
    }

    private string ClockPattern()
    {
        if (FallsOnWhole(Minute))
        {
            return "yyyy-MM-dd HH:mm";
        }

        return FallsOnWhole(Second) ? "yyyy-MM-dd HH:mm:ss" : "yyyy-MM-dd HH:mm:ss.fffffff";
    }

    private bool FallsOnWhole(long unit) => Step % unit == 0 && Origin % unit == 0;
}
