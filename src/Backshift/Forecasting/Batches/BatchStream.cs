using System.Runtime.CompilerServices;
using Backshift.Data;
using Backshift.Inference;

namespace Backshift.Forecasting;

/// <summary>The results of one kind of work on many series, as a plain or an asynchronous stream.</summary>
/// <param name="batch">The settings.</param>
/// <param name="work">The work on one series.</param>
/// <param name="ofOptions">A token that came in the work's options, and ends the stream as the caller's does.</param>
internal sealed class BatchStream<T>(
    Batch batch,
    Func<BatchItem, SeriesResult<T>> work,
    CancellationToken ofOptions = default
)
    where T : class
{
    /// <summary>A run that gives the series their slots, and that the caller saves later.</summary>
    public ArchiveRun? CallersModels { get; init; }

    public IEnumerable<SeriesResult<T>> Of(IEnumerable<NamedTable> series, CancellationToken cancellation) =>
        Results(Guard.NotNull(series), cancellation);

    public IAsyncEnumerable<SeriesResult<T>> AsyncOf(IEnumerable<NamedTable> series, CancellationToken cancellation) =>
        ResultsAsync(AsAsync(Guard.NotNull(series)), () => CountOf(series), cancellation);

    public IAsyncEnumerable<SeriesResult<T>> AsyncOf(
        IAsyncEnumerable<NamedTable> series,
        CancellationToken cancellation
    ) => ResultsAsync(Guard.NotNull(series), () => null, cancellation);

    public static async IAsyncEnumerable<NamedTable> AsAsync(IEnumerable<NamedTable> series)
    {
        foreach (NamedTable table in series)
        {
            yield return table;
        }
    }

    private static int? CountOf(IEnumerable<NamedTable> series)
    {
        if (series is IReadOnlyCollection<NamedTable> collection)
        {
            return collection.Count;
        }

        return series.TryGetNonEnumeratedCount(out int count) ? count : null;
    }

    private static async IAsyncEnumerable<SeriesJob> JobsAsync(
        IAsyncEnumerable<NamedTable> series,
        SeriesIntake intake,
        [EnumeratorCancellation] CancellationToken cancellation = default
    )
    {
        await foreach (NamedTable table in series.WithCancellation(cancellation).ConfigureAwait(false))
        {
            yield return intake.Take(table);
        }

        foreach (SeriesJob job in intake.Vanished())
        {
            yield return job;
        }
    }

    private static Message Reason(Exception error)
    {
        if (error is BackshiftException known)
        {
            return known.Explanation;
        }

        string cause = Causes.Of(error, otherwise: "it met an error that it did not expect.");
        return $"This is a fault of the program, not of the data: {cause}";
    }

    private IEnumerable<SeriesResult<T>> Results(IEnumerable<NamedTable> series, CancellationToken cancellation)
    {
        using var either = EitherToken.Of(cancellation, ofOptions);
        using var tally = new BatchTally(batch.Progress, batch.SavedModels is null ? CountOf(series) : null);
        using ArchiveRun? models = ArchiveRun.Of(batch, hasSubtotals: false);
        using var intake = new SeriesIntake(batch.Future, CallersModels ?? models, either.Token);
        IEnumerable<SeriesJob> jobs = series.Select(intake.Take).Concat(intake.Vanished());
        SeriesResult<T> Work(SeriesJob job, CancellationToken stop) => Observe(job, tally.Operation, stop);

        foreach (SeriesResult<T> result in OrderedWorkers.Map(jobs, Work, batch.Threads, either.Token))
        {
            models?.Add(result.Slot!, result.Cause);
            models?.Write();
            tally.Add(result);
            yield return result;
        }

        models?.End();
        models?.Write(flush: true);
    }

    private async IAsyncEnumerable<SeriesResult<T>> ResultsAsync(
        IAsyncEnumerable<NamedTable> series,
        Func<int?> count,
        [EnumeratorCancellation] CancellationToken cancellation
    )
    {
        using var either = EitherToken.Of(cancellation, ofOptions);
        using var tally = new BatchTally(batch.Progress, batch.SavedModels is null ? count() : null);
        using ArchiveRun? models = ArchiveRun.Of(batch, hasSubtotals: false);
        using var intake = new SeriesIntake(batch.Future, CallersModels ?? models, either.Token);
        IAsyncEnumerable<SeriesJob> jobs = JobsAsync(series, intake, either.Token);
        SeriesResult<T> Work(SeriesJob job, CancellationToken stop) => Observe(job, tally.Operation, stop);

        IAsyncEnumerable<SeriesResult<T>> results = OrderedWorkers.MapAsync(jobs, Work, batch.Threads, either.Token);
        await foreach (SeriesResult<T> result in results.ConfigureAwait(false))
        {
            if (models is not null)
            {
                models.Add(result.Slot!, result.Cause);
                await models.WriteAsync(flush: false, either.Token).ConfigureAwait(false);
            }

            tally.Add(result);
            yield return result;
        }

        if (models is not null)
        {
            models.End();
            await models.WriteAsync(flush: true, either.Token).ConfigureAwait(false);
        }
    }

    /// <summary>Works on one series, as a part of the batch's trace.</summary>
    private SeriesResult<T> Observe(SeriesJob job, Operation? parent, CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        using Operation? operation = Telemetry.Start(OperationKind.Series, parent);
        operation?.Note("backshift.series.id", job.Series.Id);
        SeriesResult<T> result = Attempt(job, cancellation);
        result.IdParts = job.Series.IdParts;
        result.Slot = job.Slot;
        operation?.GroupBy("backshift.series.status", result.StatusName);
        if (result.Exception is { } error)
        {
            operation?.Fail(error);
        }

        return result;
    }

    /// <summary>Works on one series within the time limit. Only the batch's own cancellation is thrown.</summary>
    private SeriesResult<T> Attempt(SeriesJob job, CancellationToken cancellation)
    {
        string id = job.Series.Id;
        using CancellationTokenSource? clock = StartClock(cancellation);
        try
        {
            var item = new BatchItem(id, job.Series.Load(), job.Future?.Load(), clock?.Token ?? cancellation);
            return work(item with { IdParts = job.Series.IdParts, Slot = job.Slot });
        }
        catch (Exception error) when (!cancellation.IsCancellationRequested)
        {
            if (error is OperationCanceledException && clock is { IsCancellationRequested: true })
            {
                string seconds = Wording.Number(batch.TimeLimit.GetValueOrDefault().TotalSeconds);
                string reason = $"It took more than the limit of {seconds} s.";
                return new SeriesResult<T>(
                    id,
                    SeriesStatus.TimedOut,
                    reason,
                    new TimeoutException(reason, error),
                    job.Slot
                );
            }

            return new SeriesResult<T>(id, SeriesStatus.Failed, Reason(error), error, job.Slot);
        }
        catch (Exception error) when (error is not OperationCanceledException)
        {
            throw new OperationCanceledException(message: null, error, cancellation);
        }
    }

    /// <summary>A source that is cancelled with the batch or at the time limit; null where there is no limit.</summary>
    private CancellationTokenSource? StartClock(CancellationToken cancellation)
    {
        if (batch.TimeLimit is not { } limit)
        {
            return null;
        }

        var clock = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        clock.CancelAfter(limit);
        return clock;
    }
}
