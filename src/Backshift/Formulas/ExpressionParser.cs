using System.Globalization;

namespace Backshift.Formulas;

/// <summary>Recursive descent over arithmetic with functions. Formulas and restrictions are both built from its pieces.</summary>
internal sealed class ExpressionParser
{
    private readonly string source;
    private int position, depth;

    public ExpressionParser(string source)
    {
        Limits.Check("The length of the formula", source.Length, 0, Limits.FormulaLength);
        this.source = source;
    }

    private char Next
    {
        get
        {
            while (position < source.Length && char.IsWhiteSpace(source[position]))
            {
                position++;
            }

            return position < source.Length ? source[position] : '\0';
        }
    }

    /// <summary>Passes over <paramref name="symbol"/> if it comes next.</summary>
    public bool Take(char symbol)
    {
        bool found = Next == symbol;
        position += found ? 1 : 0;
        return found;
    }

    public void RequireEnd()
    {
        if (Next != '\0' || position < source.Length)
        {
            throw Error("an operator or the end (put a name with spaces or signs in back quotes)");
        }
    }

    public Expression Sum() => Chain('+', '-', Product);

    public Expression Product() => Chain('*', '/', Signed);

    public InputException Error(string expected)
    {
        string place = Next == '\0' && position >= source.Length ? "at the end" : $"at {Wording.Quote(source[position..])}";
        return new InputException($"Cannot read {Wording.Quote(source)}: expected {expected} {place}.");
    }

    private static Call Binary(Expression left, char symbol, Expression right) => new($"{left.Text}{symbol}{right.Text}", symbol.ToString(), [left, right]);

    private Expression Chain(char first, char second, Func<Expression> operand)
    {
        // Each link deepens the tree that evaluation recurses over, so it counts as nesting.
        int entry = depth;
        Expression left = operand();
        for (char symbol = Next; symbol == first || symbol == second; symbol = Next)
        {
            position++;
            Deepen();
            left = Binary(left, symbol, operand());
        }

        depth = entry;
        return left;
    }

    private void Deepen() => Limits.Check("The nesting of the formula", ++depth, 0, Limits.FormulaDepth);

    private Expression Signed()
    {
        Deepen();
        Expression result;
        if (Take('-'))
        {
            Expression operand = Signed();
            result = new Call("-" + operand.Text, "neg", [operand]);
        }
        else if (Take('+'))
        {
            result = Signed();
        }
        else
        {
            result = Primary();
            result = Take('^') ? Binary(result, '^', Signed()) : result;
        }

        depth--;
        return result;
    }

    private Expression Primary()
    {
        if (Take('('))
        {
            Expression inner = Sum();
            return Take(')') ? new Call($"({inner.Text})", "", [inner]) : throw Error("')'");
        }

        if (Take('`'))
        {
            int close = source.IndexOf('`', position);
            string quoted = close > position ? source[position..close] : throw Error("a name and a closing back quote");
            position = close + 1;
            return new Name($"`{quoted}`", quoted);
        }

        if (char.IsAsciiDigit(Next) || Next == '.')
        {
            return Number();
        }

        string name = char.IsLetter(Next) || Next == '_' ? Word() : throw Error("a name, a number or '('");
        if (!Take('('))
        {
            return new Name(name, name);
        }

        List<Expression> arguments = [];
        do
        {
            Expression argument = Sum();
            arguments.Add(Take(':') ? Binary(argument, ':', Sum()) : argument);
        }
        while (Take(','));

        string text = $"{name}({string.Join(',', arguments.Select(argument => argument.Text))})";
        if (!Take(')'))
        {
            throw Error("',' or ')'");
        }

        // A subscript names one coefficient of a term that has several: pdl(x,8,2)[0].
        return Subscript() is { Length: > 0 } subscript ? new Name(text + subscript, text + subscript) : new Call(text, name.ToLowerInvariant(), [.. arguments]);
    }

    private string Word()
    {
        int start = position;
        Skip(c => char.IsLetterOrDigit(c) || c is '_' or '.' || char.GetUnicodeCategory(c) is UnicodeCategory.NonSpacingMark or UnicodeCategory.SpacingCombiningMark);
        return source[start..position] + Subscript();
    }

    private string Subscript()
    {
        int start = position, close = position < source.Length && source[position] == '[' ? source.IndexOf(']', position) : -1;
        position = close < 0 ? position : close + 1;
        return source[start..position];
    }

    private Constant Number()
    {
        int start = position;
        Skip(c => char.IsAsciiDigit(c) || c == '.');
        if (source.AsSpan(position) is ['e' or 'E', >= '0' and <= '9', ..] or ['e' or 'E', '+' or '-', >= '0' and <= '9', ..])
        {
            position += 2;
            Skip(char.IsAsciiDigit);
        }

        string text = source[start..position];
        if (double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value) && double.IsFinite(value))
        {
            return new Constant(text, value);
        }

        position = start;
        throw Error("a number");
    }

    private void Skip(Func<char, bool> belongs)
    {
        while (position < source.Length && belongs(source[position]))
        {
            position++;
        }
    }
}
