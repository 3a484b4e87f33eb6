using System.Data.Common;
using System.Diagnostics.CodeAnalysis;
using System.Reflection;

namespace Backshift.Data;

public sealed partial class Table
{
    /// <summary>Copies dated rows, in any order, into a table. The calendar is inferred, and an absent period is a row of missing values.</summary>
    /// <param name="times">The time of each row. Its <see cref="DateTime.Kind"/> is ignored.</param>
    /// <param name="columns">Each column's name and values; NaN is missing.</param>
    /// <exception cref="InputException">The lengths differ, a time is repeated, or the times lie on no regular calendar.</exception>
    public static Table FromDates(IReadOnlyList<DateTime> times, params IEnumerable<(string Name, double[] Values)> columns) =>
        TableAssembly.Series(Copies(columns, times.Count), Dated(times), times.Count);

    /// <inheritdoc cref="FromDates(IReadOnlyList{DateTime}, IEnumerable{ValueTuple{string, double[]}})"/>
    public static Table FromDates(IReadOnlyList<DateOnly> times, params IEnumerable<(string Name, double[] Values)> columns) =>
        FromDates([.. times.Select(day => day.ToDateTime(TimeOnly.MinValue))], columns);

    /// <summary>Copies rows of several units, in any order, into a panel.</summary>
    /// <param name="units">The unit of each row.</param>
    /// <param name="times">The time of each row: a year or any other running number, or a date.</param>
    /// <param name="columns">Each column's name and values; NaN is missing.</param>
    /// <exception cref="InputException">The lengths differ, a unit has a time twice, or the times are not regularly spaced.</exception>
    public static Table FromPanel(IReadOnlyList<string> units, IReadOnlyList<int> times, params IEnumerable<(string Name, double[] Values)> columns) =>
        Stacked(units, new TimeColumn(TimePrecision.Count, [.. times.Select(time => (long)time)]), columns);

    /// <inheritdoc cref="FromPanel(IReadOnlyList{string}, IReadOnlyList{int}, IEnumerable{ValueTuple{string, double[]}})"/>
    public static Table FromPanel(IReadOnlyList<string> units, IReadOnlyList<DateTime> times, params IEnumerable<(string Name, double[] Values)> columns) =>
        Stacked(units, Dated(times), columns);

    /// <summary>Makes a table with a column for each public property of the records. Null is missing, and true and false are 1 and 0.</summary>
    /// <typeparam name="T">The type of a record.</typeparam>
    /// <param name="records">The rows, in any order if they have a time.</param>
    /// <param name="time">The property that holds the time, or "none". By default it is found as in a file.</param>
    /// <param name="id">The property that names the unit, for a panel.</param>
    /// <param name="aggregation">How to gather single transactions into periods.</param>
    /// <exception cref="InputException">There is no such property, or a time cannot be read or is repeated.</exception>
    public static Table FromRecords<[DynamicallyAccessedMembers(DynamicallyAccessedMemberTypes.PublicProperties)] T>(
        IEnumerable<T> records, string? time = null, string? id = null, Aggregation? aggregation = null)
    {
        PropertyInfo[] properties = Array.FindAll(typeof(T).GetProperties(BindingFlags.Public | BindingFlags.Instance), property => property.GetMethod is { IsPublic: true } && property.GetIndexParameters().Length == 0);
        using IEnumerator<T> each = records.GetEnumerator();
        return FromValues(
            Array.ConvertAll(properties, property => property.Name),
            each.MoveNext,
            column => each.Current is { } record ? properties[column].GetValue(record) : null,
            new ReadRules { Time = time, Id = id, Aggregation = aggregation });
    }

    /// <summary>Reads the rest of a query's result, and leaves the reader open. NULL is missing; times may be dates, numbers or text.</summary>
    /// <param name="reader">The rows, in any order if they have a time.</param>
    /// <param name="time">The time column, or "none". By default it is found as in a file.</param>
    /// <param name="id">The column that names the unit, for a panel. A binary id is spelt in hexadecimal.</param>
    /// <param name="aggregation">How to gather single transactions into periods.</param>
    /// <exception cref="InputException">There is no such column, or a time cannot be read or is repeated.</exception>
    public static Table FromReader(DbDataReader reader, string? time = null, string? id = null, Aggregation? aggregation = null) => FromValues(
        [.. Enumerable.Range(0, reader.FieldCount).Select(reader.GetName)], reader.Read, reader.GetValue, new ReadRules { Time = time, Id = id, Aggregation = aggregation });

    private static Table FromValues(string[] names, Func<bool> advance, Func<int, object?> valueAt, ReadRules rules)
    {
        var row = new Row();
        bool more = true;

        // Only an id is spelt out: another column may hold large binary values, or lists that load on demand.
        string idName = rules.Id ?? "unique_id";
        bool[] isId = Array.ConvertAll(names, name => name.Equals(idName, StringComparison.OrdinalIgnoreCase));
        Row? Fetch()
        {
            more = more && advance();
            row.Clear(row.Number + 1);
            for (int column = 0; column < names.Length && more; column++)
            {
                object? value = valueAt(column);
                row.AddValue(isId[column] ? IdText.Spellable(value) : value);
            }

            return more ? row : null;
        }

        List<Row> sample = [];
        while (sample.Count < RowCollector.SampleRows && Fetch() is { } first)
        {
            sample.Add(first.Copy());
        }

        var collector = new RowCollector(names, sample, rules);
        int replayed = 0;
        return WholeTable.Read(collector, (out Stamp stamp) =>
        {
            Row? next = replayed < sample.Count ? sample[replayed++] : Fetch();
            stamp = next is null ? default : collector.Time?.Read(next) ?? default;
            return next;
        });
    }

    private static TimeColumn Dated(IReadOnlyList<DateTime> times) => new(TimePrecision.Date, [.. times.Select(time => time.Ticks)]);

    private static Column[] Copies(IEnumerable<(string Name, double[] Values)> columns, int rowCount) => new Table(TimeIndex.Count(rowCount), columns).Columns;

    private static Table Stacked(IReadOnlyList<string> units, TimeColumn times, IEnumerable<(string Name, double[] Values)> columns)
    {
        if (units.Count != times.Keys.Length)
        {
            throw new InputException($"The rows have {Wording.Count(units.Count, "unit")} for {Wording.Count(times.Keys.Length, "time")}.");
        }

        string[] names = [.. units.Distinct().Order(StringComparer.Ordinal)];
        return TableAssembly.Panel(Copies(columns, units.Count), times, names, [.. units.Select(unit => Array.BinarySearch(names, unit, StringComparer.Ordinal))]);
    }
}
