using Backshift.Data;
using Backshift.Formulas;

namespace Backshift.Forecasting;

/// <summary>
/// Takes the days and hours that are always zero off the calendar, as if they were absent. As missing values they could
/// be half of all periods, which would be slow, and would leave a part of every season unknown.
/// </summary>
internal static class ZeroCalendar
{
    /// <summary>The rows less such times; the same rows if there are none, or if the formula counts periods.</summary>
    public static Design Of(Design rows)
    {
        TimeIndex time = rows.Time;
        bool countsPeriods =
            rows.Formula.Reach > 0
            || rows.Formula.Times.Any()
            || Array.Exists(rows.Regressors, UsualRegressors.IsSeasonal);
        if (
            countsPeriods
            || time.GivenPeriod is not null
            || ScheduleInference.OfSales(time, rows.Response) is not { } grid
        )
        {
            return rows;
        }

        Table table = OpenRows.Move(rows.Table, grid, rows.Formula.Response.MainColumn(rows.Table));
        Design open = Design.OnRows(rows.Formula, table, first: 0, table.RowCount, table.Sample).UpToLastComplete();
        return open.Slice(Array.FindIndex(open.Response, value => !double.IsNaN(value)), open.Length);
    }

    /// <summary>The times that an index has left out; empty for none.</summary>
    public static string InWords(TimeIndex time) =>
        time.Grid.Zeros is { } zeros ? WeekSchedule.Of(zeros.Full).Except(WeekSchedule.Of(time.Grid)).ToString() : "";
}
