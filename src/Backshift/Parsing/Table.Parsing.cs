using System.Data.Common;
using System.Diagnostics.CodeAnalysis;
using System.Reflection;
using Backshift.Parsing;

namespace Backshift.Data;

// The members of a table that must find a time column, or read times from text.
public sealed partial class Table
{
    /// <summary>
    /// Makes a table with a column for each public property of the records. Null is missing, and true and false are 1
    /// and 0.
    /// </summary>
    /// <typeparam name="T">The type of a record.</typeparam>
    /// <param name="records">The rows, in any order if they have a time.</param>
    /// <param name="time">The property that holds the time, or "none". By default it is found as in a file.</param>
    /// <param name="id">The property that names the unit, for a panel.</param>
    /// <param name="aggregation">How to gather single transactions into periods.</param>
    /// <exception cref="InputException">There is no such property, or a time cannot be read or is repeated.</exception>
    public static Table FromRecords<[DynamicallyAccessedMembers(DynamicallyAccessedMemberTypes.PublicProperties)] T>(
        IEnumerable<T> records,
        string? time = null,
        string? id = null,
        Aggregation? aggregation = null
    )
    {
        static bool IsColumn(PropertyInfo property) =>
            property.GetMethod is { IsPublic: true } && property.GetIndexParameters().Length == 0;

        ArgumentNullException.ThrowIfNull(records);
        PropertyInfo[] all = typeof(T).GetProperties(BindingFlags.Public | BindingFlags.Instance);
        PropertyInfo[] properties = Array.FindAll(all, IsColumn);
        string[] names = Array.ConvertAll(properties, property => property.Name);

        using IEnumerator<T> cursor = records.GetEnumerator();
        object? ValueAt(int column) => cursor.Current is { } record ? properties[column].GetValue(record) : null;

        return TypedRows.Read(names, cursor.MoveNext, ValueAt, RulesOf(time, id, aggregation));
    }

    /// <summary>
    /// Reads the rest of a query's result, and leaves the reader open. NULL is missing; times may be dates, numbers or
    /// text.
    /// </summary>
    /// <param name="reader">The rows, in any order if they have a time.</param>
    /// <param name="time">The time column, or "none". By default it is found as in a file.</param>
    /// <param name="id">The column that names the unit, for a panel. A binary id is spelt in hexadecimal.</param>
    /// <param name="aggregation">How to gather single transactions into periods.</param>
    /// <exception cref="InputException">There is no such column, or a time cannot be read or is repeated.</exception>
    public static Table FromReader(
        DbDataReader reader,
        string? time = null,
        string? id = null,
        Aggregation? aggregation = null
    )
    {
        ArgumentNullException.ThrowIfNull(reader);
        string[] names = [.. Enumerable.Range(0, reader.FieldCount).Select(reader.GetName)];
        return TypedRows.Read(names, reader.Read, reader.GetValue, RulesOf(time, id, aggregation));
    }

    /// <summary>
    /// The same table with another estimation sample. Earlier rows still supply lags, and later rows the future values
    /// of regressors.
    /// </summary>
    /// <remarks>
    /// In an aggregated table, a period that a label splits is partial (see <see cref="Aggregation.Partial"/>), and
    /// sums that were read with an id run on with zeros to <paramref name="to"/>.
    /// </remarks>
    /// <param name="from">
    /// The label of the first period, such as 1960-Q1; a year or month stands for its start. Null keeps the present
    /// start.
    /// </param>
    /// <param name="to">
    /// The label of the last period; a year or month stands for its end. Null keeps the present end.
    /// </param>
    /// <exception cref="InputException">A label cannot be read, or no period lies between them.</exception>
    public Table Between(string? from, string? to)
    {
        if (from is null && to is null)
        {
            return WithSample(Sample.Start, Sample.End);
        }

        Table bounded = Source is null ? WithSampleBetween(from, to) : ReaggregatedBetween(Source, from, to);
        if (bounded.Sample.Start >= bounded.Sample.End)
        {
            string range = $"from {from ?? "the start"} to {to ?? "the end"}";
            throw new InputException(bounded.Explain($"No observations lie {range}: the data is {bounded.Time}."));
        }

        return bounded;
    }

    private static ReadRules RulesOf(string? time, string? id, Aggregation? aggregation) =>
        new()
        {
            Time = time,
            Id = id,
            Aggregation = aggregation,
        };

    private Table WithSampleBetween(string? from, string? to)
    {
        int start = from is null ? Sample.Start : Time.FirstFrom(from);
        int end = to is null ? Sample.End : Time.CountThrough(to);
        return WithSample(start, end);
    }

    private Table ReaggregatedBetween(AggregatedRows source, string? from, string? to)
    {
        TimeGrid grid = source.Periods.GridFrom(source.Series[0].FirstPeriod);
        LabelledSpan? first = from is null ? null : TimeLabels.Read(from, grid);
        LabelledSpan? last = to is null ? null : TimeLabels.Read(to, grid);
        return Reaggregated(source.Between(first, last));
    }
}
