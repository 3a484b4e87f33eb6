using Backshift.Data;

namespace Backshift.Formulas;

/// <summary>
/// A node of a syntax tree: a <see cref="Constant"/>, a <see cref="Name"/>, a <see cref="TimeLiteral"/>, a
/// <see cref="TextLiteral"/>, a <see cref="CalendarColumn"/> or a <see cref="Call"/>.
/// </summary>
/// <param name="Text">What was typed, less the spaces outside back quotes.</param>
internal abstract record Expression(string Text)
{
    /// <summary>The levels that a factor has learnt from its sample, the base first; null for any other term.</summary>
    public string[]? Levels { get; init; }

    /// <summary>The knots that a spline has learnt from its sample, rising; null for any other term.</summary>
    public double[]? Knots { get; init; }

    /// <summary>The terms that an interaction multiplies; for any other term, itself alone.</summary>
    public Expression[] Parts => this is Call { Function: Symbols.Interaction } call ? call.Arguments : [this];

    /// <summary>The node less any brackets and I() around it.</summary>
    public virtual Expression Bare => this;

    /// <summary>The node less any lags, leads and differences around it.</summary>
    public Expression Unlagged => Bare is Call { Definition: LagOperator } call ? call.Arguments[0].Unlagged : Bare;

    /// <summary>The node and all those inside it, outermost first, each less its brackets and I().</summary>
    public IEnumerable<Expression> Subexpressions =>
        Bare is Call call ? call.Arguments.SelectMany(argument => argument.Subexpressions).Prepend(call) : [Bare];

    /// <summary>A spelling that equal expressions share, whatever their letter case, brackets and I().</summary>
    public abstract string Canonical { get; }

    /// <summary>The names of series in the expression, from left to right.</summary>
    public virtual IEnumerable<Name> Names => [];

    /// <summary>The times of the expression's pulses, steps and ramps, from left to right.</summary>
    public virtual IEnumerable<TimeLiteral> Times => [];

    /// <summary>Whether the expression is made of numbers alone, and so is the same in every period.</summary>
    public virtual bool IsNumber => !Names.Any() && !Times.Any();

    /// <summary>How many periods back the expression reaches, at most.</summary>
    public virtual int Reach => 0;

    /// <summary>The expression as a term at each lag length up to its own, shortest first.</summary>
    public virtual IEnumerable<Expression> Shortenings => [this];

    /// <summary>
    /// The first column that the expression names. That of a left side is the one unknown after a forecast origin.
    /// </summary>
    public string MainColumn(Table table)
    {
        foreach (Name name in Names)
        {
            if (table.Has(name.Value))
            {
                return table.Find(name.Value).Name;
            }
        }

        return Names.First().Value;
    }

    /// <summary>The text as typed, since printing the properties would recurse for ever.</summary>
    public sealed override string ToString() => Text;
}
