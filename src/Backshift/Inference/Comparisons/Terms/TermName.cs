using Backshift.Formulas;

namespace Backshift.Inference;

/// <summary>One of the parts that colons join in a coefficient's name, such as <c>city[yes]</c>.</summary>
/// <param name="Head">The text before any subscript.</param>
/// <param name="Subscript">The level or column in square brackets, in which letter case counts; empty for none.</param>
/// <param name="Expression">What the head says.</param>
internal sealed record TermPart(string Head, string Subscript, Expression Expression)
{
    /// <summary>The expression whose values the part is made of: the x of <c>factor(x)</c>.</summary>
    public Expression Source => SourceOf(Expression);

    public static Expression SourceOf(Expression term) =>
        term is Call { Definition: FactorTerm, Arguments: [Expression source] } ? source : term;

    /// <summary>The part's one column as an expression, given the form of its head.</summary>
    public Expression Column(Expression head) => Subscript == "" ? head : new Call(Head, Subscript, [SourceOf(head)]);
}

/// <summary>A coefficient's name, or a user's name for some coefficients, taken apart to be compared.</summary>
internal sealed class TermName
{
    private readonly TermKeys termKeys;

    /// <param name="text">The name.</param>
    /// <param name="termKeys">What makes the keys.</param>
    /// <param name="named">The definitions of the formula that the name is from, if they are to be spelt out.</param>
    public TermName(string text, TermKeys termKeys, NamedExpressions? named = null)
    {
        Text = text;
        this.termKeys = termKeys;
        Parts = [.. SplitAtColons(text).Select(part => ReadPart(part.Head, part.Subscript, named))];
        Key = termKeys.KeyOfProduct(Parts.Select(part => part.Column(part.Expression)));
        TermKey = termKeys.KeyOfProduct(Parts.Select(part => part.Source));
    }

    public string Text { get; }

    public TermPart[] Parts { get; }

    /// <summary>What all spellings of the column share.</summary>
    public string Key { get; }

    /// <summary>What all columns of the term share, whatever their subscripts.</summary>
    public string TermKey { get; }

    /// <summary>Whether it is one of the several columns of a factor or a like term.</summary>
    public bool HasSubscript => Parts.Any(part => part.Subscript != "");

    /// <summary>The series and the levels that the column is made of.</summary>
    public IEnumerable<string> Reads =>
        Parts.SelectMany(part => part.Expression.Names.Select(name => name.Canonical + LevelOf(part)));

    /// <summary>The keys of the columns of a range of lags or leads, such as lag(x,0:4); none for any other.</summary>
    public IEnumerable<string> KeysOfRange()
    {
        if (Parts is not [{ Expression: Call { Definition: ShiftFunction shift } call }])
        {
            return [];
        }

        if (call.Arguments is not [Expression series, Call { Function: Symbols.Range } range])
        {
            return [];
        }

        int first = range.Integer(0, least: -Limits.Lag, most: Limits.Lag);
        int last = range.Integer(1, least: first, most: Limits.Lag);
        return Enumerable.Range(first, last - first + 1).Select(k => termKeys.KeyOfProduct([shift.Of(series, k)]));
    }

    private static string LevelOf(TermPart part) =>
        part.Source is Call { Definition: MultiColumnTerm } ? "" : part.Subscript;

    /// <summary>The stretches between those colons that stand in no brackets or back quotes.</summary>
    private static List<(string Head, string Subscript)> SplitAtColons(string text)
    {
        List<(string, string)> parts = [];
        int start = 0;
        int depth = 0;
        bool isQuoted = false;
        for (int i = 0; i < text.Length; i++)
        {
            isQuoted ^= text[i] == '`';
            if (isQuoted)
            {
                continue;
            }

            depth += text[i] == '(' ? 1 : 0;
            depth -= text[i] == ')' ? 1 : 0;
            if (depth == 0 && text[i] is ':' or '[')
            {
                int end = text[i] == ':' ? i : EndOfSubscript(text, i);
                parts.Add((text[start..i], text[i..end]));
                start = end + 1;
                i = end;
            }
        }

        if (start <= text.Length)
        {
            parts.Add((text[start..], ""));
        }

        return parts;
    }

    /// <summary>A level may hold any signs, so only a bracket before a colon or at the end closes it.</summary>
    private static int EndOfSubscript(string text, int start)
    {
        int close = text.IndexOf("]:", start, StringComparison.Ordinal);
        return close < 0 ? text.Length : close + 1;
    }

    private static TermPart ReadPart(string head, string subscript, NamedExpressions? named)
    {
        // The dummies of the seasons are a factor's in all but their names.
        string keyword = head.TrimEnd("0123456789".ToCharArray());
        if (subscript == "" && keyword != head && Vocabulary.FindKeyword(keyword) is SeasonTerm)
        {
            return new TermPart(keyword, LevelIndicator.Subscript(head[keyword.Length..]), new Name(keyword, keyword));
        }

        return new TermPart(head, subscript, Parse(head, named ?? NamedExpressions.None));
    }

    /// <summary>Text that is no expression is taken for the name of a column.</summary>
    private static Expression Parse(string text, NamedExpressions named)
    {
        try
        {
            var parser = new ExpressionParser(text) { Named = named };
            Expression expression = parser.Comparison();
            parser.RequireEnd();
            return expression;
        }
        catch (InputException)
        {
            return new Name(text, text.Trim());
        }
    }
}
