namespace Backshift.Formulas;

/// <summary>
/// All that a function or operator means in a formula: its values, its columns as a term, and its lags. It holds no
/// state, and is listed in <see cref="Vocabulary"/>.
/// </summary>
/// <remarks>
/// Only <see cref="Evaluate"/> must be written. The defaults describe a function that gives one column, is not linear,
/// and reads its arguments in the same period.
/// </remarks>
/// <param name="name">The name as the manual spells it, or one of <see cref="Symbols"/>.</param>
internal abstract class FormulaFunction(string name)
{
    public string Name => name;

    /// <summary>What a family must be able to take to fit the function as a term.</summary>
    public virtual DesignFeatures Needs => DesignFeatures.None;

    /// <summary>Checks a call's arguments, and gives its value on every row, perhaps in the table's array.</summary>
    public abstract double[] Evaluate(Call call, Evaluator evaluator);

    /// <summary>The columns of a call that stands alone as a term.</summary>
    public virtual IEnumerable<Regressor> Expand(Call call, TermExpansion expansion) => [expansion.SingleColumn(call)];

    /// <summary>The arguments that may name columns, as against those that are the function's own words.</summary>
    public virtual IEnumerable<Expression> SeriesArguments(Call call) => call.Arguments;

    /// <summary>How many periods back a call reaches, at most. Its arguments may not have been checked yet.</summary>
    public virtual int Reach(Call call) => call.Arguments.Max(argument => argument.Reach);

    /// <summary>The form of a call that <see cref="Evaluate"/> has accepted.</summary>
    public virtual LagForm Form(Call call, LagFormReader reader) =>
        LagFormReader.AsBase(call, Array.ConvertAll(call.Arguments, reader.Read));

    /// <summary>The form of the log of a call, where the log can be taken inside it; otherwise null.</summary>
    public virtual LagForm? FormOfLog(Call call, LagFormReader reader) => null;

    /// <summary>The transform that forecasts undo where the call is a whole left side.</summary>
    public virtual ResponseTransform Transform(Call call) => ResponseTransform.None;

    /// <summary>A term at each lag length up to its own, shortest first, for a search over lags.</summary>
    public virtual IEnumerable<Call> Shortenings(Call call) => [call];
}
