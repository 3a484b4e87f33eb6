using Backshift.Data;

namespace Backshift.Formulas;

// New rows and future values, where the calendar has closed times or follows a local clock.
internal sealed partial class FormulaState
{
    /// <summary>The next periods to pass; null unless a change of the clocks makes them differ from the rows.</summary>
    public ElapsedPeriods? Elapsed(int horizon, Table? future)
    {
        Limits.Check("The horizon", horizon, 1, Limits.Horizon);
        return table.Time.Grid.FollowsLocalClock ? ElapsedPeriods.Of(NextWith(future), horizon) : null;
    }

    /// <summary>Later rows on this state's calendar, which learns from them of any change of the clocks.</summary>
    private Table OnOwnCalendar(Table later)
    {
        TimeIndex time = table.Time;
        if (!time.Grid.IsSchedule || later.Time.Frequency == Frequency.Count || later.Units is not null)
        {
            return later;
        }

        var placement = new RowPlacement(time, pastRows, later.Time);
        placement.RequireCompatible();
        if (later.RowCount == 0)
        {
            return later;
        }

        Column[] columns = [.. Formula.ColumnNames.Where(later.Has).Select(later.Find)];
        int[] filled = [.. Enumerable.Range(0, later.RowCount).Where(row => HasValue(columns, row))];
        TimeGrid grid = time.Grid.Learning(filled.Select(later.Time.LocalAt), time.Start + pastRows - 1);
        var learnt = new TimeIndex(grid, time.Start, time.Length, time.GivenPeriod);
        bool IsAstray(int row) =>
            learnt.Locate(later.Time, row) is { IsOnCalendar: false, Position: var position }
            && position >= pastRows - 1
            && !grid.IsClosed(later.Time.Grid, later.Time.Start + row);

        // Dates alone would all pass for midnights, which may be closed.
        bool lackTimes = grid.IsFinerThanDays && !later.Time.Grid.IsFinerThanDays && later.Time.Grid.TimesOfDay is null;
        if (Array.Exists(filled, IsAstray) || (lackTimes && learnt.Locate(later.Time, 0) is { IsOnCalendar: false }))
        {
            throw placement.Mismatch();
        }

        return OpenRows.Move(later, grid, ResponseColumn);
    }

    /// <summary>The warning for new values at closed times, which are left out; null where there are none.</summary>
    private string? FindClosedRows(Table later)
    {
        TimeIndex time = table.Time;
        if (!time.Grid.IsSchedule || later.Time.Frequency == Frequency.Count)
        {
            return null;
        }

        double[] response = later.Numbers(ResponseColumn);
        bool IsLeftOut(int row) =>
            Math.Abs(response[row]) > 0
            && time.Locate(later.Time, row) is { IsOnCalendar: false, Position: var position }
            && position >= pastRows - 1;

        int[] rows = [.. Enumerable.Range(0, later.Sample.End).Where(IsLeftOut)];
        if (rows.Length == 0)
        {
            return null;
        }

        string first = ClockGrid.Spell(later.Time.LocalAt(rows[0]), time.Grid.ClockStep!.Value);
        string subject = rows.Length == 1 ? $"The new row at {first} is" : $"New rows, the first at {first}, are";
        return $"{subject} left out, since the data was always absent at that time of the week. "
            + "If it is open now, fit the model again.";
    }

    private static bool HasValue(Column[] columns, int row) => Array.Exists(columns, column => !column.IsEmptyAt(row));
}
