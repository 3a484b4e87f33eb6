namespace Backshift.Formulas;

/// <summary>Brackets, and <c>I(arithmetic)</c>, which lets arithmetic stand as a term.</summary>
internal sealed class IdentityFunction(string name) : FormulaFunction(name)
{
    public override double[] Evaluate(Call call, Evaluator evaluator)
    {
        call.RequireArguments(least: 1, most: 1, "I(arithmetic)");
        return evaluator.Evaluate(call.Arguments[0]);
    }
}
