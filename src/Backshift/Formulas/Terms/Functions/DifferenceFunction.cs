namespace Backshift.Formulas;

/// <summary><c>diff(x,k)</c>: (1 - L^k) x, the change over k periods.</summary>
internal sealed class DifferenceFunction() : LagOperator("diff")
{
    public override double[] Evaluate(Call call, Evaluator evaluator)
    {
        int periods = CheckedPeriods(call, least: 1);
        double[] earlier = evaluator.Lagged(call.Arguments[0], periods);
        double[] present = evaluator.Evaluate(call.Arguments[0]);
        return evaluator.Map(call, present, earlier, (now, before) => now - before);
    }

    public override int Reach(Call call) => Math.Max(0, Periods(call)) + call.Arguments[0].Reach;

    protected override LagWeights Polynomial(int periods) => LagWeights.One.Plus(LagWeights.Lag(periods).Times(-1));
}
