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
        return new NamedTable(id, collector.Take(isWhole: false).Series);
    }

    public void Dispose() => regrouping?.Dispose();

    private Row? NextRow(out Stamp time) => regrouping is null ? body.Next(out time) : regrouping.Next(out time);

    private void Start()
    {
        if (body.CanRestart ? IsGrouped() : !ungrouped)
        {
            seen = body.CanRestart ? null : new IdSet();
        }
        else
        {
            regrouping = new Regrouping(body);
            regrouping.Sort(runBytes);
        }

        (started, pending) = (true, NextRow(out stamp));
    }

    /// <summary>Looks through the ids alone, which stops at the first that returns, and goes back to the start.</summary>
    private bool IsGrouped()
    {
        var ids = new IdSet();
        bool grouped = true;
        char[] last = new char[64];
        int column = collector.Id, length = -1;
        while (grouped && body.NextAny() is { } row)
        {
            ReadOnlySpan<char> id = row[column];
            if (id.Length == length && id.SequenceEqual(last.AsSpan(0, length)))
            {
                body.SkipSameId(row);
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
