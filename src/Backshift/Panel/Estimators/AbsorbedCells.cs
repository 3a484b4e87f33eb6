using Backshift.Formulas;
using Backshift.Numerics;

namespace Backshift.Panel;

/// <summary>
/// The cells of an interaction of factors that add nothing to the absorbed effects. In <c>industry:factor(year)</c>
/// each industry's cells sum to the dummies of its firms, so one of them is its base. A formula cannot leave out a
/// single cell, so it is held at zero, where R prints NA.
/// </summary>
/// <remarks>
/// Only dummies are compared with each other. A regressor that the cells explain is still refused as collinear.
/// </remarks>
internal static class AbsorbedCells
{
    /// <summary>The places of those cells among the regressors.</summary>
    /// <param name="model">The model.</param>
    /// <param name="design">Its formula, evaluated.</param>
    /// <param name="rows">Its complete rows, before any transform.</param>
    /// <param name="fixedValues">The value at which the model holds each coefficient, or NaN.</param>
    /// <param name="cancellation">Stops the work.</param>
    public static int[] Find(
        PanelModel model,
        Design design,
        PanelRows rows,
        double[] fixedValues,
        CancellationToken cancellation
    )
    {
        bool IsCell(int place) => design.Regressors[place].ProductOf.Length > 0;
        bool IsFreeDummy(int place) =>
            double.IsNaN(fixedValues[place])
            && design.Regressors[place].Term.Parts.All(part => InteractionCoding.IsCategorical(part, design.Table));

        if (!model.AbsorbsConstant || rows.HasInstruments)
        {
            return [];
        }

        // Of columns that are collinear the last is blamed, so the cells follow the main effects.
        int[] dummies = [.. Enumerable.Range(0, rows.Names.Length).Where(IsFreeDummy).OrderBy(IsCell)];
        if (!dummies.Any(IsCell))
        {
            return [];
        }

        PanelRows own = rows with { Names = rows.Names.At(dummies), Regressors = rows.Regressors.At(dummies) };
        PanelRows left = model.Effects == PanelEffects.Fixed ? own.Within(cancellation) : own.Pooled(cancellation);
        List<int> collinear = LeastSquares.Fit(left.Regressors, left.Response, cancellation).Collinear;
        return [.. collinear.Select(column => dummies[column]).Where(IsCell)];
    }
}
