using Backshift.Arima;
using Backshift.Data;
using Backshift.Formulas;
using Backshift.Inference;
using Backshift.Numerics;

namespace Backshift.Forecasting;

/// <summary>
/// A backtest's model as it can be fitted at one origin. The effect of a pulse, step or ramp cannot be estimated before
/// its time has come, or once a sliding window has passed it. A forecaster at that origin would have done without the
/// term, and so does the backtest.
/// </summary>
/// <param name="Model">The model, less such terms.</param>
/// <param name="DroppedTerms">Those terms, as they were typed.</param>
internal sealed record EstimableModel(Model Model, string[] DroppedTerms)
{
    public static EstimableModel At(Model model, Table past, CancellationToken cancellation)
    {
        if (model.Formula is not { } formula || !formula.Times.Any())
        {
            return new EstimableModel(model, []);
        }

        (Formula bound, Table table) = RowProducts.Bind(TimeAnchors.Clear(formula), past);
        Design design = Design.OnRows(TermLearning.Learn(bound, table), table, first: 0, table.RowCount, table.Sample);
        string[] dropped = [.. InestimableTerms(design, cancellation)];
        if (dropped.Length == 0)
        {
            return new EstimableModel(model, []);
        }

        Model reduced = model with { Formula = Without(formula, dropped) };
        if (reduced is ParametricModel { Fixed: { } held } parametric)
        {
            IEnumerable<Regressor> columns = design.Regressors.Where(column => dropped.Contains(column.Term.Text));
            string[] names = [.. columns.Select(column => column.Name)];
            bool IsKept(KeyValuePair<string, double> pair) => CoefficientTable.IndexOf(names, pair.Key) < 0;

            reduced = parametric with { Fixed = held.Where(IsKept).ToDictionary() };
        }

        return new EstimableModel(reduced, dropped);
    }

    /// <summary>The terms with a time that add nothing to a constant and the other terms.</summary>
    private static IEnumerable<string> InestimableTerms(Design design, CancellationToken cancellation)
    {
        (RowIndex rows, Func<double[], double[]> take) = design.Complete();
        if (rows.Periods.Length == 0)
        {
            return [];
        }

        // Of columns that are collinear the last is blamed, so those with a time come last.
        Regressor[] ordered = [.. design.Regressors.OrderBy(column => column.Term.Times.Any())];
        double[] constant = Vectors.Filled(design.Length, design.HasConstant ? 1 : 0);
        double[][] columns = [constant, .. ordered.Select(column => column.Values)];
        var regression = new ArimaProblem(design.Response, columns, differences: [], cancellation);
        bool IsInestimable(Regressor column, int place) =>
            regression.Collinear.Contains(place + 1) || take(column.Values).Distinct().Count() == 1;

        IEnumerable<Expression> terms = ordered.Where(IsInestimable).Select(column => column.Term);
        return terms.Where(term => term.Times.Any()).Select(term => term.Text).Distinct();
    }

    private static Formula Without(Formula formula, string[] dropped)
    {
        TermList Kept(TermList terms) =>
            terms with
            {
                Items = Array.FindAll(terms.Items, term => !dropped.Contains(term.Text)),
            };

        Formula reduced = formula.WithTerms(Kept(formula.Terms));
        return formula.Instruments is { } instruments ? reduced.WithTermsAfterBar(Kept(instruments)) : reduced;
    }
}
