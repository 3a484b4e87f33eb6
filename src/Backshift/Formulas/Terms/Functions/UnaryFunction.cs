namespace Backshift.Formulas;

/// <summary>A function of one series, taken row by row.</summary>
internal abstract class UnaryFunction(string name) : FormulaFunction(name)
{
    public sealed override double[] Evaluate(Call call, Evaluator evaluator)
    {
        call.RequireArguments(least: 1, most: 1, $"{Name}(x)");
        return evaluator.Map(call, evaluator.Evaluate(call.Arguments[0]), Apply);
    }

    protected abstract double Apply(double x);
}
