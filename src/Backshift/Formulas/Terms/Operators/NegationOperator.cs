namespace Backshift.Formulas;

/// <summary><c>-a</c>.</summary>
internal sealed class NegationOperator() : UnaryFunction(Symbols.Negation)
{
    public override LagForm Form(Call call, LagFormReader reader) => reader.Read(call.Arguments[0]).Times(-1);

    protected override double Apply(double x) => -x;
}
