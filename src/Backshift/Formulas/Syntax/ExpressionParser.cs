using System.Globalization;

namespace Backshift.Formulas;

/// <summary>
/// Reads arithmetic with functions, by recursive descent. Formulas and restrictions are both built from its pieces.
/// </summary>
/// <remarks>
/// <code>
/// head       = { name "=" comparison ";" }
/// comparison = sum [ ("&lt;" | "&lt;=" | "&gt;" | "&gt;=" | "==" | "!=") sum ]
/// sum        = product { ("+" | "-") product }
/// product    = signed { ("*" | "/") signed }
/// signed     = ("+" | "-") signed | joined [ "^" signed ]
/// joined     = primary { ":" primary }, among terms and coefficients; elsewhere a primary
///            | joined "~" joined, among coefficients
/// primary    = "(" comparison ")" | "`" text "`" | quoted level | number | ("pulse" | "step" | "ramp") "(" time ")"
///            | word [ "(" argument { "," argument } ")" [ subscript ] ]
/// argument   = comparison [ ":" sum ]
/// </code>
/// </remarks>
internal sealed partial class ExpressionParser
{
    private const char EndOfText = '\0';

    private readonly string source;
    private int position;
    private int depth;

    /// <summary>Whether the place is among terms and in no function, where a colon makes an interaction.</summary>
    private bool isAmongTerms;

    public ExpressionParser(string source)
    {
        Limits.Check("The length of the formula", source.Length, 0, Limits.FormulaLength);
        this.source = source;
    }

    /// <summary>Whether the text is about coefficients, in whose names a colon may stand anywhere.</summary>
    public bool ReadsCoefficients { get; init; }

    /// <summary>Passes over <paramref name="symbol"/> if it comes next.</summary>
    public bool Take(char symbol)
    {
        if (Peek() != symbol)
        {
            return false;
        }

        position++;
        return true;
    }

    public void RequireEnd()
    {
        if (!IsAtEnd())
        {
            throw Error("an operator or the end (put a name with spaces or signs in back quotes)");
        }
    }

    public Expression Sum() => Chain('+', '-', Product);

    /// <summary>A sum, or two that are compared.</summary>
    public Expression Comparison()
    {
        Expression left = Sum();
        return TakeComparison() is { } symbol ? Call.Infix(left, symbol, Sum()) : left;
    }

    /// <summary>What stands between two signs of a right side, for <see cref="TermAlgebra"/> to expand.</summary>
    public Expression Term()
    {
        isAmongTerms = true;
        Expression term = Product();
        isAmongTerms = false;
        if (TakeComparison() is not null)
        {
            throw new InputException($"Cannot read {Wording.Quote(source)}: write a comparison inside I(), as I(x>5).");
        }

        return term;
    }

    /// <summary>The error for text that is not what the grammar expects at the present place.</summary>
    public InputException Error(string expected)
    {
        string place = IsAtEnd() ? "at the end" : $"at {Wording.Quote(source[position..])}";
        return new InputException($"Cannot read {Wording.Quote(source)}: expected {expected} {place}.");
    }

    private static bool IsWordCharacter(char character) =>
        char.IsLetterOrDigit(character) || character is '_' or '.' || IsAccent(character);

    private static bool IsAccent(char character) =>
        char.GetUnicodeCategory(character) is UnicodeCategory.NonSpacingMark or UnicodeCategory.SpacingCombiningMark;

    private static bool IsDigitOrPoint(char character) => char.IsAsciiDigit(character) || character == '.';

    private static bool StartsWithExponent(ReadOnlySpan<char> text) =>
        text is ['e' or 'E', >= '0' and <= '9', ..] or ['e' or 'E', '+' or '-', >= '0' and <= '9', ..];

    private Expression Product() => Chain('*', '/', Signed);

    /// <summary>Passes over a sign that compares, if one comes next.</summary>
    private string? TakeComparison()
    {
        if (Peek() is not ('<' or '>' or '=' or '!'))
        {
            return null;
        }

        string? symbol = Array.Find(Symbols.Comparisons, sign => source.AsSpan(position).StartsWith(sign));
        position += symbol?.Length ?? 0;
        return symbol;
    }

    /// <summary>Operands joined from the left by either of two operators.</summary>
    private Expression Chain(char oneSymbol, char otherSymbol, Func<Expression> readOperand)
    {
        int depthAtEntry = depth;
        Expression chain = readOperand();
        for (char symbol = Peek(); symbol == oneSymbol || symbol == otherSymbol; symbol = Peek())
        {
            position++;

            // Each link deepens the tree that evaluation recurses over, so it counts as nesting.
            Deepen();
            chain = Call.Infix(chain, symbol.ToString(), readOperand());
        }

        depth = depthAtEntry;
        return chain;
    }

    private Expression Signed()
    {
        Deepen();
        Expression signed;
        if (Take('-'))
        {
            Expression operand = Signed();
            signed = new Call("-" + operand.Text, Symbols.Negation, [operand]);
        }
        else if (Take('+'))
        {
            signed = Signed();
        }
        else
        {
            signed = Power();
        }

        depth--;
        return signed;
    }

