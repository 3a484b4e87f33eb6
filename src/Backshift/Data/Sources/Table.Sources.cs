namespace Backshift.Data;

// Tables from typed arrays. Those from records and database readers, whose times must be found, are in Parsing.
public sealed partial class Table
{
    /// <summary>Whether the source gave no rows, as distinct from rows that were all left out.</summary>
    internal bool IsEmpty => RowCount == 0 && Source is null && Notices.Count == 0;

    /// <summary>
    /// Copies dated rows, in any order, into a table. The calendar is inferred, and an absent period is a row of
    /// missing values.
    /// </summary>
    /// <param name="times">The time of each row. Its <see cref="DateTime.Kind"/> is ignored.</param>
    /// <param name="columns">Each column's name and values; NaN is missing.</param>
    /// <exception cref="InputException">
    /// The lengths differ, a time is repeated, or the times lie on no regular calendar.
    /// </exception>
    public static Table FromDates(
        IReadOnlyList<DateTime> times,
        params IEnumerable<(string Name, double[] Values)> columns
    )
    {
        ArgumentNullException.ThrowIfNull(times);
        ArgumentNullException.ThrowIfNull(columns);
        Column[] copies = CopyColumns(columns, TimeIndex.Count(times.Count));
        return TableAssembly.Series(copies, DateColumn(times), times.Count);
    }

    /// <inheritdoc cref="FromDates(IReadOnlyList{DateTime}, IEnumerable{ValueTuple{string, double[]}})"/>
    public static Table FromDates(
        IReadOnlyList<DateOnly> times,
        params IEnumerable<(string Name, double[] Values)> columns
    )
    {
        ArgumentNullException.ThrowIfNull(times);
        ArgumentNullException.ThrowIfNull(columns);
        DateTime[] midnights = [.. times.Select(day => day.ToDateTime(TimeOnly.MinValue))];
        return FromDates(midnights, columns);
    }

    /// <summary>Copies rows of several units, in any order, into a panel.</summary>
    /// <param name="units">The unit of each row.</param>
    /// <param name="times">The time of each row: a year or any other running number, or a date.</param>
    /// <param name="columns">Each column's name and values; NaN is missing.</param>
    /// <exception cref="InputException">
    /// The lengths differ, a unit has a time twice, or the times are not regularly spaced.
    /// </exception>
    public static Table FromPanel(
        IReadOnlyList<string> units,
        IReadOnlyList<int> times,
        params IEnumerable<(string Name, double[] Values)> columns
    )
    {
        ArgumentNullException.ThrowIfNull(units);
        ArgumentNullException.ThrowIfNull(times);
        ArgumentNullException.ThrowIfNull(columns);
        var counts = new TimeColumn(TimePrecision.Count, [.. times.Select(time => (long)time)]);
        return Stack(units, counts, columns);
    }

    /// <inheritdoc
    ///     cref="FromPanel(IReadOnlyList{string}, IReadOnlyList{int}, IEnumerable{ValueTuple{string, double[]}})"/>
    public static Table FromPanel(
        IReadOnlyList<string> units,
        IReadOnlyList<DateTime> times,
        params IEnumerable<(string Name, double[] Values)> columns
    )
    {
        ArgumentNullException.ThrowIfNull(units);
        ArgumentNullException.ThrowIfNull(times);
        ArgumentNullException.ThrowIfNull(columns);
        return Stack(units, DateColumn(times), columns);
    }

    /// <summary>The refusal to model a table that <see cref="IsEmpty"/>.</summary>
    internal static InputException Empty() => new("There are no observations: the data is empty.");

    private static TimeColumn DateColumn(IReadOnlyList<DateTime> times) =>
        new(TimePrecision.Date, [.. times.Select(time => time.Ticks)]);

    private static Table Stack(
        IReadOnlyList<string> units,
        TimeColumn times,
        IEnumerable<(string Name, double[] Values)> columns
    )
    {
        if (units.Count != times.Keys.Length)
        {
            throw new InputException(
                $"The rows have {Wording.Count(units.Count, "unit")} for {Wording.Count(times.Keys.Length, "time")}."
            );
        }

        Column[] copies = CopyColumns(columns, TimeIndex.Count(units.Count));
        string[] names = [.. units.Distinct().Order(StringComparer.Ordinal)];
        int[] unitOfRow = [.. units.Select(unit => Array.BinarySearch(names, unit, StringComparer.Ordinal))];
        return TableAssembly.Panel(copies, times, names, unitOfRow);
    }
}
