using System.Numerics;
using Backshift.Parsing;

namespace Backshift.Data;

// The same from asynchronous sources. They have names of their own, since a query of a database may be of both kinds.
public static partial class SeriesExtensions
{
    /// <inheritdoc cref="ToSeries{T,D,V}(IEnumerable{T}, Func{T,D}, Func{T,V}, Aggregation, string)"/>
    /// <exception cref="OperationCanceledException">The token was cancelled. The source is given it too.</exception>
    public static Task<Series> ToSeriesAsync<T, TTime, TValue>(
        this IAsyncEnumerable<T> source,
        Func<T, TTime> time,
        Func<T, TValue> value,
        Aggregation? aggregation = null,
        string name = "y",
        CancellationToken cancellation = default
    )
        where TTime : struct
        where TValue : struct, INumber<TValue> =>
        ReadSeriesAsync(source, time, columns => columns.Number(name, value), aggregation, cancellation);

    /// <inheritdoc cref="ToSeries{T,D,V}(IEnumerable{T}, Func{T,D}, Func{T,V}, Aggregation, string)"/>
    /// <exception cref="OperationCanceledException">The token was cancelled. The source is given it too.</exception>
    public static Task<Series> ToSeriesAsync<T, TTime, TValue>(
        this IAsyncEnumerable<T> source,
        Func<T, TTime> time,
        Func<T, TValue?> value,
        Aggregation? aggregation = null,
        string name = "y",
        CancellationToken cancellation = default
    )
        where TTime : struct
        where TValue : struct, INumber<TValue> =>
        ReadSeriesAsync(source, time, columns => columns.Number(name, value), aggregation, cancellation);

    /// <inheritdoc
    ///     cref="ToSeriesBy{T,K,D,V}(IEnumerable{T}, Func{T,K}, Func{T,D}, Func{T,V}, Aggregation, string)"/>
    /// <exception cref="OperationCanceledException">The token was cancelled. The source is given it too.</exception>
    public static Task<SeriesCollection<TKey>> ToSeriesByAsync<T, TKey, TTime, TValue>(
        this IAsyncEnumerable<T> source,
        Func<T, TKey> key,
        Func<T, TTime> time,
        Func<T, TValue> value,
        Aggregation? aggregation = null,
        string name = "y",
        CancellationToken cancellation = default
    )
        where TTime : struct
        where TValue : struct, INumber<TValue> =>
        source.ToTablesByAsync(key, time, columns => columns.Number(name, value), aggregation, cancellation);

    /// <inheritdoc
    ///     cref="ToSeriesBy{T,K,D,V}(IEnumerable{T}, Func{T,K}, Func{T,D}, Func{T,V}, Aggregation, string)"/>
    /// <exception cref="OperationCanceledException">The token was cancelled. The source is given it too.</exception>
    public static Task<SeriesCollection<TKey>> ToSeriesByAsync<T, TKey, TTime, TValue>(
        this IAsyncEnumerable<T> source,
        Func<T, TKey> key,
        Func<T, TTime> time,
        Func<T, TValue?> value,
        Aggregation? aggregation = null,
        string name = "y",
        CancellationToken cancellation = default
    )
        where TTime : struct
        where TValue : struct, INumber<TValue> =>
        source.ToTablesByAsync(key, time, columns => columns.Number(name, value), aggregation, cancellation);

    /// <inheritdoc cref="ToTable"/>
    /// <exception cref="OperationCanceledException">The token was cancelled. The source is given it too.</exception>
    public static Task<Table> ToTableAsync<T, TTime>(
        this IAsyncEnumerable<T> source,
        Func<T, TTime> time,
        Action<ColumnSelectors<T>> columns,
        Aggregation? aggregation = null,
        CancellationToken cancellation = default
    )
        where TTime : struct
    {
        var selection = new RowSelection<T>(SelectedTime.Of(time), columns, aggregation);
        return selection.ReadAsync(source, rows => rows.ToTable(), cancellation);
    }

    /// <inheritdoc cref="ToTablesBy"/>
    /// <exception cref="OperationCanceledException">The token was cancelled. The source is given it too.</exception>
    public static Task<SeriesCollection<TKey>> ToTablesByAsync<T, TKey, TTime>(
        this IAsyncEnumerable<T> source,
        Func<T, TKey> key,
        Func<T, TTime> time,
        Action<ColumnSelectors<T>> columns,
        Aggregation? aggregation = null,
        CancellationToken cancellation = default
    )
        where TTime : struct
    {
        var selection = new KeyedSelection<T, TKey>(key, SelectedTime.Of(time), columns, aggregation);
        return selection.ReadAsync(source, selection.Split, cancellation);
    }

    private static Task<Series> ReadSeriesAsync<T, TTime>(
        IAsyncEnumerable<T> source,
        Func<T, TTime> time,
        Action<ColumnSelectors<T>> column,
        Aggregation? aggregation,
        CancellationToken cancellation
    )
    {
        var selection = new RowSelection<T>(SelectedTime.Of(time), column, aggregation);
        return selection.ReadAsync(source, rows => rows.ToSeries(), cancellation);
    }
}
