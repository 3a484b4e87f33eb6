using Backshift.Numerics;

namespace Backshift.Formulas;

/// <summary>
/// One column of a <see cref="SplineTerm"/> as an expression of its own. The first is x less the lowest knot, and the
/// others are the curves of a <see cref="NaturalSpline"/>. It cannot be typed.
/// </summary>
internal sealed class SplineColumn() : FormulaFunction(Symbols.SplineColumn)
{
    /// <summary>The column of a term that has learnt its knots, numbered from 1.</summary>
    public static Call Of(Call term, int number)
    {
        Expression[] arguments = [.. term.Arguments, Constant.Of(number)];
        return new Call(Invariant($"{term.Text}[{number}]"), Symbols.SplineColumn, arguments) { Knots = term.Knots };
    }

    /// <summary>Whether a column is one of a spline's, or a product with one.</summary>
    public static bool IsIn(Regressor column) => Array.Exists(column.Term.Parts, part => part.Knots is not null);

    public override double[] Evaluate(Call call, Evaluator evaluator)
    {
        double[] knots = call.Knots!;
        int curve = (int)call.Number(2) - 2;
        double[] values = evaluator.Evaluate(call.Arguments[0]);
        return evaluator.Map(call, values, x => curve < 0 ? x - knots[0] : NaturalSpline.Curve(knots, curve, x));
    }

    /// <summary>The lags stay inside the base, since the knots were learnt from the lagged values.</summary>
    public override LagForm Form(Call call, LagFormReader reader) =>
        LagForm.Of(new LagBase(call.Canonical, call, Shift: 0, [.. reader.Read(call.Arguments[0]).Reads]));
}
