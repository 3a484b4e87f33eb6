using Backshift.Parsing;

namespace Backshift.Data;

/// <summary>Chooses an estimation sample by dates, as <see cref="Table.Between"/> does by labels.</summary>
/// <remarks>
/// A <see cref="DateOnly"/> covers its whole day. A <see cref="DateTime"/> is an instant on the data's own clock, even
/// at midnight, and so is a <see cref="DateTimeOffset"/> where the labels have no offsets. In aggregated rows, a period
/// that a bound splits is partial (see <see cref="Aggregation.Partial"/>), so end a month with its last day.
/// </remarks>
public static class SampleExtensions
{
    // As members of Table, these would make the call Between(null, null) ambiguous.

    /// <summary>
    /// The same table with another estimation sample. Earlier rows still supply lags, and later rows the future values
    /// of regressors.
    /// </summary>
    /// <param name="table">The data.</param>
    /// <param name="from">The first time of the sample; null keeps the present start.</param>
    /// <param name="to">Its last time; null keeps the present end.</param>
    /// <exception cref="InputException">The periods are numbered, or none lies between the times.</exception>
    public static Table Between(this Table table, DateOnly? from, DateOnly? to) =>
        Between(table, from, to, TimeLabels.Of);

    /// <inheritdoc cref="Between(Table, DateOnly?, DateOnly?)"/>
    public static Table Between(this Table table, DateTime? from, DateTime? to) =>
        Between(table, from, to, TimeLabels.Of);

    /// <inheritdoc cref="Between(Table, DateOnly?, DateOnly?)"/>
    public static Table Between(this Table table, DateTimeOffset? from, DateTimeOffset? to) =>
        Between(table, from, to, TimeLabels.Of);

    /// <summary>
    /// The table of a series, with an estimation sample. Earlier periods still supply lags.
    /// </summary>
    /// <param name="series">The data.</param>
    /// <param name="from">The first time of the sample; null keeps the present start.</param>
    /// <param name="to">Its last time; null keeps the present end.</param>
    /// <exception cref="InputException">The periods are numbered, or none lies between the times.</exception>
    public static Table Between(this Series series, DateOnly? from, DateOnly? to) =>
        Between(series, from, to, TimeLabels.Of);

    /// <inheritdoc cref="Between(Series, DateOnly?, DateOnly?)"/>
    public static Table Between(this Series series, DateTime? from, DateTime? to) =>
        Between(series, from, to, TimeLabels.Of);

    /// <inheritdoc cref="Between(Series, DateOnly?, DateOnly?)"/>
    public static Table Between(this Series series, DateTimeOffset? from, DateTimeOffset? to) =>
        Between(series, from, to, TimeLabels.Of);

    private static Table Between<TTime>(Series series, TTime? from, TTime? to, Func<TTime, string> labelOf)
        where TTime : struct
    {
        ArgumentNullException.ThrowIfNull(series);
        return Between((Table)series, from, to, labelOf);
    }

    private static Table Between<TTime>(Table table, TTime? from, TTime? to, Func<TTime, string> labelOf)
        where TTime : struct
    {
        ArgumentNullException.ThrowIfNull(table);
        string? first = from is { } start ? labelOf(start) : null;
        string? last = to is { } end ? labelOf(end) : null;
        return table.Between(first, last);
    }
}
