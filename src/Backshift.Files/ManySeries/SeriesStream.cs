using Backshift.Data;
using Backshift.Parsing;

namespace Backshift.Files;

/// <summary>Cuts the rows of a file into one series for each id, holding one series at a time.</summary>
/// <remarks>
/// A file is skimmed first, and its rows are sorted only if those of some id lie apart. A pipe cannot be read twice, so
/// it is taken to be grouped unless the user says otherwise, and is refused at the first id that returns.
/// </remarks>
/// <param name="body">The rows.</param>
/// <param name="joinedId">What joins the id, where it has several columns.</param>
/// <param name="ungrouped">Whether the user said that the rows of an id may lie apart.</param>
/// <param name="runBytes">The bytes of rows that are sorted in memory at once.</param>
internal sealed class SeriesStream(TableBody body, JoinedId? joinedId, bool ungrouped, int runBytes) : IDisposable
{
    private readonly RowCollector collector = body.Collector;
    private Regrouping? regrouping;
    private bool hasStarted;

    /// <summary>The ids that have gone by, where nothing has yet shown that none returns.</summary>
    private IdSet? pastIds;

    // The first row of the next series, which was read to find the end of the last.
    private Row? nextFirstRow;
    private ParsedTime nextFirstTime;

    /// <summary>Where the rows are aggregated, the ticks of the latest of any series.</summary>
    private long? latestOfAll;

    /// <summary>The rows of the only ids that are wanted; null where all are.</summary>
    public KeptRows? Kept { get; init; }

    /// <summary>The latest time of all the series, where some of their rows are no longer among these.</summary>
    public LatestTime? KnownLatest { get; init; }

    public double? Progress => regrouping?.Progress ?? body.Progress;

    /// <summary>The next series, or null after the last.</summary>
    public NamedTable? Next()
    {
        if (!hasStarted)
        {
            Start();
        }

        if (nextFirstRow is null)
        {
            return null;
        }

        string id = nextFirstRow[collector.Id].ToString();
        RequireFirstAppearance(id, nextFirstRow.Number);
        WholeTable.CheckId(collector, nextFirstRow);
        CollectRowsOf(id, nextFirstRow);

        RawRows rows = collector.Take(isWhole: false);
        if (latestOfAll is not null)
        {
            rows = rows with { LatestOfAll = latestOfAll };
        }

        return new NamedTable(id, rows.Series)
        {
            IdParts = joinedId?.PartsOf(id) ?? [],
            IdColumn = joinedId is null ? collector.Names[collector.Id] : null,
            IsThreadSafe = true,
        };
    }

    public void Dispose() => regrouping?.Dispose();

    private void Start()
    {
        LatestTime? latest = collector.AggregatingResolver is null ? null : KnownLatest ?? new LatestTime();
        if (NeedsSorting(latest))
        {
            regrouping = new Regrouping(body);
            regrouping.Sort(Kept is null ? body.Next : Kept.Next, runBytes, latest);
        }
        else if (!body.CanRestart)
        {
            pastIds = new IdSet();
        }

        latestOfAll = latest?.Resolve(collector.AggregatingResolver!, collector.Clock);
        nextFirstRow = NextRow(out nextFirstTime);
        hasStarted = true;
    }

    private bool NeedsSorting(LatestTime? latest)
    {
        if (!body.CanRestart)
        {
            // Each aggregated series must know where the others end, so even a grouped pipe is then read through first.
            return ungrouped || latest is not null;
        }

        bool isGrouped = SkimIsGrouped(latest);
        body.Restart();
        return !isGrouped;
    }

    /// <summary>
    /// Looks through the ids, and the times if <paramref name="latest"/> wants them, up to the first id that returns.
    /// </summary>
    private bool SkimIsGrouped(LatestTime? latest)
    {
        var ids = new IdSet();
        int idColumn = collector.Id;

        // The present id is kept in a buffer, so that no series costs a string.
        char[] presentId = new char[64];
        int presentLength = -1;
        for (Row? row = body.NextOfAnyKind(); row is not null; row = body.NextOfAnyKind())
        {
            latest?.Add(collector.Time!.Read(row));
            ReadOnlySpan<char> id = row[idColumn];
            if (id.Length == presentLength && id.SequenceEqual(presentId.AsSpan(0, presentLength)))
            {
                if (latest is null)
                {
                    body.SkipSameId(id);
                }
            }
            else if (body.IsData(row))
            {
                if (!ids.Add(id))
                {
                    return false;
                }

                if (id.Length > presentId.Length)
                {
                    presentId = new char[id.Length];
                }

                id.CopyTo(presentId);
                presentLength = id.Length;
            }
        }

        return true;
    }

    /// <summary>Rows with no id may come again and again: each stretch of them fails as a series of its own.</summary>
    private void RequireFirstAppearance(string id, long line)
    {
        bool returns = pastIds is not null && !pastIds.Add(id);
        if (returns && id.Length > 0)
        {
            throw new InputException(
                Invariant($"The id {Wording.Quote(id)} returns at line {line}, after other ids, ")
                    + "so its series was cut short. "
                    + Message.Of($"Give {Setting.Ungrouped} to sort the rows first, or name a file instead of a pipe.")
            );
        }
    }

    /// <summary>
    /// Adds rows to the collector up to the first with another id, which is kept for the next series.
    /// </summary>
    private void CollectRowsOf(string id, Row first)
    {
        int idColumn = collector.Id;
        Row? row = first;
        ParsedTime time = nextFirstTime;
        do
        {
            collector.Add(row, time);
            if (regrouping is null)
            {
                body.CollectPlainRows(id);
            }

            row = NextRow(out time);
        } while (row is not null && row[idColumn].SequenceEqual(id));

        nextFirstRow = row;
        nextFirstTime = time;
    }

    private Row? NextRow(out ParsedTime time)
    {
        if (regrouping is not null)
        {
            return regrouping.Next(out time);
        }

        return Kept is null ? body.Next(out time) : Kept.Next(out time);
    }
}
