namespace Backshift.Formulas;

/// <summary><c>a * b</c>, which is linear where either factor is a number.</summary>
internal sealed class MultiplicationOperator() : BinaryOperator(Symbols.Times)
{
    public override LagForm Form(Call call, LagFormReader reader)
    {
        LagForm left = reader.Read(call.Arguments[0]);
        LagForm right = reader.Read(call.Arguments[1]);
        if (left.IsConstant)
        {
            return right.Times(left.Constant);
        }

        return right.IsConstant ? left.Times(right.Constant) : LagFormReader.AsBase(call, [left, right]);
    }

    public override LagForm FormOfLog(Call call, LagFormReader reader) =>
        reader.ReadLog(call.Arguments[0]).Plus(reader.ReadLog(call.Arguments[1]));

    protected override double Apply(double left, double right) => left * right;
}
