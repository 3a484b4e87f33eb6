using Backshift.Data;

namespace Backshift.Formulas;

// A future that needs no future values.
internal sealed partial class FormulaState
{
    /// <summary>A lead reads past the last period, so values are held for this many more.</summary>
    private const int LongestHeldLead = 400;

    /// <summary>
    /// The regressors of the periods after the origin, were every other column to keep its last value; null where the
    /// formula cannot be carried on so. Trends, seasonal terms and lags of the response are as in a real future.
    /// </summary>
    /// <param name="time">The periods, on this calendar or one that knows more of its future holidays.</param>
    public Regressor[]? HeldFuture(TimeIndex time)
    {
        if (Formula.Terms.Items.Length == 0)
        {
            return [];
        }

        FormulaState tail = Trimmed();
        int past = tail.pastRows;

        int rows = past + time.Length + LongestHeldLead;
        Column Held(string name)
        {
            double[] known = tail.table.Find(name).Values[..past];
            double last = known.LastOrDefault(value => !double.IsNaN(value), double.NaN);
            double later = name == ResponseColumn ? double.NaN : last;
            return tail.table.Find(name).Holding([.. known, .. Enumerable.Repeat(later, rows - past)]);
        }

        try
        {
            var held = new Table(time.Slice(-past, rows), [.. tail.table.ColumnNames.Select(Held)], units: null);
            return new FutureRegressors(Formula, held, past, time.Length).Evaluate();
        }
        catch (InputException)
        {
            return null;
        }
    }
}