    private Expression Power()
    {
        Expression primary = isAmongTerms || ReadsCoefficients ? Chain(':', ':', Primary) : Primary();
        if (ReadsCoefficients && Take('~'))
        {
            // A coefficient of one of several equations: a~lag(b,1).
            string name = $"{primary.Text}~{Chain(':', ':', Primary).Text}";
            primary = new Name(name, name);
        }

        return Take('^') ? Call.Infix(primary, Symbols.Power, Signed()) : primary;
    }

    private Expression Primary()
    {
        if (Take('('))
        {
            return Bracketed();
        }

        if (Take('`'))
        {
            return Named.Resolve(QuotedName());
        }

        if (Peek() is '"' or '\'')
        {
            return QuotedLevel();
        }

        if (IsDigitOrPoint(Peek()))
        {
            return Number();
        }

        string word = Word();
        return Take('(') ? FunctionCall(word) : Named.Resolve(new Name(word, word));
    }

    private Call Bracketed()
    {
        Expression inner = Comparison();
        if (!Take(')'))
        {
            throw Error("')'");
        }

        return new Call($"({inner.Text})", Symbols.Brackets, [inner]);
    }

    private Name QuotedName()
    {
        int close = source.IndexOf('`', position);
        if (close <= position)
        {
            throw Error("a name and a closing back quote");
        }

        string name = source[position..close];
        position = close + 1;
        string subscript = ReadsCoefficients ? Subscript() : "";
        return new Name($"`{name}`{subscript}", name + subscript);
    }

    private TextLiteral QuotedLevel()
    {
        int close = source.IndexOf(source[position], position + 1);
        if (close < 0)
        {
            throw Error("a level and a closing quote");
        }

        string text = source[position..(close + 1)];
        position = close + 1;
        return new TextLiteral(text, text[1..^1]);
    }

    private Expression FunctionCall(string function)
    {
        bool takesTime = Vocabulary.FindFunction(function.ToLowerInvariant()) is InterventionTerm;
        bool wasAmongTerms = isAmongTerms;
        isAmongTerms = false;
        List<Expression> arguments = [takesTime ? Time(function) : Argument()];
        while (Take(','))
        {
            arguments.Add(Argument());
        }

        isAmongTerms = wasAmongTerms;
        if (!Take(')'))
        {
            throw Error(Peek() == '=' ? "'==', which compares," : "',' or ')'");
        }

        string text = Call.Spell(function, arguments);
        string subscript = Subscript();
        if (subscript.Length > 0)
        {
            // A subscript names one coefficient of a term that has several: pdl(x,8,2)[0].
            return new Name(text + subscript, text + subscript);
        }

        return new Call(text, function.ToLowerInvariant(), [.. arguments]);
    }

    private Expression Argument()
    {
        Expression argument = Comparison();
        return Take(':') ? Call.Infix(argument, Symbols.Range, Sum()) : argument;
    }

    /// <summary>All up to the closing bracket, since the signs and spaces in a time are no arithmetic.</summary>
    private TimeLiteral Time(string function)
    {
        int start = position;
        SkipWhile(character => character is not ('(' or ')' or ','));
        string[] words = source[start..position].Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries);
        if (words.Length == 0 || Peek() != ')')
        {
            position = start;
            throw Error($"one time and ')', as in {function}(1983-02),");
        }

        return new TimeLiteral(string.Join(' ', words));
    }

    private string Word()
    {
        char initial = Peek();
        if (!char.IsLetter(initial) && initial != '_')
        {
            throw Error("a name, a number or '('");
        }

        int start = position;
        SkipWhile(IsWordCharacter);
        return source[start..position] + Subscript();
    }

    /// <summary>The square brackets that follow at once, with what they hold; empty where there are none.</summary>
    private string Subscript()
    {
        bool opens = position < source.Length && source[position] == '[';
        int close = opens ? source.IndexOf(']', position) : -1;
        if (close < 0)
        {
            return "";
        }

        int start = position;
        position = close + 1;
        return source[start..position];
    }

    private Constant Number()
    {
        int start = position;
        SkipWhile(IsDigitOrPoint);
        if (StartsWithExponent(source.AsSpan(position)))
        {
            // The letter, and the sign or first digit after it.
            position += 2;
            SkipWhile(char.IsAsciiDigit);
        }

        string text = source[start..position];
        bool isNumber = double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value);
        if (!isNumber || !double.IsFinite(value))
        {
            position = start;
            throw Error("a number");
        }

        return new Constant(text, value);
    }

    private void Deepen()
    {
        depth++;
        Limits.Check("The nesting of the formula", depth, 0, Limits.FormulaDepth);
    }

    /// <summary>Passes over any spaces, and gives the character after them without taking it.</summary>
    private char Peek() => IsAtEnd() ? EndOfText : source[position];

    /// <summary>Passes over any spaces, and says whether the text ends with them.</summary>
    private bool IsAtEnd()
    {
        while (position < source.Length && char.IsWhiteSpace(source[position]))
        {
            position++;
        }

        return position >= source.Length;
    }

    private void SkipWhile(Func<char, bool> belongs)
    {
        while (position < source.Length && belongs(source[position]))
        {
            position++;
        }
    }
}
