using System.Numerics;
using Backshift.Parsing;

namespace Backshift.Data;

/// <summary>
/// Makes series and tables from an application's own objects, by selectors. They are those that the same rows give in a
/// file: sorted, placed on their calendar, and with the same warnings on whatever is made of them.
/// </summary>
/// <remarks>
/// A time is a <see cref="DateOnly"/>, a <see cref="DateTime"/>, whose kind is ignored, or a
/// <see cref="DateTimeOffset"/>. Every method reads its source once, to its end, before it gives its result.
/// </remarks>
/// <example>
/// <code>
/// Aggregation monthly = Aggregation.Sum(CalendarUnit.Month);
/// Series sales = orders.ToSeries(order => order.Placed, order => order.Total, monthly);
/// Forecast next = new Forecaster().Forecast(sales, horizon: 12);
/// </code>
/// </example>
public static partial class SeriesExtensions
{
    /// <summary>Makes one series of the rows. An absent period is missing, or zero in a sum.</summary>
    /// <typeparam name="T">The type of a row.</typeparam>
    /// <typeparam name="TTime">DateOnly, DateTime or DateTimeOffset.</typeparam>
    /// <typeparam name="TValue">A type of number, such as double, decimal, int or long.</typeparam>
    /// <param name="source">The rows, in any order.</param>
    /// <param name="time">Gives a row's time.</param>
    /// <param name="value">Gives a row's value; null and NaN are missing.</param>
    /// <param name="aggregation">How to gather the rows into periods. Without it, a repeated time is refused.</param>
    /// <param name="name">The name by which a formula refers to the series.</param>
    /// <exception cref="InputException">
    /// The source is empty, a value is infinite, or the times are of another type, repeated or on no regular calendar.
    /// </exception>
    public static Series ToSeries<T, TTime, TValue>(
        this IEnumerable<T> source,
        Func<T, TTime> time,
        Func<T, TValue> value,
        Aggregation? aggregation = null,
        string name = "y"
    )
        where TTime : struct
        where TValue : struct, INumber<TValue> =>
        ReadSeries(source, time, columns => columns.Number(name, value), aggregation);

    /// <inheritdoc cref="ToSeries{T,D,V}(IEnumerable{T}, Func{T,D}, Func{T,V}, Aggregation, string)"/>
    public static Series ToSeries<T, TTime, TValue>(
        this IEnumerable<T> source,
        Func<T, TTime> time,
        Func<T, TValue?> value,
        Aggregation? aggregation = null,
        string name = "y"
    )
        where TTime : struct
        where TValue : struct, INumber<TValue> =>
        ReadSeries(source, time, columns => columns.Number(name, value), aggregation);

    /// <summary>
    /// Makes one series for each key, for a batch. Each starts at its own first row, and sums all run on with zeros to
    /// the same last period. A fault in the rows of one series is thrown by its <see cref="NamedTable.Load"/>.
    /// </summary>
    /// <typeparam name="T">The type of a row.</typeparam>
    /// <typeparam name="TKey">Any type. Keys are compared by their own equality, and arrays by their items.</typeparam>
    /// <typeparam name="TTime">DateOnly, DateTime or DateTimeOffset.</typeparam>
    /// <typeparam name="TValue">A type of number, such as double, decimal, int or long.</typeparam>
    /// <param name="source">The rows, in any order.</param>
    /// <param name="key">Gives the key of a row's series.</param>
    /// <param name="time">Gives a row's time.</param>
    /// <param name="value">Gives a row's value; null and NaN are missing.</param>
    /// <param name="aggregation">How to gather the rows into periods. Without it, a repeated time is refused.</param>
    /// <param name="name">The name by which a formula refers to each series.</param>
    /// <exception cref="InputException">
    /// The source is empty, the times are of another type, or the last time of sums is centuries after the others.
    /// </exception>
    public static SeriesCollection<TKey> ToSeriesBy<T, TKey, TTime, TValue>(
        this IEnumerable<T> source,
        Func<T, TKey> key,
        Func<T, TTime> time,
        Func<T, TValue> value,
        Aggregation? aggregation = null,
        string name = "y"
    )
        where TTime : struct
        where TValue : struct, INumber<TValue> =>
        source.ToTablesBy(key, time, columns => columns.Number(name, value), aggregation);

