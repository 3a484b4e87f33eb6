namespace Backshift.Formulas;

/// <summary><c>a:b</c>, which is refused anywhere but in a term of <see cref="ShiftFunction"/>.</summary>
internal sealed class RangeOperator() : FormulaFunction(Symbols.Range)
{
    public override double[] Evaluate(Call call, Evaluator evaluator) => throw MultiColumnTerm.MustStandAlone(call);
}
