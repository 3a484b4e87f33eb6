namespace Backshift.Formulas;

/// <summary><c>exp(x)</c>: the exponential.</summary>
internal sealed class ExpFunction() : UnaryFunction("exp")
{
    public override LagForm FormOfLog(Call call, LagFormReader reader) => reader.Read(call.Arguments[0]);

    protected override double Apply(double x) => Math.Exp(x);
}
