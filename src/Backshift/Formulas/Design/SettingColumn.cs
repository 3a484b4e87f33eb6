using Backshift.Data;

namespace Backshift.Formulas;

/// <summary>
/// What a setting such as the weights or the clusters names: a column of the table, or an expression that the formula
/// defines under that name.
/// </summary>
internal sealed class SettingColumn(Formula formula, string name)
{
    private readonly bool isDefined = formula.Definitions.ContainsKey(name);

    /// <summary>What the name stands for. A column stands for itself.</summary>
    public Expression Meaning =>
        field ??= isDefined ? formula.Named.Resolve(new Name(name, name)) : new Name($"`{name}`", name);

    /// <summary>The name as the table spells it, if it is a column's.</summary>
    public string NameIn(Table table) => isDefined ? name : table.Find(name).Name;

    /// <summary>The number in each row. An expression that has none there is missing.</summary>
    public double[] Numbers(Table table) => isDefined ? new Evaluator(table).Evaluate(Meaning) : table.Numbers(name);

    /// <summary>The same for a fit, in whose sample an expression must have a value wherever its columns do.</summary>
    public double[] NumbersToFit(Table table) => isDefined ? EvaluateToFit(Meaning, table) : table.Numbers(name);

    /// <summary>The values for a fit that only tells them apart, so that they may be text or a factor's.</summary>
    public Column Labels(Table table)
    {
        if (!isDefined)
        {
            return table.Find(name);
        }

        Expression source = Meaning is Call { Definition: FactorTerm } ? FactorTerm.Source(Meaning) : Meaning;
        return FactorCells.TextColumn(source, table) ?? new Column(name, EvaluateToFit(source, table));
    }

    private double[] EvaluateToFit(Expression expression, Table table)
    {
        if (RowProducts.Bind([expression], table)[0].Names.Any(used => used.Product is not null))
        {
            throw new InputException(
                $"{Wording.Quote(name)} multiplies columns that have been aggregated. Make it a column of the data."
            );
        }

        // Learning the levels refuses one that is misspelt.
        _ = FactorLevels.LearnComparisons(formula.WithTerms(new TermList([expression], Constant: null)), table);
        return new Evaluator(table, table.Sample).Evaluate(expression);
    }
}
