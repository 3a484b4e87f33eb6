using Backshift.Data;
using Backshift.Inference;

namespace Backshift.Forecasting;

// The same streams for a caller who awaits.
public sealed partial record Batch
{
    /// <summary>Fits the model to each series, without blocking.</summary>
    /// <inheritdoc cref="RunAsync{T}(IEnumerable{NamedTable}, Func{BatchItem, T},
    ///     Func{T, IReadOnlyList{Warning}}, CancellationToken)" path="/remarks|/exception"/>
    public IAsyncEnumerable<SeriesResult<FittedModel>> FitAsync(
        IEnumerable<NamedTable> series,
        Model model,
        CancellationToken cancellation = default
    ) => Fits(model).AsyncOf(series, cancellation);

    /// <inheritdoc cref="FitAsync(IEnumerable{NamedTable}, Model, CancellationToken)"/>
    public IAsyncEnumerable<SeriesResult<FittedModel>> FitAsync(
        IAsyncEnumerable<NamedTable> series,
        Model model,
        CancellationToken cancellation = default
    ) => Fits(model).AsyncOf(series, cancellation);

    /// <summary>
    /// Fits the model to each series and forecasts it, without blocking. A result has the warnings of both.
    /// </summary>
    /// <inheritdoc cref="FitAsync(IEnumerable{NamedTable}, Model, CancellationToken)" path="/remarks|/exception"/>
    public IAsyncEnumerable<SeriesResult<Forecast>> ForecastAsync(
        IEnumerable<NamedTable> series,
        Model model,
        int horizon,
        ForecastOptions? options = null,
        CancellationToken cancellation = default
    ) => Forecasts(model, horizon, options).AsyncOf(series, cancellation);

    /// <inheritdoc cref="ForecastAsync(IEnumerable{NamedTable}, Model, int, ForecastOptions, CancellationToken)"/>
    public IAsyncEnumerable<SeriesResult<Forecast>> ForecastAsync(
        IAsyncEnumerable<NamedTable> series,
        Model model,
        int horizon,
        ForecastOptions? options = null,
        CancellationToken cancellation = default
    ) => Forecasts(model, horizon, options).AsyncOf(series, cancellation);

    /// <summary>Does any work for each series, without blocking.</summary>
    /// <remarks>
    /// The work runs on the batch's own threads, and no thread of the pool waits for it. The series are read, and their
    /// loaders run, only while the caller awaits the next result, so both may use the caller's database connection.
    /// Leaving the loop stops the work.
    /// </remarks>
    /// <inheritdoc cref="Run" path="/param|/exception"/>
    public IAsyncEnumerable<SeriesResult<T>> RunAsync<T>(
        IEnumerable<NamedTable> series,
        Func<BatchItem, T> work,
        Func<T, IReadOnlyList<Warning>>? warnings = null,
        CancellationToken cancellation = default
    )
        where T : class => Results(work, warnings).AsyncOf(series, cancellation);

    /// <inheritdoc cref="RunAsync{T}(IEnumerable{NamedTable}, Func{BatchItem, T},
    ///     Func{T, IReadOnlyList{Warning}}, CancellationToken)"/>
    public IAsyncEnumerable<SeriesResult<T>> RunAsync<T>(
        IAsyncEnumerable<NamedTable> series,
        Func<BatchItem, T> work,
        Func<T, IReadOnlyList<Warning>>? warnings = null,
        CancellationToken cancellation = default
    )
        where T : class => Results(work, warnings).AsyncOf(series, cancellation);
}
