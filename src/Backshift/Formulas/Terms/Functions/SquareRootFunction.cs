namespace Backshift.Formulas;

/// <summary><c>sqrt(x)</c>, which has the same form as <c>x^0.5</c>.</summary>
internal sealed class SquareRootFunction() : UnaryFunction("sqrt")
{
    private const double Exponent = 0.5;

    public override LagForm Form(Call call, LagFormReader reader) => reader.ReadPower(call, Exponent);

    public override LagForm FormOfLog(Call call, LagFormReader reader) =>
        reader.ReadLog(call.Arguments[0]).Times(Exponent);

    public override ResponseTransform Transform(Call call) => new(Exponent, Shifted: false);

    protected override double Apply(double x) => Math.Sqrt(x);
}
