using System.Collections.ObjectModel;
using System.Runtime.CompilerServices;
using Backshift.Presentation;

namespace Backshift.Inference;

/// <summary>
/// Several fits side by side, as in a paper: each estimate over its standard error, and the fits' statistics below.
/// Terms that differ only in spelling share a row.
/// </summary>
/// <remarks>
/// The options name a row in any spelling of its term; all columns of a term, as <c>factor(year)</c> and
/// <c>lag(x,0:4)</c> do; or many rows by a pattern, in which a star stands for any text.
/// </remarks>
[JsonConverter(typeof(BackshiftJsonConverter<Comparison>))]
public sealed class Comparison : IDescribable
{
    private const int MostFits = 50;
    private const int MostDigits = 15;
    private const int MostStars = 4;
    private const double LeastStarLevel = 1e-15;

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

    /// <summary>
    /// The decimals of every estimate, from 0 to 15, in place of <see cref="Digits"/>; null by default.
    /// </summary>
    public int? Decimals
    {
        get;
        init => field = value is int count ? Limits.Check("The number of decimals", count, least: 0, MostDigits) : null;
    }

    /// <summary>Whether estimates are starred, as they are by default.</summary>
    public bool Stars { get; init; } = true;

    /// <summary>The one to four p-values below which an estimate gets a further star: 0.1, 0.05 and 0.01.</summary>
    public IReadOnlyList<double> StarLevels
    {
        get;
        init => field = CheckedStarLevels(value);
    } = [0.1, 0.05, 0.01];

    /// <summary>What stands under each estimate. The default is its standard error.</summary>
    public UncertaintyMeasure Uncertainty
    {
        get;
        init
        {
            if (!Enum.IsDefined(value))
            {
                throw new InputException("There is no such measure of uncertainty.");
            }

            field = value;
        }
    }

    /// <summary>The table's title; null counts the fits, and an empty one leaves the title out.</summary>
    public string? Title { get; init; }

    /// <summary>
    /// Labels by the name of a row, a response, a factor or an entry of <see cref="Drop"/>. Estimates of different fits
    /// that get one label share a row.
    /// </summary>
    [JsonIgnore]
    public IReadOnlyDictionary<string, string> RowLabels
    {
        get;
        init => field = CheckedLabels(value);
    } = ReadOnlyDictionary<string, string>.Empty;

    /// <summary>
    /// The rows to leave out. A whole term, a pattern with stars, or a coefficient that has a label leaves a row that
    /// says which fits have it. Any other coefficient is named in a note.
    /// </summary>
    public IReadOnlyList<string> Drop
    {
        get;
        init => field = CheckedNames(value);
    } = [];

    /// <summary>The only coefficients to show; with none, all are shown.</summary>
    public IReadOnlyList<string> Keep
    {
        get;
        init => field = CheckedNames(value);
    } = [];

    /// <summary>The rows that come first in their part of the table. A lone star stands for all the others.</summary>
    public IReadOnlyList<string> Order
    {
        get;
        init => field = CheckedNames(value);
    } = [];

    /// <summary>
    /// The statistics to show, by their names in JSON, such as sigma. With none, they are the observations, units, R2,
    /// adjusted R2, the persistence of the mean and of the variance, log-likelihood, AIC and BIC, where a fit has them.
    /// </summary>
    public IReadOnlyList<string> Statistics
    {
        get;
        init => field = CheckedNames(value);
    } = [];

    /// <summary>
    /// Which to show of the tests that the fits carry (see <see cref="Fit.WithResults"/>). With none, all are shown but
    /// those of a <see cref="Diagnosis"/>, and restrictions have their Wald test alone.
    /// </summary>
    public IReadOnlyList<string> Tests
    {
        get;
        init => field = CheckedNames(value);
    } = [];

    /// <summary>Functions of the coefficients, to estimate in each fit that has those coefficients.</summary>
    public IReadOnlyList<string> Estimates
    {
        get;
        init => field = CheckedNames(value);
    } = [];

    /// <summary>Notes of your own, which follow the others.</summary>
    public IReadOnlyList<string> Notes
    {
        get;
        init => field = new ValueList<string>(value);
    } = [];

    /// <summary>What is printed, which no other member tells.</summary>
    [JsonInclude]
    internal string Text => ToString();

    /// <inheritdoc/>
    /// <exception cref="InputException">
    /// A name in the options matches no row; the message gives the nearest.
    /// </exception>
    public Description Describe()
    {
        ComparisonLayout layout = Layout();
        Section?[] sections =
        [
            new ComparisonTable(fits, new NumberSpelling(this)).ToSection(layout.Rows),
            new NoteSection("notes", "", ComparisonNotes.Of(this, fits, layout)),
            .. new ComparisonRecords(fits, layout.Rows, this).Sections(),
        ];
        Warning[] warnings = [.. fits.SelectMany(LabelledWarnings), .. layout.Rows.SelectMany(row => row.Warnings)];
        return new Description(Title ?? $"Comparison of {Wording.Count(fits.Length, "fit")}", sections, warnings);
    }

    /// <summary>The table as text.</summary>
    /// <inheritdoc cref="Describe" path="/exception"/>
    public override string ToString() => Describe().ToString();

    internal ComparisonLayout Layout() => new(this, fits);

    private static IEnumerable<Warning> LabelledWarnings(LabelledFit column) =>
        column.Fit.Warnings.Select(warning => EstimateRows.Labelled(column.Label, warning));

    private static ValueList<string> CheckedNames(IReadOnlyList<string> value)
    {
        var names = new ValueList<string>(value);
        if (names.Any(string.IsNullOrWhiteSpace))
        {
            throw new InputException("The name of a row is empty.");
        }

        return names;
    }

    private static ReadOnlyDictionary<string, string> CheckedLabels(IReadOnlyDictionary<string, string> value)
    {
        ArgumentNullException.ThrowIfNull(value);
        if (value.Any(pair => string.IsNullOrWhiteSpace(pair.Key) || string.IsNullOrWhiteSpace(pair.Value)))
        {
            throw new InputException("Neither the name of a row nor its label may be empty.");
        }

        return new Dictionary<string, string>(value).AsReadOnly();
    }

    private static ValueList<double> CheckedStarLevels(IReadOnlyList<double> value)
    {
        var levels = new ValueList<double>(value);
        Limits.Check("The number of levels of stars", levels.Count, least: 1, MostStars);
        if (!levels.All(level => level is >= LeastStarLevel and < 1) || levels.Distinct().Count() < levels.Count)
        {
            throw new InputException("The levels of stars are different p-values from 1e-15 to below 1, such as 0.05.");
        }

        return levels;
    }
}
