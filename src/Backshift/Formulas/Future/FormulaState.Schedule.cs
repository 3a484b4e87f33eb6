using Backshift.Data;

namespace Backshift.Formulas;

// New rows and future values, where the calendar has closed times or follows a local clock.
internal sealed partial class FormulaState
{
    /// <inheritdoc cref="ForecastRows.Of"/>
    public ForecastRows? Rows(int count, Table? future, bool followsClock)
    {
        Limits.Check("The horizon", count, 1, Limits.Horizon);
        return table.Time.Grid.IsSchedule ? ForecastRows.Of(NextWith(future), count, followsClock) : null;
    }

    private static bool HasValue(Column[] columns, int row) => Array.Exists(columns, column => !column.IsEmptyAt(row));

    /// <summary>Rows with no times follow one another as a forecast's do, with those that are always zero.</summary>
    private Table Dated(Table later)
    {
        if (table.Time.Grid.Zeros is null || !later.Time.IsImplied || later.Units is not null)
        {
            return later;
        }

        TimeIndex rows = ZeroPeriods.RowsAfter(Next);
        int origin = (int)rows.Grid.Locate(Next.Grid, Next.Start - 1)!.Value.Position;
        bool isHistory =
            later.RowCount > origin
            && later.Has(ResponseColumn)
            && later.Numbers(ResponseColumn)[origin] == table.Numbers(ResponseColumn)[pastRows - 1];
        TimeIndex time = rows.Slice(isHistory ? -rows.Start : 0, later.RowCount);
        return new Table(time, later.Columns, units: null, later.Sample) { Notices = later.Notices };
    }

    /// <summary>Later rows on this state's calendar, which learns from them of any change of the clocks.</summary>
    private Table OnOwnCalendar(Table later, bool areObserved = false)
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

        if (areObserved && grid.Zeros is { } zeros)
        {
            int last = later.Numbers(ResponseColumn).AsSpan(0, later.Sample.End).LastIndexOfAnyExcept(double.NaN);
            grid = grid with { Zeros = last < 0 ? zeros : zeros.After(later.Time, last, grid.Zone) };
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
        return $"{subject} left out, since the data was always absent or zero at that time of the week. "
            + "If it is open now, fit the model again.";
    }
}
