namespace Backshift.Formulas;

/// <summary>Arithmetic on two series, taken row by row.</summary>
internal abstract class BinaryOperator(string symbol) : FormulaFunction(symbol)
{
    public override double[] Evaluate(Call call, Evaluator evaluator)
    {
        double[] left = evaluator.Evaluate(call.Arguments[0]);
        double[] right = evaluator.Evaluate(call.Arguments[1]);
        return evaluator.Map(call, left, right, Apply);
    }

    protected abstract double Apply(double left, double right);
}
