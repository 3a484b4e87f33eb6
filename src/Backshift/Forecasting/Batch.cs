using Backshift.Data;
using Backshift.Inference;

namespace Backshift.Forecasting;

/// <summary>One series of a batch, ready to work on.</summary>
/// <param name="Id">What identifies the series.</param>
/// <param name="Data">Its rows.</param>
/// <param name="Future">The future values of its regressors, where any were given.</param>
/// <param name="Cancellation">Set when the batch is cancelled or the series runs out of time.</param>
public readonly record struct BatchItem(string Id, Table Data, Table? Future, CancellationToken Cancellation);

/// <summary>
/// Does one job for each of many series. Results stream out in the order of the input and do not depend on the number of threads. Only a few
/// series are held at a time, and one that fails gets a status and a reason without ending the run.
/// </summary>
public sealed record Batch
{
    internal const int MostThreads = 1024;

    /// <summary>The number of series worked on at once, by default one for each core. With 1, all work is on the caller's thread.</summary>
    public int Threads { get; init => field = Limits.Check("The number of threads", value, 1, MostThreads); } = Math.Min(Environment.ProcessorCount, MostThreads);

    /// <summary>The longest that one series may take, up to a week; null is no limit.</summary>
    public TimeSpan? TimeLimit
    {
        get;
        init => field = value <= TimeSpan.Zero || value > TimeSpan.FromDays(7) ? throw new InputException("The time limit must be above zero and at most a week.") : value;
    }

    /// <summary>Each series' future values of the regressors, matched by id. In the order of the series themselves, they take no memory.</summary>
    public IEnumerable<NamedTable>? Future { get; init; }

    /// <summary>Fits the model to each series.</summary>
    /// <inheritdoc cref="Run" path="/exception"/>
    public IEnumerable<SeriesResult<FittedModel>> Fit(IEnumerable<NamedTable> series, Model model, CancellationToken cancellation = default) =>
        Run(series, item => model.Fit(item.Data, item.Cancellation), fit => fit.Warnings, cancellation);

    /// <summary>Fits the model to each series and forecasts it. A result has the warnings of both.</summary>
    /// <inheritdoc cref="Run" path="/exception"/>
    public IEnumerable<SeriesResult<Forecast>> Forecast(IEnumerable<NamedTable> series, Model model, int horizon, ForecastOptions? options = null, CancellationToken cancellation = default)
    {
        Limits.Check("The horizon", horizon, 1, Limits.Horizon);
        ForecastOptions shared = options ?? new ForecastOptions();
        return Stream(series, item =>
        {
            FittedModel fit = model.Fit(item.Data, item.Cancellation);
            Forecast forecast = fit.Forecast(horizon, shared with { Future = item.Future ?? shared.Future, Cancellation = item.Cancellation });
            return new SeriesResult<Forecast>(item.Id, forecast, [.. fit.Warnings.Union(forecast.Warnings)]);
        }, cancellation);
    }

    /// <summary>Does any work for each series.</summary>
    /// <param name="series">The series, which are read as they are needed.</param>
    /// <param name="work">The work, which runs on many threads at once. Whatever it throws fails that series alone.</param>
    /// <param name="warnings">The warnings of a result, which say whether it is a fallback.</param>
    /// <param name="cancellation">Ends the stream.</param>
    /// <exception cref="InputException">The series themselves cannot be read any further. The results of all earlier ones come first.</exception>
    /// <exception cref="OperationCanceledException">The batch was cancelled.</exception>
    public IEnumerable<SeriesResult<T>> Run<T>(IEnumerable<NamedTable> series, Func<BatchItem, T> work, Func<T, IReadOnlyList<Warning>>? warnings = null, CancellationToken cancellation = default)
        where T : class => Stream(series, item =>
        {
            T value = work(item);
            return new SeriesResult<T>(item.Id, value, warnings?.Invoke(value) ?? []);
        }, cancellation);

    private IEnumerable<SeriesResult<T>> Stream<T>(IEnumerable<NamedTable> series, Func<BatchItem, SeriesResult<T>> work, CancellationToken cancellation)
        where T : class => Threads == 1
            ? WithFutures(series).Select(pair => Attempt(pair, work, cancellation))
            : OrderedWorkers.Map(WithFutures(series), (pair, stop) => Attempt(pair, work, stop), Threads, cancellation);

    private IEnumerable<Pair> WithFutures(IEnumerable<NamedTable> series)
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

            yield return new Pair(table, future);
        }
    }

    private SeriesResult<T> Attempt<T>(Pair pair, Func<BatchItem, SeriesResult<T>> work, CancellationToken cancellation)
        where T : class
    {
        cancellation.ThrowIfCancellationRequested();
        string id = pair.Series.Id;
        using CancellationTokenSource? clock = TimeLimit is null ? null : CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        clock?.CancelAfter(TimeLimit.GetValueOrDefault());
        try
        {
            return work(new BatchItem(id, pair.Series.Load(), pair.Future?.Load(), clock?.Token ?? cancellation));
        }
        catch (Exception error) when (!cancellation.IsCancellationRequested)
        {
            return error is OperationCanceledException && clock is { IsCancellationRequested: true }
                ? new(id, SeriesStatus.TimedOut, $"It took more than the limit of {Wording.Number(TimeLimit.GetValueOrDefault().TotalSeconds)} s.")
                : new(id, SeriesStatus.Failed, error is BackshiftException known ? known.Explanation : $"This is a fault of the program, not of the data: {Causes.Of(error, "it met an error that it did not expect.")}");
        }
        catch (Exception error) when (error is not OperationCanceledException)
        {
            throw new OperationCanceledException(null, error, cancellation);
        }
    }

    private sealed record Pair(NamedTable Series, NamedTable? Future);
}
