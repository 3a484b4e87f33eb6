namespace Backshift.Formulas;

/// <summary>
/// <c>a &gt; b</c> and its kin: 1 where it holds, 0 where it does not, and missing where either side is. A column of
/// text is compared with a quoted level by <see cref="TextComparison"/>.
/// </summary>
internal sealed class ComparisonOperator(string symbol) : BinaryOperator(symbol)
{
    public override double[] Evaluate(Call call, Evaluator evaluator) =>
        TextComparison.Of(call) is { } comparison ? comparison.Evaluate(evaluator) : base.Evaluate(call, evaluator);

    protected override double Apply(double left, double right)
    {
        bool holds = Name switch
        {
            Symbols.Less => left < right,
            Symbols.AtMost => left <= right,
            Symbols.Greater => left > right,
            Symbols.AtLeast => left >= right,
            Symbols.Equal => left == right,
            _ => left != right,
        };
        return holds ? 1 : 0;
    }
}
