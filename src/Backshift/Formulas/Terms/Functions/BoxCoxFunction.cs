namespace Backshift.Formulas;

/// <summary>
/// <c>boxcox(x,lambda)</c>: (x^lambda - 1) / lambda, and log x where lambda is zero (Box and Cox 1964). A negative x
/// has no value.
/// </summary>
internal sealed class BoxCoxFunction() : FormulaFunction("boxcox")
{
    public override double[] Evaluate(Call call, Evaluator evaluator)
    {
        call.RequireArguments(least: 2, most: 2, "boxcox(x,lambda)");
        ResponseTransform transform = Transform(call);
        double[] values = evaluator.Evaluate(call.Arguments[0]);
        return evaluator.Map(call, values, x => x < 0 ? double.NaN : transform.Apply(x));
    }

    public override LagForm Form(Call call, LagFormReader reader)
    {
        double lambda = call.Number(1);
        if (lambda == 0)
        {
            return reader.ReadLog(call.Arguments[0]);
        }

        var exponent = new Constant(Wording.Number(lambda, digits: 15), lambda);
        LagForm power = reader.ReadPower(Call.Of(Symbols.Power, call.Arguments[0], exponent), lambda);
        return power.Minus(LagForm.Of(1)).Times(1 / lambda);
    }

    public override ResponseTransform Transform(Call call) =>
        call.Arguments.Length == 2 ? new(call.Number(1), Shifted: true) : ResponseTransform.None;
}