    /// <inheritdoc
    ///     cref="ToSeriesBy{T,K,D,V}(IEnumerable{T}, Func{T,K}, Func{T,D}, Func{T,V}, Aggregation, string)"/>
    public static SeriesCollection<TKey> ToSeriesBy<T, TKey, TTime, TValue>(
        this IEnumerable<T> source,
        Func<T, TKey> key,
        Func<T, TTime> time,
        Func<T, TValue?> value,
        Aggregation? aggregation = null,
        string name = "y"
    )
        where TTime : struct
        where TValue : struct, INumber<TValue> =>
        source.ToTablesBy(key, time, columns => columns.Number(name, value), aggregation);

    /// <summary>Makes a table of the rows, such as a series with its regressors, or their future values.</summary>
    /// <typeparam name="T">The type of a row.</typeparam>
    /// <typeparam name="TTime">DateOnly, DateTime or DateTimeOffset.</typeparam>
    /// <param name="source">The rows, in any order.</param>
    /// <param name="time">Gives a row's time.</param>
    /// <param name="columns">Adds the columns.</param>
    /// <param name="aggregation">How to gather the rows into periods. Without it, a repeated time is refused.</param>
    /// <exception cref="InputException">
    /// The source is empty, a value is infinite, text would be aggregated, or the times are of another type, repeated
    /// or on no regular calendar.
    /// </exception>
    /// <example>
    /// <code>
    /// Table table = days.ToTable(
    ///     day => day.Date,
    ///     columns => columns.Number("sales", day => day.Sales).Flag("promo", day => day.OnPromotion));
    /// </code>
    /// </example>
    public static Table ToTable<T, TTime>(
        this IEnumerable<T> source,
        Func<T, TTime> time,
        Action<ColumnSelectors<T>> columns,
        Aggregation? aggregation = null
    )
        where TTime : struct
    {
        var selection = new RowSelection<T>(SelectedTime.Of(time), columns, aggregation);
        return selection.Read(source, rows => rows.ToTable());
    }

    /// <summary>
    /// Makes one table for each key, for a batch with regressors. Each starts at its own first row, and sums all run on
    /// with zeros to the same last period. A fault in the rows of one is thrown by its <see cref="NamedTable.Load"/>.
    /// </summary>
    /// <typeparam name="T">The type of a row.</typeparam>
    /// <typeparam name="TKey">Any type. Keys are compared by their own equality, and arrays by their items.</typeparam>
    /// <typeparam name="TTime">DateOnly, DateTime or DateTimeOffset.</typeparam>
    /// <param name="source">The rows, in any order.</param>
    /// <param name="key">Gives the key of a row's table.</param>
    /// <param name="time">Gives a row's time.</param>
    /// <param name="columns">Adds the columns.</param>
    /// <param name="aggregation">How to gather the rows into periods. Without it, a repeated time is refused.</param>
    /// <exception cref="InputException">
    /// The source is empty, text would be aggregated, the times are of another type, or the last time of sums is
    /// centuries after the others.
    /// </exception>
    public static SeriesCollection<TKey> ToTablesBy<T, TKey, TTime>(
        this IEnumerable<T> source,
        Func<T, TKey> key,
        Func<T, TTime> time,
        Action<ColumnSelectors<T>> columns,
        Aggregation? aggregation = null
    )
        where TTime : struct
    {
        var selection = new KeyedSelection<T, TKey>(key, SelectedTime.Of(time), columns, aggregation);
        return selection.Read(source, selection.Split);
    }

    private static Series ReadSeries<T, TTime>(
        IEnumerable<T> source,
        Func<T, TTime> time,
        Action<ColumnSelectors<T>> column,
        Aggregation? aggregation
    )
    {
        var selection = new RowSelection<T>(SelectedTime.Of(time), column, aggregation);
        return selection.Read(source, rows => rows.ToSeries());
    }
}
