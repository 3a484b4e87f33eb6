namespace Backshift.Formulas;

/// <summary><c>a / b</c>, which is linear where the denominator is a number.</summary>
internal sealed class DivisionOperator() : BinaryOperator(Symbols.Divide)
{
    public override LagForm Form(Call call, LagFormReader reader)
    {
        LagForm numerator = reader.Read(call.Arguments[0]);
        LagForm denominator = reader.Read(call.Arguments[1]);
        if (denominator.IsConstant && denominator.Constant != 0)
        {
            return numerator.Times(1 / denominator.Constant);
        }

        return LagFormReader.AsBase(call, [numerator, denominator]);
    }

    public override LagForm FormOfLog(Call call, LagFormReader reader) =>
        reader.ReadLog(call.Arguments[0]).Minus(reader.ReadLog(call.Arguments[1]));

    protected override double Apply(double left, double right) => left / right;
}
