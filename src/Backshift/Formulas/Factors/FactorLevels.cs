using Backshift.Data;
using Backshift.Numerics;
using Backshift.Persistence;

namespace Backshift.Formulas;

/// <summary>
/// What a formula's factors learn from the sample, and keep for future values, appended rows and saved models. Each
/// term carries its own <see cref="Expression.Levels"/>, so they follow it into any formula that is made of it.
/// </summary>
internal static class FactorLevels
{
    private const string Key = "factors";

    /// <summary>With more levels than this, and fewer than two rows to each, a column only labels the rows.</summary>
    private const int FewLevels = 20;

    /// <summary>A message lists at most this many levels.</summary>
    private const int MostListed = 10;

    /// <summary>The formula in which each factor has the levels of the complete rows of a table's sample.</summary>
    /// <exception cref="InputException">A factor has too many levels.</exception>
    public static Formula Learn(Formula formula, Table table)
    {
        Expression[] terms = [.. formula.Expressions.Skip(1)];
        if (!Array.Exists(terms, term => term.Levels is not null || IsFactor(term, table)))
        {
            return formula;
        }

        double[] response = ResponseOfCompleteRows(formula, table);
        Expression Learnt(Expression term) =>
            term with
            {
                Levels = IsFactor(term, table) ? LevelsOf(term, table, response) : null,
            };

        return formula.RewriteTerms(Learnt);
    }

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

        if (Factors(formula).Any())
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
        Expression Loaded(Expression term)
        {
            DocumentNode? factor = Array.Find(factors, node => node.Text("term") == term.Text);
            return factor is null ? term : term with { Levels = LoadLevels(factor) };
        }

        return formula.RewriteTerms(Loaded);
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

    private static IEnumerable<Expression> Factors(Formula formula) =>
        formula.Expressions.Where(term => term.Levels is not null);

    /// <summary>A column of numbers with a few texts among them is no factor by itself: they may be typos.</summary>
    private static bool IsFactor(Expression term, Table table) =>
        term is Call { Definition: FactorTerm }
        || (term is Name && FactorCells.TextColumn(term, table) is { Role: ColumnRole.Text });

    /// <summary>The left side, with NaN in each row that is outside the sample or lacks any term.</summary>
    private static double[] ResponseOfCompleteRows(Formula formula, Table table)
    {
        TermList? WithoutFactors(TermList? terms) =>
            terms is null ? null : new(Array.FindAll(terms.Items, term => !IsFactor(term, table)), terms.Constant);

        Formula plain = formula.RewriteTerms(term => term with { Levels = null });
        Formula others = plain.WithTerms(WithoutFactors(plain.Terms)!);
        if (WithoutFactors(plain.Instruments) is { } instruments)
        {
            others = others.WithTermsAfterBar(instruments);
        }

        double[] response = [.. Design.OnRows(others, table, 0, table.RowCount, table.Sample).Response];
        foreach (Expression term in formula.Expressions.Skip(1).Where(term => IsFactor(term, table)))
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

        return response;
    }

    private static FactorCells CellsOf(Expression term, Table table) =>
        FactorCells.Of(FactorTerm.Source(term), new Evaluator(table, table.Sample));

    private static string[] LevelsOf(Expression term, Table table, double[] response)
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

    private static InputException NeverSeen(Expression term, string level, string where)
    {
        string[] known = term.Levels!;
        string listed = string.Join(", ", known.Take(MostListed).Select(Wording.Quote));
        string more = known.Length > MostListed ? Invariant($" and {known.Length - MostListed} more") : "";
        return new InputException(
            $"{Wording.Quote(term.Text)} has the level {Wording.Quote(level)} at {where}, which the model has never "
                + $"seen, so its effect is unknown. The model knows {listed}{more}."
        );
    }
}
