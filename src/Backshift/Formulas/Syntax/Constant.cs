namespace Backshift.Formulas;

/// <summary>A number in an expression.</summary>
internal sealed record Constant(string Text, double Value) : Expression(Text)
{
    /// <summary>This many digits tell any two doubles apart.</summary>
    private const int AllDigits = 17;

    public override string Canonical => Wording.Number(Value, AllDigits);

    public static Constant Of(int value) => new(Wording.Integer(value), value);
}
