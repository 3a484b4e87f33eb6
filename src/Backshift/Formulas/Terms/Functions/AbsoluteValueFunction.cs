namespace Backshift.Formulas;

/// <summary><c>abs(x)</c>.</summary>
internal sealed class AbsoluteValueFunction() : UnaryFunction("abs")
{
    protected override double Apply(double x) => Math.Abs(x);
}
