using Backshift.Data;

namespace Backshift.Formulas;

/// <summary>What an <see cref="InteractionTerm"/> must meet when a model is fitted.</summary>
internal static class InteractionChecks
{
    /// <summary>Refuses by name a combination of levels, or a product, that the sample never shows.</summary>
    public static void Require(Design design)
    {
        if (!design.Formula.Parts.Any())
        {
            return;
        }

        Expression[] interactions = [.. design.Formula.Expressions.Where(term => term.Parts.Length > 1)];
        if (interactions.Length == 0)
        {
            return;
        }

        int[] complete = RowIndex.Observed(design.Response).Periods;
        foreach (Expression interaction in interactions)
        {
            RequireEveryCell(interaction, design, complete);
        }

        foreach (Regressor column in design.Regressors.Concat(design.Instruments))
        {
            if (column.ProductOf.Length > 0 && Array.TrueForAll(complete, row => column.Values[row] == 0))
            {
                throw new InputException(
                    $"The interaction {Wording.Quote(column.Name)} is 0 at every observation of the sample, since its "
                        + "parts never occur together. Its effect cannot be estimated, so leave it out."
                );
            }
        }
    }

    /// <summary>
    /// Refuses an interaction among some of a design's terms if the design's other terms have changed its dummies.
    /// </summary>
    /// <param name="design">A design that holds the terms of two equations.</param>
    /// <param name="own">The terms of one of them.</param>
    /// <param name="equation">What that one describes.</param>
    public static void RequireOwnCoding(Design design, TermList own, string equation)
    {
        TermList all = design.Formula.Terms;
        Expression Learnt(Expression term) => all.Items.First(other => other.Canonical == term.Canonical);

        if (!Array.Exists(own.Items, term => term.Parts.Length > 1))
        {
            return;
        }

        TermList alone = own with { Items = Array.ConvertAll(own.Items, Learnt) };
        foreach (Expression term in alone.Items.Where(term => term.Parts.Length > 1))
        {
            if (!InteractionCoding.Of(term, alone, design.Table).Matches(InteractionCoding.Of(term, all, design.Table)))
            {
                throw new InputException(
                    $"The interaction {Wording.Quote(term.Text)} in the {equation} lacks a main effect that the other "
                        + "equation has, and the two share their dummies. Write it with * in place of the colon."
                );
            }
        }
    }

    private static void RequireEveryCell(Expression interaction, Design design, int[] complete)
    {
        IEnumerable<Expression> parts = interaction.Parts.Where(p => InteractionCoding.IsCategorical(p, design.Table));
        Category[] categories = [.. parts.Select(part => CategoryOf(part, design.Table))];
        if (categories.Length < 2)
        {
            return;
        }

        // A cell's number has the places of its levels as digits.
        long CellOf(int row) =>
            categories.Aggregate(0L, (cell, each) => (cell * each.Levels.Length) + each.Places[design.FirstRow + row]);

        HashSet<long> filled = [.. complete.Select(CellOf)];
        long empty = 0;
        while (filled.Contains(empty))
        {
            empty++;
        }

        if (empty < categories.Aggregate(1.0, (cells, each) => cells * each.Levels.Length))
        {
            throw new InputException(
                $"The interaction {Wording.Quote(interaction.Text)} has an empty cell: there is no observation where "
                    + $"{Wording.List(InWords(empty, categories))}. Merge some levels, or leave the interaction out."
            );
        }
    }

    private static string[] InWords(long cell, Category[] categories)
    {
        var words = new string[categories.Length];
        for (int j = categories.Length - 1; j >= 0; j--)
        {
            string[] levels = categories[j].Levels;
            words[j] = $"{Wording.Quote(categories[j].Name)} is {Wording.Quote(levels[cell % levels.Length])}";
            cell /= levels.Length;
        }

        return words;
    }

    private static Category CategoryOf(Expression part, Table table)
    {
        if (part.Levels is { } levels)
        {
            var cells = FactorCells.Of(FactorTerm.Source(part), new Evaluator(table));
            return new Category(part.Text, levels, cells.PlacesAmong(levels));
        }

        int period = table.Time.Period;
        int SeasonOf(int row) => table.Time.SeasonAt(table.PeriodOf(row), period);
        string[] seasons = [.. Enumerable.Range(1, period).Select(season => Wording.Integer(season))];
        return new Category(part.Text, seasons, [.. Enumerable.Range(0, table.RowCount).Select(SeasonOf)]);
    }

    /// <summary>A factor or the seasons, with the place of each row of the table among its levels.</summary>
    private sealed record Category(string Name, string[] Levels, int[] Places);
}
