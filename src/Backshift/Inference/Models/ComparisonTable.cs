using System.Globalization;
using Backshift.Presentation;

namespace Backshift.Inference;

/// <summary>A fit under the label of its column in a comparison.</summary>
internal sealed record LabelledFit(string Label, Fit Fit);

/// <summary>The table of a <see cref="Comparison"/> that people read: one column for each fit.</summary>
/// <param name="fits">The columns.</param>
/// <param name="digits">The least significant digits of an estimate or standard error.</param>
/// <param name="hasStars">Whether significant estimates are starred.</param>
internal sealed class ComparisonTable(LabelledFit[] fits, int digits, bool hasStars)
{
    private const int CriterionDecimals = 2;

    /// <summary>A number with more zeros than this after its point takes an exponent.</summary>
    private const int MostLeadingZeros = 5;

    /// <summary>A number of this size takes an exponent too.</summary>
    private const double LeastWithExponent = 1e12;

    public TableSection ToSection()
    {
        Row rule = Across("", _ => default);
        Row[] rows =
        [
            Across("response", fit => fit.Formula.Response.Text),
            Across("method", fit => fit.Method),
            rule,
            .. CoefficientNames().SelectMany(EstimateRows),
            rule,
            .. StatisticRows().Where(row => row.Cells.Any(cell => cell.Value is not null)),
        ];

        // The first column's label is a space, since an empty one would hide it from people.
        TableColumn[] columns =
        [
            new("", " ", i => rows[i].Label),
            .. fits.Select((column, k) => new TableColumn("", column.Label, i => rows[i].Cells[k])),
        ];
        return new TableSection("", "", rows.Length, columns);
    }

    private static string WithDecimals(double value, int decimals) =>
        value.ToString("F" + Wording.Integer(decimals), CultureInfo.InvariantCulture);

    private static Cell Statistic(double? value, int decimals)
    {
        if (value is not { } number || !double.IsFinite(number))
        {
            return default;
        }

        return new Cell(new SpeltNumber(WithDecimals(number, decimals)));
    }

    private static Coefficient? Find(Fit fit, string name) =>
        fit.Coefficients.FirstOrDefault(other => other.Name == name)
        ?? fit.Coefficients.FirstOrDefault(other => other.Name.Equals(name, StringComparison.OrdinalIgnoreCase));

    private Row Across(string label, Func<Fit, Cell> cell) =>
        new(label, Array.ConvertAll(fits, column => cell(column.Fit)));

    private IEnumerable<string> CoefficientNames() =>
        fits.SelectMany(column => column.Fit.Coefficients)
            .Select(coefficient => coefficient.Name)
            .Distinct(StringComparer.OrdinalIgnoreCase);

    private Row[] StatisticRows() =>
        [
            Across("observations", fit => fit.ObservationCount),
            Across("R2", fit => Statistic(fit.ComparableRSquared, digits)),
            Across("log-likelihood", fit => Statistic(fit.LogLikelihood, CriterionDecimals)),
            Across("AIC", fit => Statistic(fit.Aic, CriterionDecimals)),
            Across("BIC", fit => Statistic(fit.Bic, CriterionDecimals)),
        ];

    /// <summary>A coefficient's row of estimates and its row of standard errors.</summary>
    private Row[] EstimateRows(string name) =>
        [Across(name, fit => Estimate(Find(fit, name))), Across("", fit => StandardError(Find(fit, name)))];

    private Cell Estimate(Coefficient? coefficient)
    {
        if (coefficient is null)
        {
            return default;
        }

        return new Cell(new SpeltNumber(Spell(coefficient.Estimate, coefficient) + Stars(coefficient)));
    }

    private Cell StandardError(Coefficient? coefficient)
    {
        if (coefficient is null)
        {
            return default;
        }

        if (double.IsNaN(coefficient.StandardError))
        {
            return coefficient.IsFixed ? "(fixed)" : "(none)";
        }

        return new Cell(new SpeltNumber($"({Spell(coefficient.StandardError, coefficient)})"));
    }

    /// <summary>
    /// An estimate or its standard error, with the decimals that the smaller of the two needs. An estimate that is tiny
    /// beside its error gets only one decimal more than that does.
    /// </summary>
    private string Spell(double value, Coefficient coefficient)
    {
        double size = Math.Abs(coefficient.Estimate);
        double error = coefficient.StandardError;
        double scale = error > 0 ? Math.Clamp(size, error / 10, error) : size;
        int decimals = scale > 0 ? Math.Max(0, digits - 1 - (int)Math.Floor(Math.Log10(scale))) : 0;
        bool needsExponent = decimals > digits + MostLeadingZeros || size >= LeastWithExponent;
        return needsExponent ? Wording.Number(value, digits + 1) : WithDecimals(value, decimals);
    }

    private string Stars(Coefficient coefficient)
    {
        if (!hasStars || coefficient.Caveat is not null)
        {
            return "";
        }

        return coefficient.PValue switch
        {
            < 0.01 => "***",
            < 0.05 => "**",
            < 0.1 => "*",
            _ => "",
        };
    }

    private sealed record Row(string Label, Cell[] Cells);
}
