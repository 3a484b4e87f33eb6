using System.Runtime.CompilerServices;
using Backshift.Presentation;

namespace Backshift.Inference;

/// <summary>
/// Several fits side by side, as in a paper: each estimate over its standard error, and the fits' statistics below.
/// </summary>
[JsonConverter(typeof(BackshiftJsonConverter<Comparison>))]
public sealed class Comparison : IDescribable
{
    private const int MostFits = 50;
    private const int MostDigits = 15;

    private readonly LabelledFit[] fits;

    /// <summary>Compares fits under the labels (1), (2) and so on.</summary>
    /// <exception cref="InputException">There are no fits, or more than 50.</exception>
    public Comparison(params IEnumerable<Fit> fits)
        : this(Guard.NoNulls(fits).Select((fit, i) => ($"({Wording.Integer(i + 1)})", fit))) { }

    /// <summary>Compares fits under labels of your own.</summary>
    /// <exception cref="InputException">There are no fits, there are more than 50, or a label is empty.</exception>
    public Comparison(params IEnumerable<(string Label, Fit Fit)> fits)
    {
        ArgumentNullException.ThrowIfNull(fits);
        this.fits = [.. fits.Select(pair => new LabelledFit(pair.Label, pair.Fit))];
        if (this.fits.Any(column => column.Label is null || column.Fit is null))
        {
            throw Guard.NullItem(nameof(fits));
        }

        Limits.Check("The number of fits", this.fits.Length, least: 1, MostFits);
        if (this.fits.Any(column => string.IsNullOrWhiteSpace(column.Label)))
        {
            throw new InputException("Each fit needs a label that is not empty.");
        }
    }

    /// <inheritdoc cref="Comparison(IEnumerable{Fit})"/>
    [OverloadResolutionPriority(-1)]
    public Comparison(params Fit[] fits)
        : this(fits.AsEnumerable()) { }

    /// <inheritdoc cref="Comparison(IEnumerable{ValueTuple{string, Fit}})"/>
    [OverloadResolutionPriority(-1)]
    public Comparison(params (string Label, Fit Fit)[] fits)
        : this(fits.AsEnumerable()) { }

    /// <summary>
    /// The least significant digits of an estimate or standard error, from 1 to 15. The default is 3.
    /// </summary>
    public int Digits
    {
        get;
        init => field = Limits.Check("The number of digits", value, least: 1, MostDigits);
    } = 3;

    /// <summary>Whether estimates are starred at 10%, 5% and 1%, as they are by default.</summary>
    public bool Stars { get; init; } = true;

    /// <summary>What is printed, which no other member tells.</summary>
    [JsonInclude]
    internal string Text => ToString();

    /// <inheritdoc/>
    public Description Describe()
    {
        Section[] sections =
        [
            new ComparisonTable(fits, Digits, Stars).ToSection(),
            new NoteSection("notes", "", Notes()),
            CoefficientsForPrograms(),
            FactsForPrograms(),
        ];
        IEnumerable<Warning> warnings = fits.SelectMany(LabelledWarnings);
        return new Description($"Comparison of {Wording.Count(fits.Length, "fit")}", sections, warnings);
    }

    /// <summary>The table as text.</summary>
    public override string ToString() => Describe().ToString();

    private static IEnumerable<Warning> LabelledWarnings(LabelledFit column) =>
        column.Fit.Warnings.Select(warning => new Warning(warning.Code, $"{column.Label}: " + warning.Explanation));

    private static string NoteOn(LabelledFit column)
    {
        Fit fit = column.Fit;
        IEnumerable<string> caveats = fit
            .Coefficients.Where(coefficient => !coefficient.IsFixed && coefficient.Caveat is not null)
            .Select(coefficient => $" {coefficient.Name}: {coefficient.Caveat}.");
        string sample = Wording.Printable(fit.Summary.Sample());
        string covariance = Wording.Printable(fit.CovarianceChoices);
        return $"{column.Label}: {fit.ModelName}; {sample}; standard errors: {covariance}.{string.Concat(caveats)}";
    }

    private List<string> Notes()
    {
        string stars = Stars ? " * p < 0.10, ** p < 0.05, *** p < 0.01." : "";
        List<string> notes = ["Standard errors are in parentheses." + stars, .. fits.Select(NoteOn)];
        if (!AreLikelihoodsComparable())
        {
            notes.Add(
                "The fits differ in their response or sample, so their likelihoods and criteria cannot all be compared."
            );
        }

        return notes;
    }

    private bool AreLikelihoodsComparable()
    {
        int samples = fits.Select(column => column.Fit)
            .Where(fit => fit.LogLikelihood is not null)
            .DistinctBy(fit => (fit.ObservationCount, fit.Formula.Response.Canonical, fit.Summary.Sample()))
            .Count();
        return samples <= 1;
    }

    /// <summary>One row for each coefficient of each fit.</summary>
    private TableSection CoefficientsForPrograms()
    {
        string[] labels =
        [
            .. fits.SelectMany(column => Enumerable.Repeat(column.Label, column.Fit.Coefficients.Count)),
        ];
        Coefficient[] coefficients = [.. fits.SelectMany(column => column.Fit.Coefficients)];
        TableSection table = CoefficientTable.MainSection("", coefficients);
        IEnumerable<TableColumn> unlabelled = table.Columns.Select(column => column with { Label = "" });
        return table with { Columns = [new("fit", "", i => labels[i]), .. unlabelled] };
    }

    /// <summary>One row for each fit, with a column for each fact that any of them has.</summary>
    private TableSection FactsForPrograms()
    {
        Field[][] facts = Array.ConvertAll(fits, column => column.Fit.Facts());
        Cell Fact(int fit, string key) => Array.Find(facts[fit], fact => fact.Key == key)?.Value ?? default;

        IEnumerable<string> keys = facts.SelectMany(ofFit => ofFit).Select(fact => fact.Key).Distinct();
        TableColumn[] columns =
        [
            new("fit", "", i => fits[i].Label),
            .. keys.Select(key => new TableColumn(key, "", i => Fact(i, key))),
        ];
        return new TableSection("fits", "", fits.Length, columns);
    }
}
