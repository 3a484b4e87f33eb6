namespace Backshift.Formulas;

/// <summary>A function, an operator or a pair of brackets, with its arguments.</summary>
/// <param name="Text">The call as typed.</param>
/// <param name="Function">The function's name in lower case, or one of <see cref="Symbols"/>.</param>
/// <param name="Arguments">The arguments, of which there is at least one.</param>
internal sealed record Call(string Text, string Function, Expression[] Arguments) : Expression(Text)
{
    /// <summary>What the function means in a formula.</summary>
    public FormulaFunction Definition => Vocabulary.FindFunction(Function);

    /// <summary>Whether this is arithmetic that is written with a sign, as a*b and -a are.</summary>
    public bool IsArithmetic => Definition is BinaryOperator or NegationOperator;

    public override Expression Bare => IsWrapper ? Arguments[0].Bare : this;

    public override string Canonical
    {
        get
        {
            if (IsWrapper)
            {
                return Bare.Canonical;
            }

            return $"{Function}({string.Join(',', Arguments.Select(argument => argument.Canonical))})";
        }
    }

    public override IEnumerable<Name> Names => Definition.SeriesArguments(this).SelectMany(argument => argument.Names);

    public override IEnumerable<TimeLiteral> Times => Arguments.SelectMany(argument => argument.Times);

    public override bool IsNumber => Definition.SeriesArguments(this).All(argument => argument.IsNumber);

    public override int Reach => Definition.Reach(this);

    public override IEnumerable<Expression> Shortenings => Definition.Shortenings(this);

    private bool IsWrapper => Arguments.Length == 1 && Definition is IdentityFunction;

    /// <summary>A call of a function or a binary operator, spelt as it would be typed.</summary>
    public static Call Of(string function, params Expression[] arguments)
    {
        var call = new Call("", function, arguments);
        string text = call.IsArithmetic
            ? string.Join(function, arguments.Select(AsOperand))
            : Spell(function, arguments);
        return call with { Text = text };
    }

    /// <summary>Two operands with a sign between them, and no brackets added.</summary>
    public static Call Infix(Expression left, string symbol, Expression right) =>
        new(left.Text + symbol + right.Text, symbol, [left, right]);

    /// <summary>The text of a function's call: f(a,b).</summary>
    public static string Spell(string function, IEnumerable<Expression> arguments) =>
        $"{function}({string.Join(',', arguments.Select(argument => argument.Text))})";

    /// <summary>Refuses a wrong number of arguments, showing how the function is written.</summary>
    public void RequireArguments(int least, int most, string usage)
    {
        if (Arguments.Length < least || Arguments.Length > most)
        {
            throw new InputException($"{Wording.Quote(Text)} should be written {usage}.");
        }
    }

    /// <summary>An argument that must be a plain number.</summary>
    public double Number(int index) =>
        Arguments[index].Bare switch
        {
            Constant constant => constant.Value,
            Call { Function: Symbols.Negation } negated => -negated.Number(0),
            _ => throw BadArgument(index, "a number"),
        };

    /// <summary>An argument that must be a whole number in a range.</summary>
    public int Integer(int index, int least, int most)
    {
        double value = Number(index);
        if (!double.IsInteger(value) || value < least || value > most)
        {
            throw BadArgument(index, Invariant($"a whole number from {least} to the limit of {most}"));
        }

        return (int)value;
    }

    private static string AsOperand(Expression operand) =>
        operand is Call { IsArithmetic: true } ? $"({operand.Text})" : operand.Text;

    private InputException BadArgument(int index, string expected) =>
        new($"{Wording.Quote(Arguments[index].Text)} in {Wording.Quote(Text)} must be {expected}.");
}
