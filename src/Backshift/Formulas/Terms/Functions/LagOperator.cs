namespace Backshift.Formulas;

/// <summary>
/// A function <c>f(x,k)</c> that applies a fixed polynomial in the lag operator L to x. Without k, it is 1.
/// </summary>
internal abstract class LagOperator(string name) : FormulaFunction(name)
{
    public sealed override LagForm Form(Call call, LagFormReader reader) =>
        reader.Read(call.Arguments[0]).Times(Polynomial(Periods(call)));

    /// <summary>The k of a call, whether or not it is within the limits.</summary>
    protected static int Periods(Call call) => call.Arguments.Length == 1 ? 1 : (int)call.Number(1);

    /// <summary>The k of a call, after checking its arguments.</summary>
    protected int CheckedPeriods(Call call, int least)
    {
        call.RequireArguments(least: 1, most: 2, $"{Name}(x,k)");
        return call.Arguments.Length == 1 ? 1 : call.Integer(1, least, Limits.Lag);
    }

    protected abstract LagWeights Polynomial(int periods);
}
