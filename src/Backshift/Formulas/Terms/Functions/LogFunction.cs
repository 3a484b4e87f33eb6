namespace Backshift.Formulas;

/// <summary><c>log(x)</c>: the natural logarithm.</summary>
internal sealed class LogFunction() : UnaryFunction(Spelling)
{
    public const string Spelling = "log";

    public override LagForm Form(Call call, LagFormReader reader) => reader.ReadLog(call.Arguments[0]);

    public override ResponseTransform Transform(Call call) => ResponseTransform.Log;

    protected override double Apply(double x) => Math.Log(x);
}
