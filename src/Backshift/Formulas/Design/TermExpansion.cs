using Backshift.Data;
using Backshift.Numerics;

namespace Backshift.Formulas;

/// <summary>
/// Turns a list of terms into the columns that they stand for, on every row of a table. Each term expands itself, and
/// makes its columns with the methods here.
/// </summary>
internal sealed class TermExpansion
{
    private readonly Table table;
    private readonly Evaluator evaluator;
    private readonly TermList terms;

    private TermExpansion(Evaluator evaluator, TermList terms)
    {
        table = evaluator.Table;
        this.evaluator = evaluator;
        this.terms = terms;
    }

    public TimeIndex Time => table.Time;

    public Evaluator Evaluator => evaluator;

    public TermList Terms => terms;

    /// <summary>Whether the terms stand beside a constant, so that a full set of dummies must leave one out.</summary>
    public bool HasConstant => terms.Constant != false;

    /// <summary>The columns of a formula's right side.</summary>
    public static Regressor[] Regressors(Formula formula, Evaluator evaluator) =>
        Expand(formula.Terms, formula.Response, evaluator);

    /// <summary>The columns of the terms after a formula's bar.</summary>
    public static Regressor[] Instruments(Formula formula, Evaluator evaluator) =>
        Expand(formula.Instruments ?? TermList.Empty, formula.Response, evaluator);

    /// <summary>The columns of a term by itself, with a dummy for every level or season.</summary>
    public static IEnumerable<Regressor> AllColumns(Expression term, Evaluator evaluator) =>
        new TermExpansion(evaluator, new TermList([term], Constant: false)).Expand(term);

    /// <summary>The columns of one term.</summary>
    public IEnumerable<Regressor> Expand(Expression term) =>
        term switch
        {
            Call call => call.Definition.Expand(call, this),
            Name name when name.KeywordIn(table) is { } keyword => keyword.Expand(name, this),
            { Levels: not null } => FactorTerm.Dummies(term, this),
            _ => [SingleColumn(term)],
        };

    /// <summary>
    /// Whether a factor keeps all its dummies, as the first one does where neither a constant nor the seasons span one.
    /// </summary>
    public bool StandsForConstant(Expression factor)
    {
        bool hasSeason = Array.Exists(terms.Items, term => term is Name name && name.KeywordIn(table) is SeasonTerm);
        return !HasConstant && !hasSeason && factor == Array.Find(terms.Items, term => term.Levels is not null);
    }

    /// <summary>The column that holds a term's own values.</summary>
    public Regressor SingleColumn(Expression term)
    {
        double[] values = evaluator.Evaluate(term);
        bool readsNoColumn = term.Names.All(name => name.KeywordIn(table) is not null);
        return new Regressor(term.Text, values, term) { IsDeterministic = readsNoColumn };
    }

    /// <summary>A column that is a function of the period alone.</summary>
    public Regressor DeterministicColumn(string name, Expression term, Func<int, double> valueInPeriod) =>
        new(name, evaluator.ByPeriod(valueInPeriod), term) { IsDeterministic = true };

    /// <summary>The column that holds a term's first argument at one lag.</summary>
    public Regressor SingleLag(string name, Call term, int lag) => WeightedLags(name, term, lag, weights: [1]);

    /// <summary>The sum over j of weights[j] times a term's first argument at lag firstLag + j.</summary>
    public Regressor WeightedLags(string name, Call term, int firstLag, double[] weights)
    {
        Expression argument = term.Arguments[0];
        var values = new double[table.RowCount];
        for (int j = 0; j < weights.Length; j++)
        {
            Vectors.AddScaled(values, evaluator.Lagged(argument, firstLag + j), weights[j]);
        }

        return new Regressor(name, values, term)
        {
            Argument = argument,
            FirstLag = firstLag,
            Weights = weights,
        };
    }

    /// <summary>The columns of some terms, each with its lag form and marked with how it holds the response.</summary>
    private static Regressor[] Expand(TermList terms, Expression response, Evaluator evaluator)
    {
        if (terms.Items.Length == 0)
        {
            return [];
        }

        // Only an expression that can be evaluated has a form, and a loaded formula has not been evaluated yet.
        Table table = evaluator.Table;
        new Evaluator(table).Evaluate(response);
        var reader = new LagFormReader(table);
        LagForm leftSide = reader.Read(response);

        var expansion = new TermExpansion(evaluator, terms);
        List<Regressor> columns = [];
        foreach (Regressor expanded in terms.Items.SelectMany(expansion.Expand))
        {
            Limits.Check("The number of regressors", columns.Count + 1, 0, Limits.Regressors);
            Regressor column = WithForms(expanded, reader);
            RequireOtherThanResponse(column, leftSide);
            columns.Add(column);
        }

        return ResponseLevel.Mark(columns, response, response.MainColumn(table), reader);
    }

    private static Regressor WithForms(Regressor column, LagFormReader reader)
    {
        if (column.IsDeterministic)
        {
            return column;
        }

        return column with
        {
            ArgumentForm = reader.Read(column.Argument),
            UnlaggedForm = reader.Read(column.Argument.Unlagged),
        };
    }

    private static void RequireOtherThanResponse(Regressor column, LagForm leftSide)
    {
        if (!column.IsDeterministic && column.FirstLag == 0 && column.ArgumentForm.Key == leftSide.Key)
        {
            throw new InputException(
                $"The term {Wording.Quote(column.Name)} holds the response itself, so it is collinear with it. "
                    + "Leave it out, or start its lags at 1."
            );
        }
    }
}
