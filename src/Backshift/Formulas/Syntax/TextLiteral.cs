namespace Backshift.Formulas;

/// <summary>A level in quotes, such as the "yes" of <c>I(city=="yes")</c>.</summary>
/// <param name="Text">The level as typed, with its quotes.</param>
/// <param name="Value">The level without them.</param>
internal sealed record TextLiteral(string Text, string Value) : Expression(Text)
{
    public override string Canonical => $"\"{Value}\"";

    public override bool IsNumber => false;

    /// <summary>The error for a level that stands where numbers are needed.</summary>
    public InputException Misplaced() =>
        new(
            $"The text {Text} can only be compared with a column by == or !=, as in I(city==\"yes\"). "
                + "A column's name goes in back quotes, and a time in step() or pulse()."
        );
}
