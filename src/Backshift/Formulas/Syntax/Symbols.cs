namespace Backshift.Formulas;

/// <summary>What <see cref="Call.Function"/> is for brackets and operators.</summary>
internal static class Symbols
{
    public const string Brackets = "";
    public const string Plus = "+";
    public const string Minus = "-";
    public const string Times = "*";
    public const string Divide = "/";
    public const string Power = "^";

    /// <summary>A minus sign before one operand.</summary>
    public const string Negation = "neg";

    /// <summary>The colon between two lags, as in <c>lag(x,1:4)</c>.</summary>
    public const string Range = ":";
}
