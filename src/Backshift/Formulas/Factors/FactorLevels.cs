using Backshift.Data;
using Backshift.Numerics;
using Backshift.Persistence;

namespace Backshift.Formulas;

/// <summary>
/// The <see cref="Expression.Levels"/> that a formula's factors and comparisons of text learn from the sample.
/// </summary>
internal static class FactorLevels
{
    private const string Key = "factors";

    /// <summary>With more levels than this, and fewer than two rows to each, a column only labels the rows.</summary>
    private const int FewLevels = 20;

    /// <summary>A message lists at most this many levels.</summary>
    private const int MostListed = 10;

    /// <summary>The formula in which each comparison of text has the levels of a table's sample.</summary>
    public static Formula LearnComparisons(Formula formula, Table table) =>
        RewriteComparisons(formula, comparison =>
            comparison.LevelsIn(table, table.Find(formula.Response.MainColumn(table)))
        );

    /// <summary>Whether any part of a formula has learnt levels.</summary>
    public static bool AreIn(Formula formula) => Factors(formula).Any();

    /// <summary>Refuses a level that its factor has not learnt, in any of some rows.</summary>
    public static void RequireKnown(Formula formula, Table table, IEnumerable<int> rows)
    {
        foreach (Expression term in Factors(formula))
        {
            var cells = FactorCells.Of(FactorTerm.Source(term), new Evaluator(table));
            int[] places = cells.PlacesAmong(term.Levels!);
            foreach (int row in rows.Where(row => row < places.Length && places[row] == FactorCells.Unknown))
            {
                if (cells.LevelAt(row) is { Length: > 0 } level)
                {
                    throw NeverSeen(term, level, table.Where(row));
                }
            }
        }
    }

    /// <summary>Adds the formula's levels, if it has any, to a saved state.</summary>
    public static void Save(Formula formula, DocumentNode saved)
    {
        static DocumentNode SaveOne(Expression term) => new() { { "term", term.Text }, { "levels", term.Levels! } };

        if (AreIn(formula))
        {
            saved.Add(Key, Factors(formula).Select(SaveOne));
        }
    }

    public static Formula Load(Formula formula, DocumentNode saved)
    {
        if (!saved.Has(Key))
        {
            return formula;
        }

        DocumentNode[] factors = saved.Children(Key);
        string[]? LevelsOf(Expression term) =>
            Array.Find(factors, node => node.Text("term") == term.Text) is { } factor ? LoadLevels(factor) : null;

        Formula compared = RewriteComparisons(formula, comparison => LevelsOf(comparison.Call));

        // A name for a comparison is spelt as the comparison inside it, and is no factor.
        bool MayBeFactor(Expression part) => part is Name or Call { Definition: FactorTerm };
        return compared.RewriteParts(part => MayBeFactor(part) ? part with { Levels = LevelsOf(part) } : part);
    }

    /// <summary>The levels of a saved term or column, which are distinct and at least one.</summary>
    public static string[] LoadLevels(DocumentNode saved)
    {
        string[] levels = saved.Texts("levels");
        if (levels.Length == 0 || levels.Distinct().Count() < levels.Length)
        {
            throw DocumentNode.Damaged("levels");
        }

        return levels;
    }

    /// <summary>A column of numbers with a few texts among them is no factor by itself: they may be typos.</summary>
    public static bool IsFactor(Expression term, Table table) =>
        term is Call { Definition: FactorTerm }
        || (term is Name && FactorCells.TextColumn(term, table) is { Role: ColumnRole.Text });

    /// <summary>Puts NaN in the response wherever a factor is missing.</summary>
    public static void BlankRowsWithoutLevel(Expression term, Table table, double[] response)
    {
        FactorCells cells = CellsOf(term, table);
        int[] places = cells.PlacesAmong([.. cells.LevelsBeside(response)]);
        for (int row = 0; row < places.Length; row++)
        {
            if (places[row] == FactorCells.Unknown)
            {
                response[row] = double.NaN;
            }
        }
    }

    /// <summary>A factor's levels in the rows where the response is observed, the base first.</summary>
    /// <exception cref="InputException">There are too many.</exception>
    public static string[] Of(Expression term, Table table, double[] response)
    {
        List<string> levels = CellsOf(term, table).LevelsBeside(response);
        int rows = Vectors.CountObserved(response);
        if (levels.Count > Limits.Regressors || levels.Count > Math.Max(FewLevels, rows / 2))
        {
            throw new InputException(
                Invariant($"{Wording.Quote(term.Text)} has {levels.Count} levels in {rows} rows, too many to give ")
                    + Invariant($"each a coefficient: the limit is {Limits.Regressors}, with two rows to a level. ")
                    + "Leave it out, or group its values."
            );
        }

        // With no complete row there is no level, and the design is refused for its lack of observations.
        return levels.Count == 0 ? [LevelCodes.Empty] : FactorCells.InOrder(levels);
    }

    /// <summary>Some levels as a message lists them.</summary>
    public static string Listed(string[] levels)
    {
        string listed = string.Join(", ", levels.Take(MostListed).Select(Wording.Quote));
        return levels.Length > MostListed ? Invariant($"{listed} and {levels.Length - MostListed} more") : listed;
    }

    private static IEnumerable<Expression> Factors(Formula formula) =>
        Nodes(formula).Where(node => node.Levels is not null).DistinctBy(node => node.Text);

    private static IEnumerable<Expression> Nodes(Formula formula) =>
        formula.Expressions.SelectMany(expression => expression.Subexpressions);

    private static FactorCells CellsOf(Expression term, Table table) =>
        FactorCells.Of(FactorTerm.Source(term), new Evaluator(table, table.Sample));

    private static Formula RewriteComparisons(Formula formula, Func<TextComparison, string[]?> levelsOf)
    {
        Expression Rewritten(Expression expression)
        {
            if (TextComparison.Of(expression) is { } comparison)
            {
                return expression with { Levels = levelsOf(comparison) };
            }

            return expression is Call call
                ? call with
                {
                    Arguments = Array.ConvertAll(call.Arguments, Rewritten),
                }
                : expression;
        }

        return formula.Texts.Any() ? formula.Rewrite(Rewritten) : formula;
    }

    private static InputException NeverSeen(Expression term, string level, string where)
    {
        Expression subject = TextComparison.Of(term)?.Source ?? term;
        return new InputException(
            $"{Wording.Quote(subject.Text)} has the level {Wording.Quote(level)} at {where}, which the model has never "
                + $"seen, so its effect is unknown. The model knows {Listed(term.Levels!)}."
        );
    }
}
