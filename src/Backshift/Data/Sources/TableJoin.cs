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

        FarOffTimes.Check(table.Time, kept, later.Time);
        if (IsCoarser(later.Time, table.Time))
        {
            throw Mismatch(table.Time, later.Time);
        }

        string[] shared = [.. table.ColumnNames.Where(later.Has)];
        double[][] sources = Array.ConvertAll(shared, later.Numbers);
        int[] rows =
        [
            .. Enumerable
                .Range(0, later.RowCount)
                .Where(row =>
                    later.Time.Frequency == Frequency.Weekday
                    || Array.Exists(sources, values => !double.IsNaN(values[row]))
                ),
        ];
        (TimeIndex time, int[] targets) =
            later.Time.IsImplied ? (table.Time, Array.ConvertAll(rows, row => follows + row))
            : table.Time.Grid is WeekdayGrid ? OnWeekdays(table.Time, kept, follows, later.Time, rows)
            : (table.Time, Array.ConvertAll(rows, row => Locate(table.Time, kept, later.Time, row)));

        int[] ownTargets = OwnTargets(table.Time, time);
        if (targets.Zip(targets.Skip(1)).Any(pair => pair.First >= kept && pair.First == pair.Second))
        {
            throw Mismatch(table.Time, later.Time);
        }

        int length = Math.Max(ownTargets.Max() + 1, targets.Length == 0 ? 0 : targets[^1] + 1);
        return new Table(time.Slice(0, length), Array.ConvertAll(table.Columns, column =>
            {
                double[] values = Vectors.Filled(length, double.NaN);
                for (int row = 0; row < ownTargets.Length; row++)
                {
                    if (ownTargets[row] >= 0)
                    {
                        values[ownTargets[row]] = column.Values[row];
                    }
                }

                double[]? source = Array.IndexOf(shared, column.Name) is >= 0 and var found ? sources[found] : null;
                for (int i = 0; source is not null && i < rows.Length; i++)
                {
                    if (targets[i] >= kept && !double.IsNaN(source[rows[i]]))
                    {
                        values[targets[i]] = source[rows[i]];
                    }
                }

                return column with
                {
                    Values = values,
                };
            }), units: null);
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
        if (time.Grid is WeekdayGrid && later.Grid is WeekdayGrid && rows.TryGetValue(0, out int first))
        {
            for (int row = 0; row < first; row++)
            {
                rows[row - first] = row;
            }
        }

        return rows;
    }

    private static long? PeriodOf(TimeIndex time, TimeIndex later, int row)
    {
        if (later.IsImplied)
        {
            return row - time.Start;
        }

        if (time.Grid is WeekdayGrid)
        {
            int index = later.DateAt(row) is { } date ? time.IndexOf(date.Ticks) : -1;
            return index < 0 ? null : index;
        }

        return Position(time, later, row) is (var period, true) ? period : null;
    }

    /// <summary>Whether rows stand for longer periods, as quarters do beside months. They would each find a place, with holes between. A few dates may be far apart by chance.</summary>
    private static bool IsCoarser(TimeIndex later, TimeIndex time) =>
        later.Frequency is not (Frequency.Count or Frequency.Weekday)
        && later.Frequency < time.Frequency
        && (later.Length > 3 || later.Grid is MonthGrid { Precision: < TimePrecision.Month });

    /// <summary>Where a table's own rows lie on the joined calendar; -1 for one that has become a holiday.</summary>
    private static int[] OwnTargets(TimeIndex own, TimeIndex joined)
    {
        int[] rows = [.. Enumerable.Range(0, own.Length)];
        return joined == own ? rows : Array.ConvertAll(rows, row => joined.IndexOf(own.DateAt(row)!.Value.Ticks));
    }

    /// <summary>The new dates say which days are open as far as they reach; beyond, known holidays still hold.</summary>
    private static (TimeIndex Time, int[] Targets) OnWeekdays(
        TimeIndex time,
        int kept,
        int follows,
        TimeIndex later,
        int[] rows
    )
    {
        if (later.Frequency == Frequency.Count)
        {
            throw Mismatch(time, later);
        }

        int firstNew = later.Length > 0 ? DayAt(later, 0) : int.MaxValue;
        List<int> days = [.. Days(time.Slice(0, follows)).TakeWhile((day, row) => row < kept || day < firstNew)];
        int lastOwn = days[^1];
        var targets = new int[rows.Length];
        for (int i = 0; i < rows.Length; i++)
        {
            int day = DayAt(later, rows[i]);
            bool isWeekday = later.DateAt(rows[i])!.Value.TimeOfDay == TimeSpan.Zero && !WeekdayGrid.IsWeekend(day);
            if (day > lastOwn && !isWeekday)
            {
                throw Mismatch(time, later);
            }

            targets[i] = day > lastOwn ? WeekdayGrid.Extend(days, day) : -1;
            RequireNear(targets[i], time, kept, later, rows[i]);
        }

        TimeIndex[] calendars = later.Frequency == Frequency.Weekday ? [later, time] : [time];
        foreach (int day in calendars.SelectMany(calendar => Days(calendar.WithListedTimes())))
        {
            if (day > days[^1])
            {
                WeekdayGrid.Extend(days, day);
            }
        }

        return (time.OnDays([.. days]), targets);
    }

    private static int DayAt(TimeIndex time, int index) => DateOnly.FromDateTime(time.DateAt(index)!.Value).DayNumber;

    private static IEnumerable<int> Days(TimeIndex time) =>
        Enumerable.Range(0, time.Length).Select(index => DayAt(time, index));

    /// <summary>Refuses a new row whose <paramref name="index"/> would leave far more periods empty than filled.</summary>
    private static void RequireNear(long index, TimeIndex time, int kept, TimeIndex later, int row)
    {
        if (index - kept > (20L * later.Length) + Limits.Horizon)
        {
            throw new InputException(
                $"The new row at {later.Label(row)} lies too far past the end of the data, {time.Label(kept - 1)}."
            );
        }
    }

    /// <summary>The index on <paramref name="time"/> of a row of <paramref name="later"/>, or -1 for one that is already past.</summary>
    private static int Locate(TimeIndex time, int kept, TimeIndex later, int row)
    {
        (long index, bool onCalendar) = Position(time, later, row) ?? throw Mismatch(time, later);
        if (index < kept)
        {
            return -1;
        }

        if (!onCalendar)
        {
            throw Mismatch(time, later);
        }

        RequireNear(index, time, kept, later, row);
        return (int)index;
    }

    /// <summary>The period of a regular calendar that a row falls in, and whether it is that period's own time.</summary>
    /// <returns>Null where one index counts and the other has dates.</returns>
    private static (long Index, bool OnCalendar)? Position(TimeIndex time, TimeIndex later, int row)
    {
        long key = later.Grid.Key((long)later.Start + row);
        (long offset, long step) = (time.Grid, later.Grid) switch
        {
            (CountGrid grid, CountGrid) => (key - grid.Origin, grid.Step),
            (CountGrid grid, MonthGrid { Precision: TimePrecision.Year }) => (
                new DateTime(key).Year - grid.Origin,
                grid.Step
            ),
            (MonthGrid { Precision: TimePrecision.Year } grid, CountGrid) => ((12 * key) - grid.Origin, grid.Step),
            (MonthGrid grid, not CountGrid) => (MonthsAfter(grid, later.Grid, new DateTime(key)), grid.Step),
            (ClockGrid { Offset: { } own } grid, ClockGrid { Offset: { } other }) => (
                key - other.Ticks + own.Ticks - grid.Origin,
                grid.Step
            ),
            (ClockGrid grid, not CountGrid) => (key - grid.Origin, grid.Step),
            _ => (0, 0),
        };
        if (step == 0)
        {
            return null;
        }

        // A holiday may move a weekly date by a few days.
        long slack = time.Frequency == Frequency.Weekly ? 3 * TimeSpan.TicksPerDay : 0;
        long index = (long)Math.Floor((offset + slack) / (double)step) - time.Start;
        return (index, offset + slack - ((index + time.Start) * step) <= 2 * slack);
    }

    /// <summary>A quarter or year is the same period whichever of its months dates it.</summary>
    private static long MonthsAfter(MonthGrid grid, TimeGrid source, DateTime date)
    {
        int month = (12 * date.Year) + date.Month - 1;
        int unit =
            grid.Frequency == Frequency.Yearly ? 12
            : grid.Frequency == Frequency.Quarterly ? 3
            : 1;
        bool undated = grid.Precision < TimePrecision.Month || source is MonthGrid { Precision: < TimePrecision.Month };
        return undated ? ((month / unit) - (grid.Origin / unit)) * unit : month - grid.Origin;
    }

    private static InputException Mismatch(TimeIndex time, TimeIndex later) =>
        new(
            $"The new rows ({later}) do not lie on the calendar of the data ({time.Grid.Spacing}, such as {time.Label(0)})."
        );
}
