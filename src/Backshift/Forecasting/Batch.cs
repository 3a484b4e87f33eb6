using Backshift.Data;
using Backshift.Inference;

namespace Backshift.Forecasting;

/// <summary>
/// Does one job for each of many series. Results stream out in the order of the input and do not depend on the number
/// of threads. Only a few series are held at a time, and one that fails gets a status and a reason without ending the
/// run.
/// </summary>
/// <example>
/// <code>
/// var results = new Batch().ForecastAsync(each, new Forecaster(), horizon: 12, cancellation: token);
/// await foreach (SeriesResult&lt;Forecast&gt; result in results)
/// {
///     Console.WriteLine(result.Value is { } next ? $"{result.Id}: {next[0].Value}" : result.Reason);
/// }
/// </code>
/// </example>
[JsonConverter(typeof(BackshiftJsonConverter<Batch>))]
public sealed partial record Batch
{
    internal const int MostThreads = 1024;

    /// <summary>
    /// The number of series worked on at once, by default one for each core. With 1, no series is read ahead,
    /// and all work is on the caller's thread unless that awaits it.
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

    /// <summary>Is told the counts so far, just before each result is given.</summary>
    [JsonIgnore]
    public IProgress<BatchProgress>? Progress { get; init; }

    /// <summary>Fits the model to each series.</summary>
    /// <inheritdoc cref="Run" path="/exception"/>
    public IEnumerable<SeriesResult<FittedModel>> Fit(
        IEnumerable<NamedTable> series,
        Model model,
        CancellationToken cancellation = default
    ) => Fits(model).Of(series, cancellation);

    /// <summary>Fits the model to each series and forecasts it. A result has the warnings of both.</summary>
    /// <remarks>
    /// A vector autoregression has several forecasts, and is refused. Give <see cref="Run"/> work that calls
    /// <see cref="FittedModel.ForecastEach"/>.
    /// </remarks>
    /// <inheritdoc cref="Run" path="/exception"/>
    public IEnumerable<SeriesResult<Forecast>> Forecast(
        IEnumerable<NamedTable> series,
        Model model,
        int horizon,
        ForecastOptions? options = null,
        CancellationToken cancellation = default
    ) => Forecasts(model, horizon, options).Of(series, cancellation);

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
        where T : class => Results(work, warnings).Of(series, cancellation);

    /// <summary>The settings. The future values are not read for it.</summary>
    public override string ToString()
    {
        string future = Future is null ? "" : "given";
        return Invariant($"{nameof(Batch)} {{ Threads = {Threads}, TimeLimit = {TimeLimit}, Future = {future} }}");
    }

    private BatchStream<FittedModel> Fits(Model model)
    {
        ArgumentNullException.ThrowIfNull(model);
        return Results(item => item.Fit(model), fit => fit.Warnings);
    }

    private BatchStream<Forecast> Forecasts(Model model, int horizon, ForecastOptions? options)
    {
        ArgumentNullException.ThrowIfNull(model);
        if (model.TakesSeveralSeries)
        {
            throw new InputException(
                "The model has several series, and this method gives one forecast for each id. "
                    + $"Use {nameof(Batch)}.{nameof(Run)} with {nameof(FittedModel.ForecastEach)}."
            );
        }

        Limits.Check("The horizon", horizon, 1, Limits.Horizon);
        ForecastOptions shared = options ?? new ForecastOptions();
        return new BatchStream<Forecast>(this, FitAndForecast, shared.Cancellation);

        SeriesResult<Forecast> FitAndForecast(BatchItem item)
        {
            FittedModel fit = item.Fit(model);
            Table? future = item.Future ?? shared.Future;
            ForecastOptions own = shared with { Future = future, Cancellation = item.Cancellation };
            Forecast forecast = fit.Forecast(horizon, own);
            return new SeriesResult<Forecast>(item.Id, forecast, forecast.Warnings);
        }
    }

    private BatchStream<T> Results<T>(Func<BatchItem, T> work, Func<T, IReadOnlyList<Warning>>? warnings)
        where T : class
    {
        ArgumentNullException.ThrowIfNull(work);
        return new BatchStream<T>(this, WorkOn);

        SeriesResult<T> WorkOn(BatchItem item)
        {
            T value = work(item);
            return new SeriesResult<T>(item.Id, value, warnings?.Invoke(value) ?? []);
        }
    }
}
