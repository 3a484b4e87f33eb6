using Backshift.Formulas;

namespace Backshift.Forecasting;

/// <summary>
/// The change by which one regressor's effect is told. Each setting gives a value for every column of the formula, and
/// those that take no part stand at their usual values.
/// </summary>
/// <param name="Column">The regressor's place.</param>
/// <param name="From">The setting before the change.</param>
/// <param name="To">The setting after it.</param>
internal sealed record RegressorChange(int Column, double[] From, double[] To)
{
    /// <summary>The share of the values beyond a low one, and beyond a high one.</summary>
    private const double TailShare = 0.05;

    /// <summary>The settings with a low and a high value, which show a bend; none for a flag.</summary>
    public double[][] Extremes { get; private init; } = [];

    /// <summary>Whether a column has an effect to tell: it is measured, or marks an event.</summary>
    public static bool IsTold(Regressor column) =>
        UsualRegressors.IsMeasured(column) || (column.IsDeterministic && column.Term.Times.Any());

    /// <summary>
    /// A change for each dummy and each event, and one for each other set of columns that are made of the same data,
    /// since a value cannot move without its square. Interactions move with their parts.
    /// </summary>
    public static RegressorChange[] Of(Design rows, double[] usual)
    {
        Regressor[] columns = rows.Regressors;
        string SourceOf(int place) =>
            columns[place] is { IsDeterministic: false, Term.Levels: null } column
                ? string.Join(',', column.Form.Reads.Distinct())
                : columns[place].Term.Text;

        List<RegressorChange> changes = [];
        var products = new ProductColumns(rows);
        IEnumerable<int> told = Enumerable.Range(0, columns.Length).Where(place => IsTold(columns[place]));
        told = told.Where(products.CanBeMoved);
        foreach (int[] together in told.GroupBy(SourceOf).Select(group => group.ToArray()))
        {
            if (columns[together[0]] is { IsDeterministic: false, Term.Levels: null })
            {
                changes.Add(Typical(rows, together, usual));
            }
            else
            {
                changes.AddRange(together.Select(place => SwitchingOn(place, together, usual)));
            }
        }

        return [.. changes.Select(change => change.WithProducts(products))];
    }

    /// <summary>Columns like a formula's, whose rows are some settings.</summary>
    public static Regressor[] AsColumns(Regressor[] regressors, double[][] settings) =>
        [.. regressors.Select((column, j) => column with { Values = Array.ConvertAll(settings, row => row[j]) })];

    private RegressorChange WithProducts(ProductColumns products) =>
        new(Column, products.Complete(From), products.Complete(To))
        {
            Extremes = Array.ConvertAll(Extremes, products.Complete),
        };

    private static RegressorChange SwitchingOn(int column, int[] together, double[] usual)
    {
        double[] off = [.. usual];
        foreach (int place in together)
        {
            off[place] = 0;
        }

        double[] on = [.. off];
        on[column] = 1;
        return new RegressorChange(column, off, on);
    }

    /// <summary>
    /// From the median to the median of the values above it: the upper quartile of a temperature, and the usual size of
    /// a discount that is mostly zero. Where none is above, it is from the median of those below.
    /// </summary>
    private static RegressorChange Typical(Design rows, int[] together, double[] usual)
    {
        double[] values = rows.Regressors[together[0]].Values;
        int[] rising = [.. rows.Complete().Rows.Periods.OrderBy(row => values[row])];
        double[] SettingAt(int[] ordered, double share)
        {
            int row = ordered[(int)(share * (ordered.Length - 1))];
            double[] setting = [.. usual];
            foreach (int place in together)
            {
                setting[place] = rows.Regressors[place].Values[row];
            }

            return setting;
        }

        double[] median = SettingAt(rising, 0.5);
        int[] above = Array.FindAll(rising, row => values[row] > median[together[0]]);
        int[] below = Array.FindAll(rising, row => values[row] < median[together[0]]);
        double[] from = above.Length == 0 && below.Length > 0 ? SettingAt(below, 0.5) : median;
        double[] to = above.Length > 0 ? SettingAt(above, 0.5) : median;
        return new RegressorChange(together[0], from, to)
        {
            Extremes = [SettingAt(rising, TailShare), SettingAt(rising, 1 - TailShare)],
        };
    }
}
