using Backshift.Persistence;

namespace Backshift.Data;

/// <summary>
/// The offsets from UTC that a local clock has kept, and will keep. They come from a named time zone, or else from the
/// data's own times, in which case the last one is taken to last.
/// </summary>
/// <param name="Name">The name of the zone; null where the offsets are the data's own.</param>
/// <param name="Changes">The ticks in UTC at which the clock is changed, rising.</param>
/// <param name="Minutes">The offset before the first change, and after each.</param>
internal sealed record ZoneOffsets(string? Name, long[] Changes, int[] Minutes)
{
    public const int MinutesInDay = 24 * 60;

    /// <summary>
    /// Summer time moves a clock by no more than this. Offsets further apart are of different places.
    /// </summary>
    private const int LargestChange = 60;

    /// <summary>Nor does any clock change twice within a week.</summary>
    private const long ShortestSeason = 7 * TimeSpan.TicksPerDay;

    /// <summary>A gap between times that is longer than this is a night or a weekend.</summary>
    private const long ShortestClosure = 3 * TimeSpan.TicksPerHour;

    private const long Day = TimeSpan.TicksPerDay;

    /// <summary>The offsets of times in any order; null unless one local clock can have shown them all.</summary>
    public static ZoneOffsets? Of(IEnumerable<Moment> moments)
    {
        Moment[] ordered = [.. moments.OrderBy(moment => moment.Universal)];
        ZoneOffsets? zone = Fixed(ordered[0].Offset)!.Through(ordered, previous: 0);

        // Times in UTC throughout say nothing of a local clock.
        return zone is { Minutes: [0] } ? null : zone;
    }

    /// <summary>A clock that has kept one offset; null for none.</summary>
    public static ZoneOffsets? Fixed(TimeSpan? offset) =>
        offset is null ? null : new ZoneOffsets(Name: null, Changes: [], [(int)offset.Value.TotalMinutes]);

    public static ZoneOffsets Load(DocumentNode saved)
    {
        const string ChangesKey = "changes";
        double[] seconds = saved.Numbers(ChangesKey);
        int[] minutes = saved.Integers("offset_minutes", -MinutesInDay, MinutesInDay);
        double last = DateTime.MaxValue.Ticks / TimeSpan.TicksPerSecond;
        bool areTimes = Array.TrueForAll(seconds, second => second >= 0 && second <= last);
        bool rise = seconds.Zip(seconds.Skip(1)).All(pair => pair.First < pair.Second);
        if (!areTimes || !rise || minutes.Length != seconds.Length + 1)
        {
            throw DocumentNode.Damaged(ChangesKey);
        }

        long[] changes = Array.ConvertAll(seconds, second => (long)second * TimeSpan.TicksPerSecond);
        return new ZoneOffsets(saved.Has("name") ? saved.Text("name") : null, changes, minutes);
    }

    public DocumentNode Save()
    {
        var saved = new DocumentNode();
        if (Name is not null)
        {
            saved.Add("name", Name);
        }

        saved.Add("changes", Changes.Select(change => (double)(change / TimeSpan.TicksPerSecond)));
        saved.Add("offset_minutes", Minutes.Select(minutes => (double)minutes));
        return saved;
    }

    /// <summary>What the clock shows at a time in UTC.</summary>
    public Moment At(long universal)
    {
        TimeSpan offset = TimeSpan.FromMinutes(Minutes[ChangesThrough(universal)]);
        return new Moment(Math.Clamp(universal + offset.Ticks, 0, DateTime.MaxValue.Ticks), offset);
    }

    /// <summary>
    /// The moments at which the clock shows a time, the earlier first: none in an hour that it skips, and two in one
    /// that it repeats.
    /// </summary>
    public Moment[] Showing(long local)
    {
        bool Shows(Moment moment) => At(moment.Universal!.Value) == moment;

        var before = new Moment(local, At(local - Day).Offset);
        var after = new Moment(local, At(local + Day).Offset);
        return before == after ? [before] : Array.FindAll([before, after], Shows);
    }

    /// <summary>
    /// The first moment that shows a time. One that is skipped is read on the clock before the change.
    /// </summary>
    public Moment FirstShowing(long local) =>
        Showing(local) is [var first, ..] ? first : new Moment(local, At(local - Day).Offset);

    /// <summary>Whether the clock is only ever moved by whole steps of so many ticks.</summary>
    public bool ChangesByWhole(long step) =>
        Array.TrueForAll(Minutes, minutes => (minutes - Minutes[0]) * TimeSpan.TicksPerMinute % step == 0);

    /// <summary>The offsets of the same clock from a time in UTC on, and for a day before it.</summary>
    public ZoneOffsets From(long universal)
    {
        int past = ChangesThrough(universal - Day);
        return new ZoneOffsets(Name, Changes[past..], Minutes[past..]);
    }

    /// <summary>
    /// The data's own offsets, with the changes that rising times show after a time in UTC. Times that this clock
    /// cannot have shown, such as those of a file in UTC, change nothing.
    /// </summary>
    public ZoneOffsets Extended(IEnumerable<Moment> moments, long after)
    {
        long known = Math.Max(after, Changes.LastOrDefault());
        Moment[] later = [.. moments.Where(moment => moment.Universal > known)];
        bool areInUtc = !Minutes.Contains(0) && Array.TrueForAll(later, moment => moment.Offset == TimeSpan.Zero);
        return Name is not null || areInUtc ? this : Through(later, known) ?? this;
    }

    private static int MinutesOf(Moment moment) => (int)moment.Offset!.Value.TotalMinutes;

    private ZoneOffsets? Through(Moment[] later, long previous)
    {
        List<long> changes = [.. Changes];
        List<int> minutes = [.. Minutes];
        foreach (Moment moment in later)
        {
            long universal = moment.Universal!.Value;
            long gap = universal - previous;
            previous = universal;
            if (MinutesOf(moment) == minutes[^1])
            {
                continue;
            }

            // A change during a closure is put in its middle, where it skips and repeats no open time.
            long change = gap > ShortestClosure ? universal - (gap / 2) : universal;
            bool isTooSoon = change - changes.LastOrDefault() < ShortestSeason;
            if (isTooSoon || Math.Abs(MinutesOf(moment) - minutes[^1]) > LargestChange)
            {
                return null;
            }

            changes.Add(change - (change % TimeSpan.TicksPerSecond));
            minutes.Add(MinutesOf(moment));
        }

        return changes.Count == Changes.Length ? this : new ZoneOffsets(Name, [.. changes], [.. minutes]);
    }

    private int ChangesThrough(long universal)
    {
        int place = Array.BinarySearch(Changes, universal);
        return place >= 0 ? place + 1 : ~place;
    }
}
