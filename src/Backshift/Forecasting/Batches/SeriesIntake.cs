using System.Runtime.ExceptionServices;
using Backshift.Data;

namespace Backshift.Forecasting;

/// <summary>A series with its future values, both safe to load on any thread.</summary>
internal sealed record SeriesJob(NamedTable Series, NamedTable? Future, ModelSlot? Slot);

/// <summary>
/// Makes a job of each series as it is read. It pairs the series with its future values, holding any that come before
/// their own series does, and runs the loaders that must not leave the reader's thread.
/// </summary>
internal sealed class SeriesIntake(IEnumerable<NamedTable>? future, ArchiveRun? models, CancellationToken cancellation)
    : IDisposable
{
    private readonly IEnumerator<NamedTable>? futures = future?.GetEnumerator();
    private readonly Dictionary<string, NamedTable> readAhead = [];

    public SeriesJob Take(NamedTable series) =>
        Take(series ?? throw Guard.NullItem(nameof(series)), models?.SlotOf(series));

    /// <summary>The jobs of the saved series that have not come. Read them after all the others.</summary>
    public IEnumerable<SeriesJob> Vanished() => models?.Vanished().Select(each => Take(each.Series, each.Slot)) ?? [];

    public void Dispose() => futures?.Dispose();

    private static Table RefuseFutureOfAnother() =>
        throw new InputException(
            "Several keys read alike, and the future values with this id are those of another key. "
                + "Select a key whose text is its own, such as a number or a code."
        );

    /// <summary>Loads a table now, and keeps an error for the worker, so that it fails this series alone.</summary>
    private static Func<Table> Outcome(NamedTable table)
    {
        try
        {
            Table loaded = table.Load();
            return () => loaded;
        }
        catch (Exception error)
        {
            var failure = ExceptionDispatchInfo.Capture(error);
            return () =>
            {
                failure.Throw();
                return null;
            };
        }
    }

    private SeriesJob Take(NamedTable series, ModelSlot? slot)
    {
        NamedTable? own = FutureOf(series.Id);
        if (series.Key is { } key && own?.Key is { } keyOfFuture && key.IsMistakenFor(keyOfFuture))
        {
            own = new NamedTable(own.Id, RefuseFutureOfAnother);
        }

        return new SeriesJob(ForAnyThread(series), own is null ? null : ForAnyThread(own), slot);
    }

    private NamedTable ForAnyThread(NamedTable table)
    {
        if (table.IsThreadSafe)
        {
            return table;
        }

        cancellation.ThrowIfCancellationRequested();
        return new NamedTable(table.Id, Outcome(table)) { IdParts = table.IdParts, IsThreadSafe = true };
    }

    private NamedTable? FutureOf(string id)
    {
        NamedTable? own = null;
        while (futures is not null && !readAhead.Remove(id, out own) && futures.MoveNext())
        {
            cancellation.ThrowIfCancellationRequested();
            NamedTable next = futures.Current ?? throw Guard.NullItem(nameof(Batch.Future));
            readAhead[next.Id] = next;
        }

        return own;
    }
}
