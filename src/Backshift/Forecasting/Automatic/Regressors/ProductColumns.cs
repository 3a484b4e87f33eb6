using Backshift.Formulas;

namespace Backshift.Forecasting;

/// <summary>
/// Keeps the interactions in a <see cref="RegressorChange"/> equal to the products of their parts, so that the effect
/// of a promotion is told at the usual price, and not at a price of zero.
/// </summary>
internal sealed class ProductColumns
{
    private readonly Design rows;

    /// <summary>For each column, the places of those that it multiplies; -1 for one that the formula lacks.</summary>
    private readonly int[][] parts;

    /// <summary>The data in products with a part that is no column, which therefore cannot be set.</summary>
    private readonly HashSet<string> stuckData;

    public ProductColumns(Design rows)
    {
        this.rows = rows;
        int PlaceOf(string name) => Array.FindIndex(rows.Regressors, column => column.Name == name);

        parts = Array.ConvertAll(rows.Regressors, column => Array.ConvertAll(column.ProductOf, PlaceOf));
        stuckData = [.. rows.Regressors.Where((_, j) => parts[j].Contains(-1)).SelectMany(DataOf)];
    }

    /// <summary>Whether a column is no product itself, and all the products that it is in can follow it.</summary>
    public bool CanBeMoved(int place) =>
        parts[place].Length == 0 && !stuckData.Overlaps(DataOf(rows.Regressors[place]));

    /// <summary>A setting of the columns, with each product made of its parts there.</summary>
    public double[] Complete(double[] setting)
    {
        double Product(int[] places) => places.Aggregate(1.0, (product, place) => product * ValueOf(place, setting));

        return
        [
            .. parts.Select((places, j) => places.Length == 0 || places.Contains(-1) ? setting[j] : Product(places)),
        ];
    }

    private static IEnumerable<string> DataOf(Regressor column) =>
        column.Term.Names.Select(name => name.Canonical).Concat(column.Term.Times.Select(time => time.Canonical));

    /// <summary>The trend, the seasons and the response's lags have no setting, so take their recent means.</summary>
    private double ValueOf(int place, double[] setting)
    {
        Regressor column = rows.Regressors[place];
        if (RegressorChange.IsTold(column))
        {
            return setting[place];
        }

        return column.Values.Where(double.IsFinite).TakeLast(UsualRegressors.RecentPeriods(rows.Time)).Average();
    }
}
