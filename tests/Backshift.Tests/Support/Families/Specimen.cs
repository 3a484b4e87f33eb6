using Backshift.Data;
using Backshift.Formulas;
using Backshift.Inference;
using Backshift.Panel;
using Backshift.Volatility;

namespace Backshift.Tests.Support;

/// <summary>
/// One kind of model that the robustness tests are run on, and what it is known to refuse. All else must succeed.
/// A refusal is given by some words of its message.
/// </summary>
internal sealed record Specimen
{
    private const string PanelUnits = "abcde";

    public static IReadOnlyDictionary<string, Specimen> All { get; } =
        ModelFamilies.All.SelectMany(family => family.Specimens).ToDictionary(specimen => specimen.Name);

    public static TheoryData<string> Names => [.. All.Keys];

    public static TheoryData<string> NamesWithCoefficients =>
        [.. All.Keys.Where(name => All[name].Model is ParametricModel)];

    public required string Name { get; init; }

    public required Model Model { get; init; }

    /// <summary>The terms that the model always has, in x and y.</summary>
    public string? Terms { get; init; }

    public string? Instruments { get; init; }

    /// <summary>The series that a model of several has after the response.</summary>
    public string? OtherSeries { get; init; }

    /// <summary>The length of the shortest series that it fits.</summary>
    public required int FewestObservations { get; init; }

    /// <summary>The names of the covariances that its fit offers, with spaces between them.</summary>
    public string Covariances { get; init; } = "";

    /// <summary>Whether it refuses a missing value inside the sample.</summary>
    public bool NeedsEveryValue { get; init; }

    /// <summary>How it refuses a constant series, if it does.</summary>
    public string? RefusesConstant { get; init; }

    /// <summary>How it refuses to hold any coefficient fixed, if it does.</summary>
    public string? RefusesFixing { get; init; }

    /// <summary>Whether it can hold only its constant fixed.</summary>
    public bool FixesOnlyConstant { get; init; }

    /// <summary>How it refuses to widen its forecasts by the uncertainty of its coefficients, if it does.</summary>
    public string? RefusesParameterUncertainty { get; init; }

    /// <summary>Awkward series, by name, on which its estimator may have no solution, and what it then says.</summary>
    public (string Cause, string[] Series)[] MayRefuse { get; init; } = [];

    /// <summary>Whether it is the first specimen of its type of model, of which the others are variants.</summary>
    public bool IsFirstOfItsType => All.Values.First(other => other.Model.GetType() == Model.GetType()).Name == Name;

    /// <summary>A series that the model suits: ARMA(1,1) about 10, or GARCH(1,1) returns.</summary>
    public double[] TypicalSeries(int draw = 0, int? length = null)
    {
        if (Model is not GarchModel)
        {
            return Samples.Arma(length ?? (120 + SampleRows.HeldBack), seed: 11 + draw, [0.6], [0.3], mean: 10);
        }

        var truth = new Dictionary<string, double>
        {
            ["const"] = 0.1,
            ["omega"] = 0.1,
            ["alpha1"] = 0.2,
            ["beta1"] = 0.7,
        };
        var process = new GarchModel { Seed = 3 + draw, Fixed = truth };
        return [.. process.Simulate(length ?? (300 + SampleRows.HeldBack)).Values];
    }

    public SampleRows TypicalRows(int draw = 0) => SampleRows.Of(TypicalSeries(draw));

    /// <summary>The model of the response on its own terms and any further ones.</summary>
    public Model ModelWith(string? furtherTerms = null, string response = "y")
    {
        string? ownTerms = Terms?.Replace("(y,", $"({response},", StringComparison.Ordinal);
        string rightSide = Sum(ownTerms, furtherTerms);
        if (Instruments is not null)
        {
            rightSide += " | " + Sum(Instruments, furtherTerms);
        }

        string leftSide = Sum(response, OtherSeries);
        string formula = rightSide == "" ? leftSide : $"{leftSide} ~ {rightSide}";
        return Model with { Formula = Formula.Parse(formula) };
    }

    /// <summary>A table of the rows; a panel has them as unit a, and rotated as four more units.</summary>
    public Table TableOf(SampleRows rows) =>
        Model is PanelModel ? PanelOf(rows) : Table.FromDates(rows.Dates, rows.Columns);

    /// <summary>Fits the model to all but the rows held back, which supply future regressors.</summary>
    public FittedModel Fit(SampleRows rows, string? furtherTerms = null, string response = "y")
    {
        Table table = TableOf(rows);
        Table sample = table.WithSample(0, table.Time.Length - SampleRows.HeldBack);
        return ModelWith(furtherTerms, response).Fit(sample, TestContext.Current.CancellationToken);
    }

    private static string Sum(params string?[] terms) => string.Join(" + ", terms.OfType<string>());

    private static Table PanelOf(SampleRows rows)
    {
        int[] byDate = [.. Enumerable.Range(0, rows.Count).OrderBy(row => rows.Dates[row])];
        List<DateTime> dates = [.. rows.Dates];
        List<int> sourceRows = [.. Enumerable.Range(0, rows.Count)];
        for (int unit = 1; unit < PanelUnits.Length; unit++)
        {
            // Whole years, so that the seasons stay in their places.
            int rotation = 12 * unit;
            for (int t = 0; t < rows.Count; t++)
            {
                dates.Add(rows.Dates[byDate[t]]);
                sourceRows.Add(byDate[(t + rotation) % rows.Count]);
            }
        }

        string[] units = [.. PanelUnits.SelectMany(unit => Enumerable.Repeat(unit.ToString(), rows.Count))];
        return Table.FromPanel(units, dates.ToArray(), rows.Take(sourceRows).Columns);
    }
}
