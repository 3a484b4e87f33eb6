using Backshift.Data;

namespace Backshift.Formulas;

/// <summary>A node of a parsed expression. <paramref name="Text"/> is what was typed, less spaces outside back quotes.</summary>
internal abstract record Expression(string Text)
{
    /// <summary>The node less any brackets and I() around it.</summary>
    public Expression Bare => this is Call { Function: "i" or "", Arguments: [var inner] } ? inner.Bare : this;

    /// <summary>The node less any lags, leads and differences around it.</summary>
    public Expression Unlagged =>
        Bare is Call { Function: "lag" or "lead" or "diff" } call ? call.Arguments[0].Unlagged : Bare;

    /// <summary>The node and all those inside it, outermost first, each less its brackets and I().</summary>
    public IEnumerable<Expression> Subexpressions =>
        Bare is Call call ? call.Arguments.SelectMany(argument => argument.Subexpressions).Prepend(call) : [Bare];

    /// <summary>A spelling that equal expressions share, whatever their letter case, brackets and I().</summary>
    public string Canonical => Bare switch
    {
        Constant constant => Wording.Number(constant.Value, 17),
        Name name => $"`{name.Value.ToUpperInvariant()}`",
        Call call => $"{call.Function}({string.Join(',', call.Arguments.Select(argument => argument.Canonical))})",
        _ => Text,
    };

    /// <summary>The names in the expression, from left to right.</summary>
    public IEnumerable<Name> Names => this switch
    {
        Name name => [name],
        Call { Function: "pdl" } call => call.Arguments.Take(1).SelectMany(argument => argument.Names),
        Call call => call.Arguments.SelectMany(argument => argument.Names),
        _ => [],
    };

    /// <summary>The first column that the expression names. That of a left side is the one unknown after a forecast origin.</summary>
    public string MainColumn(Table table)
    {
        Name? column = Names.FirstOrDefault(name => table.Has(name.Value));
        return column is null ? Names.First().Value : table.Find(column.Value).Name;
    }
}

internal sealed record Constant(string Text, double Value) : Expression(Text);

internal sealed record Name(string Text, string Value) : Expression(Text)
{
    /// <summary>The product of columns that the name stands for, by <see cref="RowProducts"/>; otherwise null.</summary>
    public Expression? Product { get; init; }

    /// <summary>Whether this is the given built-in term; back quotes always mean a column.</summary>
    public bool Is(string keyword) => Text.Equals(keyword, StringComparison.OrdinalIgnoreCase);
}

/// <summary>A function in lower case, an operator (+ - * / ^ :), "neg" for a minus sign, or "" for brackets.</summary>
internal sealed record Call(string Text, string Function, Expression[] Arguments) : Expression(Text)
{
    private bool IsOperator => Function is "+" or "-" or "*" or "/" or "^" or "neg";

    /// <summary>A call of a function or a binary operator, spelt as it would be typed.</summary>
    public static Call Of(string function, params Expression[] arguments)
    {
        static string Operand(Expression operand) => operand is Call { IsOperator: true } ? $"({operand.Text})" : operand.Text;
        var call = new Call("", function, arguments);
        string text = call.IsOperator
            ? string.Join(function, arguments.Select(Operand))
            : $"{function}({string.Join(',', arguments.Select(argument => argument.Text))})";
        return call with { Text = text };
    }

    /// <summary>Refuses a wrong number of arguments, showing how the function is written.</summary>
    public void Require(int least, int most, string usage)
    {
        if (Arguments.Length < least || Arguments.Length > most)
        {
            throw new InputException($"{Wording.Quote(Text)} should be written {usage}.");
        }
    }

    /// <summary>An argument that must be a plain number.</summary>
    public double Number(int index) => Arguments[index].Bare switch
    {
        Constant constant => constant.Value,
        Call { Function: "neg" } negated => -negated.Number(0),
        _ => throw new InputException($"{Wording.Quote(Arguments[index].Text)} in {Wording.Quote(Text)} must be a number."),
    };

    /// <summary>An argument that must be a whole number in a range.</summary>
    public int Integer(int index, int least, int most) => Number(index) is var value && double.IsInteger(value) && value >= least && value <= most
        ? (int)value
        : throw new InputException(Invariant($"{Wording.Quote(Arguments[index].Text)} in {Wording.Quote(Text)} must be a whole number from {least} to the limit of {most}."));
}
