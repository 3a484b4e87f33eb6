namespace Backshift.Formulas;

/// <summary><c>a - b</c>.</summary>
internal sealed class SubtractionOperator() : BinaryOperator(Symbols.Minus)
{
    public override LagForm Form(Call call, LagFormReader reader) =>
        reader.Read(call.Arguments[0]).Minus(reader.Read(call.Arguments[1]));

    protected override double Apply(double left, double right) => left - right;
}
