using Backshift.Data;
using Backshift.Persistence;

namespace Backshift.Formulas;

/// <summary>
/// What a formula's terms learn from the sample, and keep for future values, appended rows and saved models: the levels
/// of factors and the knots of splines. Each term carries its own, so they follow it into any formula made of it.
/// </summary>
internal static class TermLearning
{
    /// <summary>
    /// The formula with what it learns from the complete rows of a table's sample. A level needs a row in which any
    /// <paramref name="weights"/> are positive. Knots take no heed of them, as in R.
    /// </summary>
    /// <exception cref="InputException">A name hides a column, or a term does not suit the data.</exception>
    public static Formula Learn(Formula formula, Table table, string? weights = null)
    {
        formula.Named.RequireNoColumn(table.Has);
        formula = FactorLevels.LearnComparisons(formula, table);
        bool Learns(Expression part) => FactorLevels.IsFactor(part, table) || SplineKnots.IsSpline(part);

        if (!formula.Parts.Any(part => part.Levels is not null || Learns(part)))
        {
            return formula;
        }

        double[] response = ResponseOfCompleteRows(formula, table);
        double[] weighted = weights is null ? response : BlankUnweighted(response, new(formula, weights), table);
        Expression Learnt(Expression part) =>
            part with
            {
                Levels = FactorLevels.IsFactor(part, table) ? FactorLevels.Of(part, table, weighted) : null,
                Knots = SplineKnots.IsSpline(part) ? SplineKnots.Of((Call)part, table, response) : null,
            };

        return formula.RewriteParts(Learnt);
    }

    /// <summary>Adds what the formula has learnt, if anything, to a saved state.</summary>
    public static void Save(Formula formula, DocumentNode saved)
    {
        FactorLevels.Save(formula, saved);
        SplineKnots.Save(formula, saved);
    }

    public static Formula Load(Formula formula, DocumentNode saved) =>
        SplineKnots.Load(FactorLevels.Load(formula, saved), saved);

    /// <summary>The response with NaN where a weight is zero or missing, unless that would leave no row.</summary>
    private static double[] BlankUnweighted(double[] response, SettingColumn weights, Table table)
    {
        // A weight that is negative stays, so that the fit meets it and refuses it.
        static double Kept(double value, double weight) => weight is 0 or double.NaN ? double.NaN : value;

        double[] kept = [.. response.Zip(weights.NumbersToFit(table), Kept)];
        return Array.TrueForAll(kept, double.IsNaN) ? response : kept;
    }

    /// <summary>The left side, with NaN in each row that is outside the sample or lacks any term.</summary>
    private static double[] ResponseOfCompleteRows(Formula formula, Table table)
    {
        // A spline has a value wherever its argument has one.
        static Expression Unlearnt(Expression part) =>
            SplineKnots.IsSpline(part)
                ? new Call(part.Text, Symbols.Brackets, [((Call)part).Arguments[0]])
                : part with
                {
                    Levels = null,
                };

        ILookup<bool, Expression> byKind = formula
            .Parts.DistinctBy(part => part.Canonical)
            .ToLookup(part => FactorLevels.IsFactor(part, table));
        var others = new TermList([.. byKind[false].Select(Unlearnt)], formula.Terms.Constant);
        Formula plain = formula.WithTerms(others).WithTermsAfterBar(TermList.Empty);
        double[] response = [.. Design.OnRows(plain, table, 0, table.RowCount, table.Sample).Response];
        foreach (Expression factor in byKind[true])
        {
            FactorLevels.BlankRowsWithoutLevel(factor, table, response);
        }

        return response;
    }
}
