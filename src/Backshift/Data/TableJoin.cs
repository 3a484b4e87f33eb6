using Backshift.Numerics;

namespace Backshift.Data;

/// <summary>Lays later rows after earlier ones, matching columns by name and rows by time.</summary>
internal static class TableJoin
{
    /// <summary>
    /// The first <paramref name="kept"/> rows of <paramref name="table"/>, then what <paramref name="later"/> has for the periods after
    /// them; where it has nothing, the table's own later rows stay. Rows with no times start at the row <paramref name="follows"/>.
    /// </summary>
    public static Table Join(Table table, int kept, Table later, int follows)
    {
        if (later.Units is not null)
        {
            throw new InputException("The new rows are a panel; give the rows of one series.");
        }

        if (IsCoarser(later.Time, table.Time))
        {
            throw Mismatch(table.Time, later.Time);
        }

        string[] shared = [.. table.ColumnNames.Where(later.Has)];
        double[][] sources = Array.ConvertAll(shared, later.Numbers);
        int[] rows = [.. Enumerable.Range(0, later.RowCount).Where(row => later.Time.Frequency == Frequency.Weekday || Array.Exists(sources, values => !double.IsNaN(values[row])))];
        (TimeIndex time, int[] targets) = later.Time.IsImplied ? (table.Time, Array.ConvertAll(rows, row => follows + row))
            : table.Time.Grid is WeekdayGrid ? OnWeekdays(table.Time, kept, follows, later.Time, rows)
            : (table.Time, Array.ConvertAll(rows, row => Locate(table.Time, kept, later.Time, row)));

        // A new list of holidays renumbers the table's own later rows, so only those before the first new date can stay.
        int own = time == table.Time ? table.RowCount : Enumerable.Range(0, Math.Min(table.RowCount, time.Length)).TakeWhile(row => time.DateAt(row) == table.Time.DateAt(row)).Count();
        if (targets.Zip(targets.Skip(1)).Any(pair => pair.First >= kept && pair.First == pair.Second))
        {
            throw Mismatch(table.Time, later.Time);
        }

        int length = Math.Max(own, targets.Length == 0 ? 0 : targets[^1] + 1);
        return new Table(time.Slice(0, length), Array.ConvertAll(table.Columns, column =>
        {
            double[] values = Vectors.Filled(length, double.NaN);
            column.Values.AsSpan(0, own).CopyTo(values);
            double[]? source = Array.IndexOf(shared, column.Name) is >= 0 and var found ? sources[found] : null;
            for (int i = 0; source is not null && i < rows.Length; i++)
            {
                if (targets[i] >= kept && !double.IsNaN(source[rows[i]]))
                {
                    values[targets[i]] = source[rows[i]];
                }
            }

            return column with { Values = values };
        }), units: null);
    }

    /// <summary>Whether rows stand for longer periods, as quarters do beside months. They would each find a place, with holes between. A few dates may be far apart by chance.</summary>
    private static bool IsCoarser(TimeIndex later, TimeIndex time) =>
        later.Frequency is not (Frequency.Count or Frequency.Weekday) && later.Frequency < time.Frequency
        && (later.Length > 3 || later.Grid is MonthGrid { Precision: < TimePrecision.Month });

    private static (TimeIndex Time, int[] Targets) OnWeekdays(TimeIndex time, int kept, int follows, TimeIndex later, int[] rows)
    {
        long firstNew = later.Length > 0 ? later.DateAt(0)?.Ticks ?? 0 : long.MaxValue;
        List<long> keys = [.. Enumerable.Range(0, follows).Select(i => time.Grid.Key(time.Start + i)).TakeWhile((key, i) => i < kept || key < firstNew)];
        long last = keys[^1];
        int[] targets = Array.ConvertAll(rows, row =>
        {
            long key = later.DateAt(row)?.Ticks ?? throw Mismatch(time, later);
            if (key <= last)
            {
                return -1;
            }

            keys.Add(key % TimeSpan.TicksPerDay == 0 && !WeekdayGrid.IsWeekend(key / TimeSpan.TicksPerDay) ? key : throw Mismatch(time, later));
            return keys.Count - 1;
        });
        return (time.OnDates(keys), targets);
    }

    /// <summary>The index on <paramref name="time"/> of a row of <paramref name="later"/>, or -1 for one that is already past.</summary>
    private static int Locate(TimeIndex time, int kept, TimeIndex later, int row)
    {
        long key = later.Grid.Key((long)later.Start + row);
        (long offset, long step) = (time.Grid, later.Grid) switch
        {
            (CountGrid grid, CountGrid) => (key - grid.Origin, grid.Step),
            (CountGrid grid, MonthGrid { Precision: TimePrecision.Year }) => (new DateTime(key).Year - grid.Origin, grid.Step),
            (MonthGrid { Precision: TimePrecision.Year } grid, CountGrid) => ((12 * key) - grid.Origin, grid.Step),
            (MonthGrid grid, not CountGrid) => (MonthsAfter(grid, later.Grid, new DateTime(key)), grid.Step),
            (ClockGrid { Offset: { } own } grid, ClockGrid { Offset: { } other }) => (key - other.Ticks + own.Ticks - grid.Origin, grid.Step),
            (ClockGrid grid, not CountGrid) => (key - grid.Origin, grid.Step),
            _ => throw Mismatch(time, later),
        };

        // A holiday may move a weekly date by a few days.
        long slack = time.Frequency == Frequency.Weekly ? 3 * TimeSpan.TicksPerDay : 0;
        long index = (long)Math.Floor((offset + slack) / (double)step) - time.Start;
        return index < kept ? -1
            : (offset + slack) % step > 2 * slack ? throw Mismatch(time, later)
            : index - kept <= (20L * later.Length) + Limits.Horizon ? (int)index
            : throw new InputException($"The new row at {later.Label(row)} lies too far past the end of the data, {time.Label(kept - 1)}.");
    }

    /// <summary>A quarter or year is the same period whichever of its months dates it.</summary>
    private static long MonthsAfter(MonthGrid grid, TimeGrid source, DateTime date)
    {
        int month = (12 * date.Year) + date.Month - 1;
        int unit = grid.Frequency == Frequency.Yearly ? 12 : grid.Frequency == Frequency.Quarterly ? 3 : 1;
        bool undated = grid.Precision < TimePrecision.Month || source is MonthGrid { Precision: < TimePrecision.Month };
        return undated ? ((month / unit) - (grid.Origin / unit)) * unit : month - grid.Origin;
    }

    private static InputException Mismatch(TimeIndex time, TimeIndex later) =>
        new($"The new rows ({later}) do not lie on the calendar of the data ({time.Grid.Spacing}, such as {time.Label(0)}).");
}
