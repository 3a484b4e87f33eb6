using Backshift.Numerics;

namespace Backshift.Data;

/// <summary>Lays later rows after earlier ones, matching columns by name and rows by time.</summary>
internal static class TableJoin
{
    /// <summary>
    /// The table's first rows, then what a later table has for the periods after them. Where that has nothing, the
    /// table's own later rows stay.
    /// </summary>
    /// <param name="table">The earlier rows.</param>
    /// <param name="kept">The number of its rows that nothing replaces.</param>
    /// <param name="later">The new rows.</param>
    /// <param name="follows">The row at which new rows start if they have no times.</param>
    public static Table Join(Table table, int kept, Table later, int follows)
    {
        if (later.Units is not null)
        {
            throw new InputException("The new rows are a panel; give the rows of one series.");
        }

        var placement = new RowPlacement(table.Time, kept, later.Time);
        placement.RequireCompatible();
        Column?[] newColumns = Array.ConvertAll(table.Columns, own =>
            later.Has(own.Name) ? later.ColumnLike(own) : null
        );
        int[] newRows = RowsToPlace(later, newColumns);
        NumberedRows.RequireSameNumbering(table.Time, kept, later, newRows);
        (TimeIndex time, int[] newTargets) = placement.Place(newRows, follows);
        int[] ownTargets = OwnTargets(table.Time, time);

        int lastNew = newTargets.Length > 0 ? newTargets[^1] : -1;
        int length = Math.Max(ownTargets.Max(), lastNew) + 1;
        var columns = new Column[table.Columns.Length];
        for (int i = 0; i < columns.Length; i++)
        {
            double[] values = Spread(table.Columns[i].Values, ownTargets, length);
            if (newColumns[i] is { } source)
            {
                Overwrite(values, kept, source.Values, newRows, newTargets);
            }

            Column coded = newColumns[i] ?? table.Columns[i];
            columns[i] = table.Columns[i] with { Values = values, Levels = coded.Levels };
        }

        return new Table(time.Slice(0, length), columns, units: null);
    }

    /// <summary>
    /// The row of <paramref name="later"/> for each period that it gives, up to the last of <paramref name="time"/>.
    /// Periods before the first are negative. Rows with no times are taken to start where the data started.
    /// </summary>
    public static Dictionary<int, int> Overlap(TimeIndex time, TimeIndex later)
    {
        Dictionary<int, int> rows = [];
        for (int row = 0; row < later.Length; row++)
        {
            long? index = PeriodOf(time, later, row);
            if (index > -Limits.Periods && index < time.Length)
            {
                rows[(int)index] = row;
            }
        }

        // Holidays before the first period are not known, so the earlier rows are counted back from it.
        bool areWeekdays = time.Frequency == Frequency.Weekday && later.Frequency == Frequency.Weekday;
        if (areWeekdays && rows.TryGetValue(0, out int first))
        {
            for (int row = 0; row < first; row++)
            {
                rows[row - first] = row;
            }
        }

        return rows;
    }

    /// <summary>The period whose own time a later row has; null if there is none.</summary>
    private static long? PeriodOf(TimeIndex time, TimeIndex later, int row)
    {
        if (later.IsImplied)
        {
            return row - time.Start;
        }

        Placement? found = time.Locate(later, row);
        bool precedesWeekdays = time.Frequency == Frequency.Weekday && found?.Position < 0;
        return found is { IsOnCalendar: true } && !precedesWeekdays ? found.Value.Position : null;
    }

    /// <summary>The new rows that have a value. On weekdays even an empty one says that its day is open.</summary>
    private static int[] RowsToPlace(Table later, Column?[] columns)
    {
        bool HasValue(int row) =>
            Array.Exists(columns, column => column is not null && !double.IsNaN(column.Values[row]));

        int[] rows = [.. Enumerable.Range(0, later.RowCount)];
        return later.Time.Frequency == Frequency.Weekday ? rows : Array.FindAll(rows, HasValue);
    }

    /// <summary>Where a table's own rows lie on the joined calendar; -1 for one that has become a holiday.</summary>
    private static int[] OwnTargets(TimeIndex own, TimeIndex joined)
    {
        int[] rows = [.. Enumerable.Range(0, own.Length)];
        return joined == own ? rows : Array.ConvertAll(rows, row => joined.IndexOf(own.KeyAt(row)));
    }

    private static double[] Spread(double[] own, int[] targets, int length)
    {
        double[] values = Vectors.Filled(length, double.NaN);
        for (int row = 0; row < targets.Length; row++)
        {
            if (targets[row] >= 0)
            {
                values[targets[row]] = own[row];
            }
        }

        return values;
    }

    /// <summary>Copies source[rows[i]] to values[targets[i]], unless it is missing or that row is kept.</summary>
    private static void Overwrite(double[] values, int kept, double[] source, int[] rows, int[] targets)
    {
        for (int i = 0; i < rows.Length; i++)
        {
            double value = source[rows[i]];
            if (targets[i] >= kept && !double.IsNaN(value))
            {
                values[targets[i]] = value;
            }
        }
    }
}
