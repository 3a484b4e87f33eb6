using Backshift.Persistence;

namespace Backshift.Data;

/// <summary>
/// The rows of a forecast, where they are not the periods that its models run on. Those leave out times that are always
/// zero. They also have each local time once, so that seasons keep in step, though an hour that the clock skips never
/// comes, and one that it repeats comes twice.
/// </summary>
/// <param name="Time">The rows.</param>
/// <param name="Sources">The period that each one is, or <see cref="Zero"/>.</param>
internal sealed record ForecastRows(TimeIndex Time, int[] Sources)
{
    /// <summary>The source of a row that is always zero.</summary>
    public const int Zero = -1;

    /// <summary>The number of periods that must be forecast for them.</summary>
    public int Reach => Math.Max(1, Sources.Max() + 1);

    /// <summary>The first rows from the start of an index; null where they are just its own periods.</summary>
    /// <param name="next">The periods after the origin.</param>
    /// <param name="count">The number of rows.</param>
    /// <param name="followsClock">Whether rows are skipped and repeated as the clock's hours are.</param>
    public static ForecastRows? Of(TimeIndex next, int count, bool followsClock)
    {
        TimeIndex full = ZeroPeriods.RowsAfter(next);
        ForecastRows? elapsed = followsClock ? Elapsed(full, count) : null;
        if (next.Grid.Zeros is null)
        {
            return elapsed;
        }

        int SourceOf(int row) => next.Locate(full, row) is { IsOnCalendar: true } open ? (int)open.Position : Zero;

        IEnumerable<int> rows = elapsed?.Sources ?? Enumerable.Range(0, count);
        return new ForecastRows(elapsed?.Time ?? full.Slice(0, count), [.. rows.Select(SourceOf)]);
    }

    /// <summary>The number of periods that pass during so many of an index's own.</summary>
    public static long CountDuring(TimeIndex next, long periods)
    {
        if (!next.Grid.FollowsLocalClock || periods is < 1 or > 2 * Limits.Horizon)
        {
            return periods;
        }

        return Enumerable.Range(0, (int)periods).Sum(period => Passes(next, period).Length);
    }

    /// <summary>The first periods to pass from the start of an index; null where they are just its own.</summary>
    private static ForecastRows? Elapsed(TimeIndex next, int count)
    {
        if (!next.Grid.FollowsLocalClock)
        {
            return null;
        }

        // A repeated hour is gathered whole, since all of its first pass comes before the second.
        List<(Moment Moment, int Source)> passes = [];
        for (int period = 0; passes.Count < count || Passes(next, period).Length > 1; period++)
        {
            passes.AddRange(Passes(next, period).Select(moment => (moment, period)));
        }

        (Moment Moment, int Source)[] first = [.. passes.OrderBy(pass => pass.Moment.Universal).Take(count)];
        if (first.Select(pass => pass.Moment).SequenceEqual(Enumerable.Range(0, count).Select(next.MomentAt)))
        {
            return null;
        }

        int[] sources = Array.ConvertAll(first, pass => pass.Source);
        var grid = new ElapsedGrid(next.Grid, next.Start, Array.ConvertAll(first, pass => pass.Moment), sources);
        return new ForecastRows(new TimeIndex(grid, next.Start, count), sources);
    }

    /// <summary>Data that ends within a repeated hour is taken to end in its second pass.</summary>
    private static Moment[] Passes(TimeIndex next, int period)
    {
        ZoneOffsets zone = next.Grid.Zone!;
        long? origin = zone.Showing(next.KeyAt(-1)).Max(moment => moment.Universal);
        return Array.FindAll(zone.Showing(next.KeyAt(period)), moment => !(moment.Universal <= origin));
    }

    /// <summary>
    /// A local calendar with other periods listed from position <paramref name="First"/> on. It only labels a forecast,
    /// and its keys step back where the clock does.
    /// </summary>
    private sealed record ElapsedGrid(TimeGrid Local, int First, Moment[] Listed, int[] Sources) : TimeGrid
    {
        public override Frequency Frequency => Local.Frequency;

        public override double[] Cycles => Local.Cycles;

        public override string Spacing => Local.Spacing;

        public override long? ClockStep => Local.ClockStep;

        public override long Key(long position) => Local.Key(OnLocal(position));

        public override Moment MomentAt(long position) =>
            position >= First && position - First < Listed.Length
                ? Listed[position - First]
                : Local.MomentAt(OnLocal(position));

        public override string Label(long position) => ClockGrid.Spell(MomentAt(position), ClockStep!.Value);

        public override long Ordinal(long position) => Local.Ordinal(OnLocal(position));

        public override Placement? Locate(TimeGrid source, long position) => null;

        /// <summary>
        /// A model that is fitted to a forecast's own times has the local calendar when it is loaded.
        /// </summary>
        public override DocumentNode Save() => Local.Save();

        private long OnLocal(long position)
        {
            if (position < First)
            {
                return position;
            }

            long nearest = Math.Min(position - First, Sources.Length - 1);
            return position - nearest + Sources[nearest];
        }
    }
}
