using Backshift.Persistence;

namespace Backshift.Data;

/// <summary>
/// The times of the week at which a source is open. The week is cut into slots of one length, numbered from Monday's
/// first.
/// </summary>
internal sealed class WeekSchedule
{
    public const int DaysInWeek = 7;

    /// <summary>Opening hours are told to the minute, so no slot is shorter.</summary>
    public const long ShortestStep = TimeSpan.TicksPerMinute;

    private const long Day = TimeSpan.TicksPerDay;
    private const long Week = DaysInWeek * Day;

    /// <summary>The open slots, rising.</summary>
    private readonly int[] slots;

    /// <param name="step">The ticks in a slot, which divide a day.</param>
    /// <param name="phase">The ticks from midnight to a day's first slot.</param>
    /// <param name="slots">The open slots, rising; at least one.</param>
    public WeekSchedule(long step, long phase, int[] slots)
    {
        Step = step;
        Phase = phase;
        this.slots = slots;
        int times = slots.DistinctBy(slot => slot % SlotsInDay).Count();
        bool RepeatsDay(int i) => (slots[(i + times) % Count] - slots[i]) % SlotsInDay == 0;

        PeriodsInDay = Enumerable.Range(0, Count).All(RepeatsDay) ? times : null;
    }

    public long Step { get; }

    public long Phase { get; }

    /// <summary>The number of open periods in a week.</summary>
    public int Count => slots.Length;

    /// <summary>The number of open periods after which every time of day recurs; null where the days differ.</summary>
    public int? PeriodsInDay { get; }

    public bool IsAlwaysOpen => Count == DaysInWeek * SlotsInDay;

    private int SlotsInDay => (int)(Day / Step);

    /// <summary>Whether periods of so many ticks can be the slots of a week.</summary>
    public static bool Allows(long step) => step >= ShortestStep && Day % step == 0;

    /// <summary>The schedule of a calendar whose step <see cref="Allows"/> one: its own, or else every slot.</summary>
    public static WeekSchedule Of(TimeGrid grid)
    {
        long step = grid.ClockStep!.Value;
        return grid.Schedule ?? new(step, grid.Key(0) % step, [.. Enumerable.Range(0, (int)(Week / step))]);
    }

    public static WeekSchedule Load(DocumentNode saved)
    {
        long step = saved.Long("step");
        if (!Allows(step))
        {
            throw DocumentNode.Damaged("step");
        }

        int[] edges = saved.Integers("open", 0, (int)(Week / step));
        bool rise = edges.Zip(edges.Skip(1)).All(pair => pair.First < pair.Second);
        if (edges.Length == 0 || edges.Length % 2 != 0 || !rise)
        {
            throw DocumentNode.Damaged("open");
        }

        int[] slots = [.. edges.Chunk(2).SelectMany(run => Enumerable.Range(run[0], run[1] - run[0]))];
        return new WeekSchedule(step, saved.Long("phase", 0, step - 1), slots);
    }

    public void Save(DocumentNode saved)
    {
        saved.Add("step", Step);
        saved.Add("phase", Phase);
        saved.Add("open", Runs(slots).SelectMany(run => new double[] { run.First, run.Last + 1 }));
    }

    /// <summary>The ticks of an open period, counted from the first of the year 1, which starts on a Monday.</summary>
    public Int128 TicksOf(long ordinal)
    {
        long place = ((ordinal % Count) + Count) % Count;
        long weeks = (ordinal - place) / Count;
        return ((Int128)weeks * Week) + (slots[place] * Step) + Phase;
    }

    /// <summary>The ordinal of the last open period at or before a time, and whether that is its own time.</summary>
    public Placement Locate(long ticks)
    {
        (long weeks, long inWeek) = Math.DivRem(ticks - Phase + Week, Week);
        int found = Array.BinarySearch(slots, (int)(inWeek / Step));
        int place = found >= 0 ? found : ~found - 1;
        return new Placement(((weeks - 1) * Count) + place, found >= 0 && IsSlot(ticks));
    }

    /// <summary>The slots that are open here and closed in another schedule, of which there must be some.</summary>
    public WeekSchedule Except(WeekSchedule other) => new(Step, Phase, [.. slots.Except(other.slots)]);

    /// <summary>The slots that are open in both schedules, of which there must be some.</summary>
    public WeekSchedule Within(WeekSchedule other) => new(Step, Phase, [.. slots.Intersect(other.slots)]);

    /// <summary>Whether a time is that of a slot, open or closed.</summary>
    public bool IsSlot(long ticks) => ticks % Step == Phase;

    /// <summary>
    /// Such as "Monday to Friday 09:00 to 17:00; Saturday 09:00 to 12:00", by the periods' own times.
    /// </summary>
    public override string ToString()
    {
        IEnumerable<IGrouping<string, int>> alike = slots
            .GroupBy(slot => slot / SlotsInDay, slot => slot % SlotsInDay)
            .GroupBy(HoursInWords, day => day.Key);
        return string.Join("; ", alike.Select(days => $"{DaysInWords(days)} {days.Key}".Trim()));
    }

    private static string DaysInWords(IEnumerable<int> days)
    {
        static string Name(int day) => ((DayOfWeek)((day + 1) % DaysInWeek)).ToString();

        return days.Count() == DaysInWeek ? "" : RunsInWords(days, Name);
    }

    /// <summary>Rising numbers by name, with three or more in a row as a range.</summary>
    private static string RunsInWords(IEnumerable<int> numbers, Func<int, string> name)
    {
        const int MostListed = 6;
        IEnumerable<string> Words((int First, int Last) run) =>
            run.Last - run.First > 1
                ? [$"{name(run.First)} to {name(run.Last)}"]
                : Enumerable.Range(run.First, run.Last - run.First + 1).Select(name);

        string[] words = [.. Runs(numbers).SelectMany(Words)];
        return Wording.List(words.Length > MostListed ? [.. words[..(MostListed - 1)], "others"] : words);
    }

    private static List<(int First, int Last)> Runs(IEnumerable<int> numbers)
    {
        List<(int First, int Last)> runs = [];
        foreach (int number in numbers)
        {
            if (runs.Count > 0 && runs[^1].Last == number - 1)
            {
                runs[^1] = (runs[^1].First, number);
            }
            else
            {
                runs.Add((number, number));
            }
        }

        return runs;
    }

    private string HoursInWords(IEnumerable<int> times)
    {
        string Name(int slot) => Invariant($"{new TimeOnly((slot * Step) + Phase):HH:mm}");

        return times.Count() == SlotsInDay ? "" : RunsInWords(times, Name);
    }
}
