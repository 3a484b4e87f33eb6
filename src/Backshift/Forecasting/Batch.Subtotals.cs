using System.Runtime.CompilerServices;
using Backshift.Data;
using Backshift.Inference;

namespace Backshift.Forecasting;

// Forecasts of many series and of their sums, which add up.
public sealed partial record Batch
{
    /// <summary>
    /// Forecasts each series, the sum for every subset of the parts of their ids, and the grand total. Every mean of a
    /// sum is the sum of its members' means, and all forecasts are of the same periods.
    /// </summary>
    /// <remarks>
    /// Each sum is forecast on its own, and the means are reconciled by least squares weighted by their variances
    /// (Wickramasuriya, Athanasopoulos and Hyndman 2019). So all the series are held in memory, and no result comes
    /// before the last is forecast. The grand total comes first and the series last, each level sorted by its ids.
    /// A sum that lacks a failed series is a <see cref="SeriesStatus.Fallback"/>, whose reason names the series.
    /// </remarks>
    /// <example>
    /// <code>
    /// var each = rows.ToSeriesBy(row => (row.Region, row.Product), row => row.Month, row => row.Sales);
    /// Forecast total = new Batch().ForecastWithSubtotals(each, new Forecaster(), horizon: 12).First().Value!;
    /// </code>
    /// </example>
    /// <param name="series">
    /// The series. The parts of an id are its <see cref="NamedTable.IdParts"/>, or else the items of its key if that is
    /// a tuple. Ids of one part give the grand total alone.
    /// </param>
    /// <param name="forecaster">The model. Its bounds are those of each series, and add up in a sum.</param>
    /// <param name="horizon">
    /// The number of periods after the latest observation of any series; null takes one that suits the calendar.
    /// </param>
    /// <param name="options">Levels of the intervals, and future values of regressors that all series share.</param>
    /// <param name="subtotals">Further choices.</param>
    /// <param name="cancellation">Ends the stream.</param>
    /// <exception cref="InputException">
    /// The response does not add up over series, the calendars differ, an id is repeated or has more than six parts, or
    /// the series cannot all be read.
    /// </exception>
    /// <exception cref="OperationCanceledException">The batch was cancelled.</exception>
    public IEnumerable<SeriesResult<Forecast>> ForecastWithSubtotals(
        IEnumerable<NamedTable> series,
        Forecaster forecaster,
        int? horizon = null,
        ForecastOptions? options = null,
        SubtotalOptions? subtotals = null,
        CancellationToken cancellation = default
    ) => Reconciled(Guard.NotNull(series), new SubtotalPlan(forecaster, horizon, options, subtotals), cancellation);

    /// <summary>Forecasts each series and every subtotal, so that the means add up, without blocking.</summary>
    /// <inheritdoc cref="ForecastWithSubtotals" path="/remarks|/param|/exception"/>
    public IAsyncEnumerable<SeriesResult<Forecast>> ForecastWithSubtotalsAsync(
        IEnumerable<NamedTable> series,
        Forecaster forecaster,
        int? horizon = null,
        ForecastOptions? options = null,
        SubtotalOptions? subtotals = null,
        CancellationToken cancellation = default
    )
    {
        IAsyncEnumerable<NamedTable> stream = BatchStream<Member>.AsAsync(Guard.NotNull(series));
        return ForecastWithSubtotalsAsync(stream, forecaster, horizon, options, subtotals, cancellation);
    }

    /// <summary>Forecasts each series and every subtotal, so that the means add up, without blocking.</summary>
    /// <inheritdoc cref="ForecastWithSubtotals" path="/remarks|/param|/exception"/>
    public IAsyncEnumerable<SeriesResult<Forecast>> ForecastWithSubtotalsAsync(
        IAsyncEnumerable<NamedTable> series,
        Forecaster forecaster,
        int? horizon = null,
        ForecastOptions? options = null,
        SubtotalOptions? subtotals = null,
        CancellationToken cancellation = default
    ) =>
        ReconciledAsync(Guard.NotNull(series), new SubtotalPlan(forecaster, horizon, options, subtotals), cancellation);

    private static async IAsyncEnumerable<NamedTable> WithPartsAsync(
        IAsyncEnumerable<NamedTable> series,
        [EnumeratorCancellation] CancellationToken cancellation = default
    )
    {
        await foreach (NamedTable table in series.WithCancellation(cancellation).ConfigureAwait(false))
        {
            yield return Hierarchy.WithPartsOfKey(table);
        }
    }

    private BatchStream<MemberRows> Reading(SubtotalPlan plan, ArchiveRun? models)
    {
        Batch reading = this with { Progress = null, SavedModels = null, SaveTo = null };
        return new(reading, item => new SeriesResult<MemberRows>(item.Id, plan.Read(item), warnings: []))
        {
            CallersModels = models,
        };
    }

    private IEnumerable<SeriesResult<Forecast>> Reconciled(
        IEnumerable<NamedTable> series,
        SubtotalPlan plan,
        CancellationToken cancellation
    )
    {
        using var either = EitherToken.Of(cancellation, plan.Options.Cancellation);
        using ArchiveRun? models = ArchiveRun.Of(this, hasSubtotals: true);
        IEnumerable<NamedTable> parted = series.Select(Hierarchy.WithPartsOfKey);
        List<Member> members = [.. Reading(plan, models).Of(parted, either.Token).Select(Member.Of)];
        foreach (
            SeriesResult<Forecast> result in new SubtotalRun(this, plan, members, models, either.Token).Reconcile()
        )
        {
            yield return result;
        }
    }

    private async IAsyncEnumerable<SeriesResult<Forecast>> ReconciledAsync(
        IAsyncEnumerable<NamedTable> series,
        SubtotalPlan plan,
        [EnumeratorCancellation] CancellationToken cancellation
    )
    {
        using var either = EitherToken.Of(cancellation, plan.Options.Cancellation);
        CancellationToken token = either.Token;
        using ArchiveRun? models = ArchiveRun.Of(this, hasSubtotals: true);
        List<Member> members = [];
        var read = Reading(plan, models).AsyncOf(WithPartsAsync(series, token), token);
        await foreach (SeriesResult<MemberRows> rows in read.ConfigureAwait(false))
        {
            members.Add(Member.Of(rows));
        }

        // The work waits for the batch's threads, which a thread of the pool must not.
        Task<IEnumerable<SeriesResult<Forecast>>> work = Task.Factory.StartNew(
            () => new SubtotalRun(this, plan, members, models, token).Reconcile(),
            token,
            TaskCreationOptions.LongRunning | TaskCreationOptions.RunContinuationsAsynchronously,
            TaskScheduler.Default
        );
        foreach (SeriesResult<Forecast> result in await work.ConfigureAwait(false))
        {
            yield return result;
        }
    }
}
