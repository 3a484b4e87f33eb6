using Backshift.Data;

namespace Backshift.Parsing;

/// <summary>
/// Gives a time column the offsets of its local clock: those of a named zone, or else its own. In a named zone, times
/// with offsets are moved to that zone's clock, and times without are read on it.
/// </summary>
/// <param name="Zone">The zone that the user named, if any.</param>
/// <param name="Lenient">Whether a zone that has no effect is passed over, and not refused.</param>
internal sealed record LocalClock(ZoneOffsets? Zone, bool Lenient)
{
    private const long Day = TimeSpan.TicksPerDay;

    /// <summary>Up to this many times of day may all be midnight by chance.</summary>
    private const int FewRows = 3;

    /// <summary>The column of one or more times; <paramref name="unitOfRow"/> is null for one series.</summary>
    public TimeColumn Read(TimeResolver resolver, ParsedTime[] times, int[]? unitOfRow)
    {
        if (Zone is null)
        {
            TimeColumn own = resolver.Resolve(times);
            bool areInUtc = own.Offset == TimeSpan.Zero && Array.TrueForAll(times, time => time.Offset == 0);
            return own.Offset is null || areInUtc ? own : WithOwnOffsets(own, times);
        }

        TimeColumn column = (resolver with { KeepsLocalClock = false, Zone = Zone }).Resolve(times);
        if (column.Offset is null && WhyNoEffect(column, resolver.KeepsLocalClock) is { } reason)
        {
            if (Lenient)
            {
                return column;
            }

            throw new InputException(Message.Of($"{Setting.TimeZone} has no effect {reason}."));
        }

        Moment[] moments = column.Offset is null
            ? OnWallClock(Zone, column.Keys, unitOfRow)
            : Array.ConvertAll(AsWritten(column, times), moment => Zone.At(moment.Universal!.Value));

        // Sums go by the local clock, and times that are all at one time of day only name their days.
        bool shareTimeOfDay = Array.TrueForAll(moments, moment => (moment.Local - moments[0].Local) % Day == 0);
        bool spanChange = moments[0].Offset != moments[^1].Offset && moments[0].Local != moments[^1].Local;
        bool nameDays = shareTimeOfDay && (moments.Length > FewRows || spanChange);
        if (resolver.KeepsLocalClock || nameDays)
        {
            return new TimeColumn(TimePrecision.Date, Array.ConvertAll(moments, moment => moment.Local))
            {
                Notices = column.Notices,
            };
        }

        TimeSpan offset = moments.MaxBy(moment => moment.Universal).Offset!.Value;
        long OnOneClock(Moment moment) =>
            Math.Clamp(moment.Universal!.Value + offset.Ticks, 0, DateTime.MaxValue.Ticks);

        return new TimeColumn(TimePrecision.Date, Array.ConvertAll(moments, OnOneClock), offset)
        {
            Zone = Zone,
            Notices = column.Notices,
        };
    }

    private static string? WhyNoEffect(TimeColumn bare, bool areAggregated)
    {
        bool areMidnights = bare.Keys.Length > FewRows && Array.TrueForAll(bare.Keys, key => key % Day == 0);
        if (bare.Precision != TimePrecision.Date || areMidnights)
        {
            return "where the times have no time of day";
        }

        return areAggregated ? "on times with no offsets that are aggregated, since they count as written" : null;
    }

    private static TimeColumn WithOwnOffsets(TimeColumn column, ParsedTime[] times)
    {
        // Times that only name their days have not been put on one clock.
        Moment[] moments = AsWritten(column, times);
        bool areOnOneClock = moments
            .Zip(column.Keys)
            .All(row => row.First.Universal == row.Second - column.Offset?.Ticks);
        return areOnOneClock ? column with { Zone = column.Zone ?? ZoneOffsets.Of(moments) } : column;
    }

    /// <summary>Each row's time with the offset that it came with.</summary>
    private static Moment[] AsWritten(TimeColumn column, ParsedTime[] times)
    {
        Moment Written(long key, int row)
        {
            ParsedTime time = times[row];
            if (!time.Has(TimeHints.HasOffset))
            {
                return column.MomentOf(key);
            }

            bool wasMoved = (key - time.Key) % Day != 0;
            long local = wasMoved ? key - column.Offset!.Value.Ticks + time.OffsetTicks : key;
            return new Moment(local, TimeSpan.FromMinutes(time.Offset));
        }

        return [.. column.Keys.Select(Written)];
    }

    /// <summary>
    /// Times without offsets, as a zone's clock shows them. One that the clock repeats is its first pass when it first
    /// comes in the order of the rows, and after that its second.
    /// </summary>
    private static Moment[] OnWallClock(ZoneOffsets zone, long[] local, int[]? unitOfRow)
    {
        int falls = local.Zip(local.Skip(1)).Count(pair => pair.Second < pair.First);
        bool isNewestFirst = 2 * falls >= local.Length;
        HashSet<(int Unit, long Local)> passed = [];
        var moments = new Moment[local.Length];
        for (int i = 0; i < local.Length; i++)
        {
            int row = isNewestFirst ? local.Length - 1 - i : i;
            Moment[] passes = zone.Showing(local[row]);
            if (passes.Length == 0)
            {
                throw Skipped(zone, local[row]);
            }

            bool isSecond = passes.Length > 1 && !passed.Add((unitOfRow?[row] ?? 0, local[row]));
            moments[row] = passes[isSecond ? 1 : 0];
        }

        return moments;
    }

    private static InputException Skipped(ZoneOffsets zone, long local) =>
        new(
            $"There is no {ClockGrid.Spell(new Moment(local), TimeSpan.TicksPerHour)} in {zone.Name}, where the clocks "
                + "skipped it. Remove that row, or if the times are on a clock that never changes, "
                + Message.Of($"leave out {Setting.TimeZone}.")
        );
}
