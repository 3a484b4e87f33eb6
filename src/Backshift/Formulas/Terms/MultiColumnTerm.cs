namespace Backshift.Formulas;

/// <summary>A function that gives several columns, and so can be a term but no part of an expression.</summary>
internal abstract class MultiColumnTerm(string name) : FormulaFunction(name)
{
    public static InputException MustStandAlone(Call call) =>
        new($"{Wording.Quote(call.Text)} gives several columns, so it must stand alone as a term.");

    public sealed override double[] Evaluate(Call call, Evaluator evaluator) => throw MustStandAlone(call);

    public abstract override IEnumerable<Regressor> Expand(Call call, TermExpansion expansion);
}
