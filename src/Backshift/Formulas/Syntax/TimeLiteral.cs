using Backshift.Data;
using Backshift.Parsing;

namespace Backshift.Formulas;

/// <summary>The time in an <see cref="InterventionTerm"/>, such as the 1983-02 of <c>step(1983-02)</c>.</summary>
/// <param name="Text">The time as typed, perhaps in quotes.</param>
internal sealed record TimeLiteral(string Text) : Expression(Text)
{
    /// <summary>The time without any quotes.</summary>
    public string Label => Text.Trim('`', '"', '\'');

    /// <summary>The position of its first period, where <see cref="TimeAnchors"/> has had to remember it.</summary>
    public long? Anchor { get; init; }

    public override string Canonical => Label.ToUpperInvariant();

    public override IEnumerable<TimeLiteral> Times => [this];

    /// <summary>The positions, from First up to End, of the periods of a calendar that the time covers.</summary>
    /// <exception cref="InputException">The text is no time of the calendar's kind.</exception>
    public (long First, long End) PositionsOn(TimeGrid grid)
    {
        LabelledSpan span = TimeLabels.Read(Label, grid);
        return (Anchor ?? grid.PositionFrom(span.Start), grid.PositionFrom(span.End));
    }
}
