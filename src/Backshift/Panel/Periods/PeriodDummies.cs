using Backshift.Data;
using Backshift.Numerics;
using Backshift.Regression;

namespace Backshift.Panel;

/// <summary>
/// A dummy for each period, as the transform of a panel's rows has left them. The columns are never formed: a row has
/// an entry in that of its own period, and after the Prais-Winsten transform also in that of the row before it.
/// </summary>
/// <param name="Own">Each row's entry for its own period.</param>
/// <param name="Previous">Each row's entry for the period of the row before it; null where all are zero.</param>
internal sealed record PeriodDummies(double[] Own, double[]? Previous = null)
{
    /// <summary>The most values in the units' means of the dummies, which are held as dense columns.</summary>
    private const int MostBetweenValues = 20_000_000;

    public static PeriodDummies Plain(int rows) => new(Vectors.Filled(rows, 1));

    /// <summary>The plain dummies after the exact AR(1) transform.</summary>
    public static PeriodDummies After(PraisWinstenTransform transform)
    {
        // A row is made of itself and the one before, so the transforms of the even and the odd rows tell them apart.
        int count = transform.Rows.Count;
        double[] Alternating(int parity) => [.. Enumerable.Range(0, count).Select(row => row % 2 == parity ? 1.0 : 0)];

        double[][] byParity = [transform.Apply(Alternating(0)), transform.Apply(Alternating(1))];
        double[] Entries(int lag) => [.. Enumerable.Range(0, count).Select(row => byParity[(row + lag) % 2][row])];

        return new PeriodDummies(Entries(lag: 0), Entries(lag: 1));
    }

    /// <summary>The dummies on the rows of some whole units.</summary>
    public PeriodDummies Select(int[] rows) => new(Own.At(rows), Previous?.At(rows));

    /// <summary>The dummies' columns in the between regression, less each that repeats the one before.</summary>
    /// <remarks>A column changes only where a unit comes or goes, so a balanced panel has next to none.</remarks>
    public double[][] Between(PanelRows rows)
    {
        RowIndex index = rows.Index;
        double[] sizes = rows.Sizes();
        int[] owners = [.. rows.Units.SelectMany((unit, place) => Enumerable.Repeat(place, unit.Count))];
        int mostColumns = Math.Min(Limits.Regressors, MostBetweenValues / sizes.Length);
        List<double[]> columns = [];
        var column = new double[sizes.Length];
        foreach (IGrouping<int, int> period in RowsByPeriod(index))
        {
            Array.Clear(column);
            foreach (int row in period)
            {
                double fromNext =
                    Previous is null || row + 1 == index.Count ? 0 : rows.Ones[row + 1] * Previous[row + 1];
                column[owners[row]] = ((rows.Ones[row] * Own[row]) + fromNext) / Math.Sqrt(sizes[owners[row]]);
            }

            if (columns.Count > 0 && column.AsSpan().SequenceEqual(columns[^1]))
            {
                continue;
            }

            if (columns.Count >= mostColumns)
            {
                throw TooUnbalanced(mostColumns);
            }

            columns.Add([.. column]);
        }

        return [.. columns];
    }

    private static IEnumerable<IGrouping<int, int>> RowsByPeriod(RowIndex index) =>
        Enumerable.Range(0, index.Count).GroupBy(row => index.Periods[row]).OrderBy(period => period.Key);

    private static InputException TooUnbalanced(int limit) =>
        new(
            Invariant($"The units that are present change more often than the limit of {limit} times ")
                + "for random effects beside time effects in a panel of this size. "
                + Message.Of($"Use {Setting.Effects.With(PanelEffects.Fixed)}.")
        );
}
