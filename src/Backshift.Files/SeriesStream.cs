using Backshift.Data;

namespace Backshift.Files;

/// <summary>Cuts the rows of a file into one series for each id, holding one series at a time.</summary>
internal sealed class SeriesStream(Body body, bool ungrouped, int runBytes = Regrouping.RunBytes) : IDisposable
{
    private readonly RowCollector collector = body.Collector;
    private Regrouping? regrouping;
    private bool started;

    /// <summary>The ids that have gone by, where nothing has yet shown that none returns.</summary>
    private IdSet? seen;
    private Row? pending;
    private Stamp stamp;

    /// <summary>Where the rows are aggregated, the ticks of the latest of any series.</summary>
    private long? latestOfAll;

    public double? Progress => regrouping?.Progress ?? body.Progress;

    /// <summary>The next series, or null after the last.</summary>
    public NamedTable? Next()
    {
        if (!started)
        {
            Start();
        }

        if (pending is not { } row)
        {
            return null;
        }

        int column = collector.Id;
        string id = row[column].ToString();
        if (seen?.Add(id) == false && id.Length > 0)
        {
            throw new InputException(Invariant($"The id {Wording.Quote(id)} returns at line {row.Number}, after other ids, so its series was cut short. Give --ungrouped to sort the rows first, or name a file instead of a pipe."));
        }

        WholeTable.CheckId(collector, row);
        Stamp time = stamp;
        Row? current = row;
        do
        {
            collector.Add(current, time);
            current = NextRow(out time);
        }
        while (current is not null && current[column].SequenceEqual(id));

        (pending, stamp) = (current, time);
        RawRows rows = collector.Take(isWhole: false);
        if (latestOfAll is not null)
        {
            rows = rows with { LatestOfAll = latestOfAll };
        }

        return new NamedTable(id, rows.Series);
    }

    public void Dispose() => regrouping?.Dispose();

    private Row? NextRow(out Stamp time) => regrouping is null ? body.Next(out time) : regrouping.Next(out time);

    private void Start()
    {
        // Each aggregated series must know where the others end, so even a grouped pipe is then read through first.
        LatestStamp? latest = collector.AggregatingResolver is null ? null : new LatestStamp();
        if (body.CanRestart ? IsGrouped(latest) : !ungrouped && latest is null)
        {
            seen = body.CanRestart ? null : new IdSet();
        }
        else
        {
            regrouping = new Regrouping(body);
            regrouping.Sort(runBytes, latest);
        }

        latestOfAll = latest?.Resolve(collector.AggregatingResolver!);
        (started, pending) = (true, NextRow(out stamp));
    }

    /// <summary>
    /// Looks through the ids, and the times if <paramref name="latest"/> wants them, up to the first id that returns,
    /// and goes back to the start.
    /// </summary>
    private bool IsGrouped(LatestStamp? latest)
    {
        var ids = new IdSet();
        bool grouped = true;
        char[] last = new char[64];
        int column = collector.Id, length = -1;
        while (grouped && body.NextAny() is { } row)
        {
            latest?.Add(collector.Time!.Read(row));
            ReadOnlySpan<char> id = row[column];
            if (id.Length == length && id.SequenceEqual(last.AsSpan(0, length)))
            {
                if (latest is null)
                {
                    body.SkipSameId(row);
                }
            }
            else if (body.IsData(row))
            {
                grouped = ids.Add(id);
                (last, length) = (id.Length > last.Length ? new char[id.Length] : last, id.Length);
                id.CopyTo(last);
            }
        }

        body.Restart();
        return grouped;
    }
}
