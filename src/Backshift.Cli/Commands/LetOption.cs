using System.CommandLine;
using Backshift.Files;
using Backshift.Formulas;

namespace Backshift.Cli;

/// <summary><c>--let NAME=EXPR</c>, which puts a definition at the head of FORMULA.</summary>
internal sealed class LetOption()
    : RepeatableOption("--let", "NAME=EXPR", "Name an expression for FORMULA, restrictions and tables; repeatable")
{
    /// <summary>Refuses a name that a column has. The library sees only the columns that are loaded.</summary>
    public static void RefuseHiddenColumns(Formula? formula, DataFile file)
    {
        if (formula is not null && file.ColumnNames.FirstOrDefault(formula.Definitions.ContainsKey) is { } hidden)
        {
            throw new InputException($"The name '{hidden}' would hide the column of that name. Choose another.");
        }
    }

    /// <summary>The columns that an option's terms read, where they may use the names that a formula defines.</summary>
    public static IReadOnlyList<string> ColumnsOf(string terms, Formula formula)
    {
        // A formula needs a response, and trend is one that names no column.
        Formula own = Formula.Parse($"trend ~ {terms}");
        foreach ((string name, string expression) in formula.Definitions)
        {
            own = own.Let($"`{name}`", expression);
        }

        return own.ColumnNames;
    }

    /// <summary>The formula with the definitions, each of which must have a use.</summary>
    /// <param name="parsed">The command line.</param>
    /// <param name="formula">FORMULA, if it was given.</param>
    /// <param name="columnsOf">Gives the columns that the command would read with a formula.</param>
    public Formula? Apply(ParseResult parsed, Formula? formula, Func<Formula, IReadOnlyList<string>?> columnsOf)
    {
        if (formula is null)
        {
            parsed.Refuse("names an expression for FORMULA, and none was given", this);
            return null;
        }

        (string Name, string Expression)[] all = Array.ConvertAll(Read(parsed), Split);
        Formula With(IEnumerable<(string Name, string Expression)> some) =>
            some.Aggregate(formula, (defined, each) => defined.Let(each.Name, each.Expression));

        Formula whole = With(all);
        foreach ((string name, _) in all)
        {
            // A name that is used would, without its definition, be taken for a column.
            IReadOnlyList<string>? columns = columnsOf(With(all.Where(other => other.Name != name)));
            if (columns?.Contains(name.Trim('`'), StringComparer.OrdinalIgnoreCase) == false)
            {
                throw new InputException($"--let defines '{name}', which the formula does not use.");
            }
        }

        return whole;
    }

    private static (string Name, string Expression) Split(string text)
    {
        int afterQuotedName = text.TrimStart().StartsWith('`') ? text.IndexOf('`', text.IndexOf('`') + 1) + 1 : 0;
        int equalsSign = text.IndexOf('=', afterQuotedName);
        if (equalsSign <= 0)
        {
            throw new InputException($"--let takes NAME=EXPR, as in \"growth=diff(log(gdp))\", not '{text}'.");
        }

        return (text[..equalsSign].Trim(), text[(equalsSign + 1)..]);
    }
}
