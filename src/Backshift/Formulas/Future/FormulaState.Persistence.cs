using Backshift.Data;
using Backshift.Persistence;

namespace Backshift.Formulas;

// The state's part of a saved model.
internal sealed partial class FormulaState
{
    /// <summary>The key under which a response column is saved whose name cannot be written in a formula.</summary>
    private const string OnlyColumnKey = "column";

    /// <summary>The key of the terms that a search for outliers has given such a response.</summary>
    private const string TermsKey = "terms";

    /// <summary>The key of the columns whose products are taken on single rows.</summary>
    private const string RowFactorsKey = "row_factors";

    private const string AllowanceKey = "edge_allowance";

    private const string WeightsKey = "weights";

    public static FormulaState Load(DocumentNode saved)
    {
        TimeIndex time = SavedCalendar.Load(saved.Child("time"));
        Column[] columns = Array.ConvertAll(saved.Children("columns"), column => LoadColumn(column, time.Length));
        Formula formula = TermLearning.Load(TimeAnchors.Load(LoadFormula(saved), saved), saved);
        var table = new Table(time, columns, units: null);
        ForecastWeights? weights = saved.Has(WeightsKey) ? ForecastWeights.Load(saved.Child(WeightsKey)) : null;
        IEnumerable<Name> weightNames = weights is null ? [] : new SettingColumn(formula, weights.Column).Meaning.Names;
        if (
            !formula.Variables.All(table.Has) || weightNames.Any(name => name.Keyword is null && !table.Has(name.Value))
        )
        {
            throw DocumentNode.Damaged("columns");
        }

        int pastRows = saved.Integer("past", 1, time.Length);
        return new FormulaState(formula, table, pastRows, sampleEnd: time.Length)
        {
            Allowance = saved.Has(AllowanceKey) ? SavedAllowance.Load(saved.Child(AllowanceKey)) : null,
            Weights = weights,
            SystemLags = saved.Has(SystemLagsKey) ? saved.Integer(SystemLagsKey, 1, Limits.Order) : 0,
        };
    }

    public DocumentNode Save()
    {
        FormulaState tail = Trimmed();
        var saved = new DocumentNode();
        if (Formula.Response is Name only && only.Value.Contains('`'))
        {
            saved.Add(OnlyColumnKey, only.Value);
            if (Formula.Terms.Items.Length > 0)
            {
                saved.Add(TermsKey, Formula.Terms.ToString());
            }
        }
        else
        {
            saved.Add("formula", Formula.ToString());
        }

        saved.Add("time", tail.table.Time.Save());
        saved.Add("past", tail.pastRows);
        saved.Add("columns", tail.table.Columns.Select(SaveColumn));
        TimeAnchors.Save(Formula, saved);
        TermLearning.Save(Formula, saved);
        string[] factors = RowProducts.Factors(Formula);
        if (factors.Length > 0)
        {
            saved.Add(RowFactorsKey, factors);
        }

        if (Allowance is { } allowance)
        {
            saved.Add(AllowanceKey, allowance.Save());
        }

        if (Weights is not null)
        {
            saved.Add(WeightsKey, Weights.Save());
        }

        if (SystemLags > 0)
        {
            saved.Add(SystemLagsKey, SystemLags);
        }

        return saved;
    }

    private static Formula LoadFormula(DocumentNode saved)
    {
        Formula formula = saved.Has(OnlyColumnKey)
            ? Formula.OfColumn(saved.Text(OnlyColumnKey))
            : Formula.Parse(saved.Text("formula"));
        if (saved.Has(TermsKey))
        {
            formula = formula.WithTerms(TermList.Parse(saved.Text(TermsKey)));
        }

        return saved.Has(RowFactorsKey) ? RowProducts.Bind(formula, saved.Texts(RowFactorsKey).Contains) : formula;
    }

    private static Column LoadColumn(DocumentNode saved, int length)
    {
        var column = new Column(saved.Text("name"), saved.Numbers("values", length, missing: true));
        if (!saved.Has("levels"))
        {
            return column;
        }

        string[] levels = FactorLevels.LoadLevels(saved);
        bool IsCode(double value) =>
            double.IsNaN(value) || (double.IsInteger(value) && value >= 0 && value < levels.Length);

        if (!Array.TrueForAll(column.Values, IsCode))
        {
            throw DocumentNode.Damaged("values");
        }

        return column with
        {
            Role = ColumnRole.Text,
            Levels = levels,
        };
    }

    private static DocumentNode SaveColumn(Column column)
    {
        var saved = new DocumentNode { { "name", column.Name }, { "values", column.Values } };
        if (column.Levels is { } levels)
        {
            saved.Add("levels", levels);
        }

        return saved;
    }
}
