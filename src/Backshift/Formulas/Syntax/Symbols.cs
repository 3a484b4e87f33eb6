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

    public const string Less = "<";
    public const string AtMost = "<=";
    public const string Greater = ">";
    public const string AtLeast = ">=";
    public const string Equal = "==";
    public const string Unequal = "!=";

    /// <summary>A term such as <c>a:b</c>, whose arguments are its parts.</summary>
    public const string Interaction = "(interaction)";

    /// <summary>One of <see cref="NamedExpressions"/>, whose argument is what the name stands for.</summary>
    public const string Named = "(named)";

    /// <summary>One column of a spline.</summary>
    public const string SplineColumn = "(spline column)";

    /// <summary>The signs that compare, each before any that it starts with.</summary>
    public static readonly string[] Comparisons = [AtMost, AtLeast, Equal, Unequal, Less, Greater];
}
