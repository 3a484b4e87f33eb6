namespace Backshift.Formulas;

/// <summary><c>a + b</c>.</summary>
internal sealed class AdditionOperator() : BinaryOperator(Symbols.Plus)
{
    public override LagForm Form(Call call, LagFormReader reader) =>
        reader.Read(call.Arguments[0]).Plus(reader.Read(call.Arguments[1]));

    protected override double Apply(double left, double right) => left + right;
}
