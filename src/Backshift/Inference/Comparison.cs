using System.Globalization;

namespace Backshift.Inference;

/// <summary>Several fits side by side, as in a paper: each estimate over its standard error, and the fits' statistics below.</summary>
public sealed class Comparison : IDescribable
{
    private const int MostFits = 50;

    private readonly (string Label, Fit Fit)[] fits;

    /// <summary>Compares fits under the labels (1), (2) and so on.</summary>
    /// <exception cref="InputException">There are no fits, or more than 50.</exception>
    public Comparison(params IEnumerable<Fit> fits)
        : this(fits.Select((fit, i) => ($"({Wording.Integer(i + 1)})", fit)))
    {
    }

    /// <summary>Compares fits under labels of your own.</summary>
    /// <exception cref="InputException">There are no fits, there are more than 50, or a label is empty.</exception>
    public Comparison(params IEnumerable<(string Label, Fit Fit)> fits)
    {
        this.fits = [.. fits];
        Limits.Check("The number of fits", this.fits.Length, 1, MostFits);
        if (this.fits.Any(column => string.IsNullOrWhiteSpace(column.Label)))
        {
            throw new InputException("Each fit needs a label that is not empty.");
        }
    }

    /// <summary>The least significant digits of an estimate or standard error, from 1 to 15. The default is 3.</summary>
    public int Digits { get; init => field = Limits.Check("The number of digits", value, 1, 15); } = 3;

    /// <summary>Whether estimates are starred at 10%, 5% and 1%, as they are by default.</summary>
    public bool Stars { get; init; } = true;

    /// <inheritdoc/>
    public Description Describe()
    {
        Field[][] facts = Array.ConvertAll(fits, column => column.Fit.Describe().Sections.OfType<FieldSection>().Where(section => section.Key is "" or "statistics").SelectMany(section => section.Fields).ToArray());
        Cell Fact(int column, string key) => Array.Find(facts[column], field => field.Key == key)?.Value ?? default;
        (string Label, Cell[] Cells) Statistic(string label, string key, int decimals) =>
            (label, Across(column => Fact(column, key).Value is double value ? new Cell(new Figure(Fixed(value, decimals))) : Fact(column, key)));
        (string Label, Cell[] Cells)[] statistics = [Statistic("observations", "nobs", 0), Statistic("R2", "r2", Digits), Statistic("log-likelihood", "loglik", 2), Statistic("AIC", "aic", 2), Statistic("BIC", "bic", 2)];
        (string Label, Cell[] Cells)[] rows =
        [
            ("response", Across(column => fits[column].Fit.Formula.Response.Text)),
            ("method", Across(column => fits[column].Fit.Method)),
            ("", Across(_ => default)),
            .. fits.SelectMany(column => column.Fit.Coefficients).Select(coefficient => coefficient.Name).Distinct(StringComparer.OrdinalIgnoreCase).SelectMany(Estimates),
            ("", Across(_ => default)),
            .. statistics.Where(row => row.Cells.Any(cell => cell.Value is not null)),
        ];
        (string Label, Coefficient Value)[] all = [.. fits.SelectMany(column => column.Fit.Coefficients.Select(coefficient => (column.Label, coefficient)))];
        return new Description($"Comparison of {Wording.Count(fits.Length, "fit")}",
        [
            new TableSection("", "", rows.Length, [new("", " ", i => rows[i].Label), .. fits.Select((column, k) => new TableColumn("", column.Label, i => rows[i].Cells[k]))]),
            new NoteSection("notes", "", [.. Notes(column => Fact(column, "sample").ToString(), column => Fact(column, "covariance").ToString())]),
            new TableSection("coefficients", "", all.Length, [new("fit", "", i => all[i].Label), .. CoefficientTable.Section("", "", [.. all.Select(row => row.Value)]).Columns.Select(column => column with { Label = "" })]),
            new TableSection("fits", "", fits.Length,
                [new("fit", "", i => fits[i].Label), .. facts.SelectMany(fields => fields).Select(field => field.Key).Distinct().Select(key => new TableColumn(key, "", i => Fact(i, key)))]),
        ],
        fits.SelectMany(column => column.Fit.Warnings.Select(warning => warning with { Message = $"{column.Label}: {warning.Message}" })));
    }

    /// <summary>The table as text.</summary>
    public override string ToString() => Describe().ToString();

    private static string Fixed(double value, int decimals) => value.ToString("F" + Wording.Integer(decimals), CultureInfo.InvariantCulture);

    private Cell[] Across(Func<int, Cell> cell) => [.. Enumerable.Range(0, fits.Length).Select(cell)];

    /// <summary>A coefficient's row of estimates and its row of standard errors. Each pair has the decimals that the smaller of the two needs.</summary>
    private (string, Cell[])[] Estimates(string name)
    {
        Cell Show(int column, Func<Coefficient, Func<double, string>, Cell> cell)
        {
            CoefficientTable table = fits[column].Fit.Coefficients;
            if ((table.FirstOrDefault(other => other.Name == name) ?? table.FirstOrDefault(other => other.Name.Equals(name, StringComparison.OrdinalIgnoreCase))) is not { } coefficient)
            {
                return default;
            }

            double size = Math.Abs(coefficient.Estimate), error = coefficient.StandardError;
            double scale = error > 0 ? Math.Clamp(size, error / 10, error) : size;
            int decimals = scale > 0 ? Math.Max(0, Digits - 1 - (int)Math.Floor(Math.Log10(scale))) : 0;
            return cell(coefficient, value => decimals > Digits + 5 || size >= 1e12 ? Wording.Number(value, Digits + 1) : Fixed(value, decimals));
        }

        string Starred(Coefficient c) => !Stars || c.Caveat is not null ? "" : c.PValue < 0.01 ? "***" : c.PValue < 0.05 ? "**" : c.PValue < 0.1 ? "*" : "";
        return
        [
            (name, Across(column => Show(column, (c, spell) => new Cell(new Figure(spell(c.Estimate) + Starred(c)))))),
            ("", Across(column => Show(column, (c, spell) => double.IsNaN(c.StandardError) ? (c.Caveat == "fixed" ? "(fixed)" : "(none)") : new Cell(new Figure($"({spell(c.StandardError)})"))))),
        ];
    }

    private IEnumerable<string> Notes(Func<int, string> sample, Func<int, string> covariance)
    {
        yield return "Standard errors are in parentheses." + (Stars ? " * p < 0.10, ** p < 0.05, *** p < 0.01." : "");
        for (int i = 0; i < fits.Length; i++)
        {
            (string label, Fit fit) = fits[i];
            IEnumerable<string> doubts = fit.Coefficients.Where(c => c.Caveat is not (null or "fixed")).Select(c => $" {c.Name}: {c.Caveat}.");
            yield return $"{label}: {fit.ModelName}; {sample(i)}; standard errors: {covariance(i)}.{string.Concat(doubts)}";
        }

        if (fits.Where(column => column.Fit.LogLikelihood is not null).DistinctBy(column => (column.Fit.ObservationCount, column.Fit.Formula.Response.Canonical, column.Fit.Summary.Sample())).Count() > 1)
        {
            yield return "The fits differ in their response or sample, so their likelihoods and criteria cannot all be compared.";
        }
    }
}
