namespace Backshift.Formulas;

/// <summary><c>a ^ b</c>.</summary>
internal sealed class PowerOperator() : BinaryOperator(Symbols.Power)
{
    public override LagForm Form(Call call, LagFormReader reader) =>
        FixedExponent(call) is { } exponent ? reader.ReadPower(call, exponent) : base.Form(call, reader);

    public override LagForm? FormOfLog(Call call, LagFormReader reader) =>
        FixedExponent(call) is { } exponent ? reader.ReadLog(call.Arguments[0]).Times(exponent) : null;

    protected override double Apply(double left, double right) => Math.Pow(left, right);

    private static double? FixedExponent(Call call) => LagFormReader.AsNumber(call.Arguments[1]);
}
