using Backshift.Data;
using Backshift.Inference;

namespace Backshift.Forecasting;

/// <summary>
/// Does one job for each of many series. Results stream out in the order of the input and do not depend on the number
/// of threads. Only a few series are held at a time, and one that fails gets a status and a reason without ending the
/// run.
/// </summary>
public sealed record Batch
{
    internal const int MostThreads = 1024;

    /// <summary>
    /// The number of series worked on at once, by default one for each core. With 1, all work is on the caller's
    /// thread.
    /// </summary>
    public int Threads
    {
        get;
        init => field = Limits.Check("The number of threads", value, 1, MostThreads);
    } = Math.Min(Environment.ProcessorCount, MostThreads);

    /// <summary>The longest that one series may take, up to a week; null is no limit.</summary>
    public TimeSpan? TimeLimit
    {
        get;
        init
        {
            if (value <= TimeSpan.Zero || value > TimeSpan.FromDays(7))
            {
                throw new InputException("The time limit must be above zero and at most a week.");
            }

            field = value;
        }
    }

    /// <summary>
    /// Each series' future values of the regressors, matched by id. In the order of the series themselves, they take no
    /// memory.
    /// </summary>
    public IEnumerable<NamedTable>? Future { get; init; }

    /// <summary>Fits the model to each series.</summary>
    /// <inheritdoc cref="Run" path="/exception"/>
    public IEnumerable<SeriesResult<FittedModel>> Fit(
        IEnumerable<NamedTable> series,
        Model model,
        CancellationToken cancellation = default
    ) => Run(series, item => model.Fit(item.Data, item.Cancellation), fit => fit.Warnings, cancellation);

    /// <summary>Fits the model to each series and forecasts it. A result has the warnings of both.</summary>
    /// <inheritdoc cref="Run" path="/exception"/>
    public IEnumerable<SeriesResult<Forecast>> Forecast(
        IEnumerable<NamedTable> series,
        Model model,
        int horizon,
        ForecastOptions? options = null,
        CancellationToken cancellation = default
    )
    {
        Limits.Check("The horizon", horizon, 1, Limits.Horizon);
        ForecastOptions shared = options ?? new ForecastOptions();
        return Stream(series, FitAndForecast, cancellation);

        SeriesResult<Forecast> FitAndForecast(BatchItem item)
        {
            FittedModel fit = model.Fit(item.Data, item.Cancellation);
            Table? future = item.Future ?? shared.Future;
            Forecast forecast = fit.Forecast(
                horizon,
                shared with
                {
                    Future = future,
                    Cancellation = item.Cancellation,
                }
            );
            return new SeriesResult<Forecast>(item.Id, forecast, [.. fit.Warnings.Union(forecast.Warnings)]);
        }
    }

    /// <summary>Does any work for each series.</summary>
    /// <param name="series">The series, which are read as they are needed.</param>
    /// <param name="work">
    /// The work, which runs on many threads at once. Whatever it throws fails that series alone.
    /// </param>
    /// <param name="warnings">The warnings of a result, which say whether it is a fallback.</param>
    /// <param name="cancellation">Ends the stream.</param>
    /// <exception cref="InputException">
    /// The series themselves cannot be read any further. The results of all earlier ones come first.
    /// </exception>
    /// <exception cref="OperationCanceledException">The batch was cancelled.</exception>
    public IEnumerable<SeriesResult<T>> Run<T>(
        IEnumerable<NamedTable> series,
        Func<BatchItem, T> work,
        Func<T, IReadOnlyList<Warning>>? warnings = null,
        CancellationToken cancellation = default
    )
        where T : class
    {
        return Stream(series, WorkOn, cancellation);

        SeriesResult<T> WorkOn(BatchItem item)
        {
            T value = work(item);
            return new SeriesResult<T>(item.Id, value, warnings?.Invoke(value) ?? []);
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

    private IEnumerable<SeriesResult<T>> Stream<T>(
        IEnumerable<NamedTable> series,
        Func<BatchItem, SeriesResult<T>> work,
        CancellationToken cancellation
    )
        where T : class
    {
        SeriesResult<T> Identified(Job job, CancellationToken stop)
        {
            SeriesResult<T> result = Attempt(job, work, stop);
            result.IdParts = job.Series.IdParts;
            return result;
        }

        return OrderedWorkers.Map(WithFutures(series), Identified, Threads, cancellation);
    }

    /// <summary>Pairs each series with its future values, holding any that come before their own series does.</summary>
    private IEnumerable<Job> WithFutures(IEnumerable<NamedTable> series)
    {
        using IEnumerator<NamedTable>? futures = Future?.GetEnumerator();
        Dictionary<string, NamedTable> readAhead = [];
        foreach (NamedTable table in series)
        {
            NamedTable? future = null;
            while (futures is not null && !readAhead.Remove(table.Id, out future) && futures.MoveNext())
            {
                readAhead[futures.Current.Id] = futures.Current;
            }

            yield return new Job(table, future);
        }
    }

    /// <summary>Works on one series within the time limit. Only the batch's own cancellation is thrown.</summary>
    private SeriesResult<T> Attempt<T>(Job job, Func<BatchItem, SeriesResult<T>> work, CancellationToken cancellation)
        where T : class
    {
        cancellation.ThrowIfCancellationRequested();
        string id = job.Series.Id;
        using CancellationTokenSource? clock = StartClock(cancellation);
        try
        {
            var item = new BatchItem(id, job.Series.Load(), job.Future?.Load(), clock?.Token ?? cancellation);
            return work(item with { IdParts = job.Series.IdParts });
        }
        catch (Exception error) when (!cancellation.IsCancellationRequested)
        {
            if (error is OperationCanceledException && clock is { IsCancellationRequested: true })
            {
                string seconds = Wording.Number(TimeLimit.GetValueOrDefault().TotalSeconds);
                return new SeriesResult<T>(id, SeriesStatus.TimedOut, $"It took more than the limit of {seconds} s.");
            }

            return new SeriesResult<T>(id, SeriesStatus.Failed, Reason(error));
        }
        catch (Exception error) when (error is not OperationCanceledException)
        {
            throw new OperationCanceledException(message: null, error, cancellation);
        }
    }

    /// <summary>A source that is cancelled with the batch or at the time limit; null where there is no limit.</summary>
    private CancellationTokenSource? StartClock(CancellationToken cancellation)
    {
        if (TimeLimit is not { } limit)
        {
            return null;
        }

        var clock = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        clock.CancelAfter(limit);
        return clock;
    }

    private sealed record Job(NamedTable Series, NamedTable? Future);
}
