namespace Backshift.Formulas;

/// <summary>
/// One column of <c>season</c> or <c>fourier(K)</c> as an expression, so that it can be a factor of a product. It
/// cannot be typed.
/// </summary>
/// <param name="Text">The column's name.</param>
/// <param name="Term">The term that has the column.</param>
internal sealed record CalendarColumn(string Text, Expression Term) : Expression(Text)
{
    public override string Canonical => Text.ToUpperInvariant();

    public override bool IsNumber => false;

    public double[] Evaluate(Evaluator evaluator) =>
        TermExpansion.AllColumns(Term, evaluator).First(column => column.Name == Text).Values;
}
