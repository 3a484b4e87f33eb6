using Backshift.Data;

namespace Backshift.Formulas;

// What has happened so far, for sums that start before the origin.
internal sealed partial class FormulaState
{
    /// <summary>Those in the rows that the state holds; null where they have no dates.</summary>
    /// <param name="isWholeSeries">Whether it holds the table that was fitted, and not just its last rows.</param>
    public RecentActuals? Actuals(bool isWholeSeries) => ActualsIn(table, first: 0, pastRows, isWholeSeries);

    /// <summary>Those of so many periods up to the origin, which were just appended.</summary>
    public RecentActuals? LastActuals(int periods) =>
        ActualsIn(table, pastRows - periods, pastRows, isWholeSeries: false);

    /// <summary>Those that another table has up to the origin; null unless it has the origin's row.</summary>
    public RecentActuals? ActualsFrom(Table history)
    {
        if (history.Units is not null || history.Time.Locate(Next, -1) is not { IsOnCalendar: true } origin)
        {
            return null;
        }

        if (origin.Position < 0 || origin.Position >= history.RowCount)
        {
            return null;
        }

        // A history that is as long as the model's has no rows before it.
        int end = (int)origin.Position + 1;
        return ActualsIn(WithFormulaColumns(history), first: 0, end, isWholeSeries: end >= HistoryLength);
    }

    private RecentActuals? ActualsIn(Table rows, int first, int end, bool isWholeSeries)
    {
        if (rows.Time.Frequency == Frequency.Count)
        {
            return null;
        }

        double[] values = new Evaluator(rows).Evaluate(ResponseTransform.Inside(Formula.Response));
        return RecentActuals.Of(rows.Time.Slice(first, end - first), values.AsSpan(first..end), isWholeSeries);
    }
}
