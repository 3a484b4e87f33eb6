using Backshift.Formulas;
using Backshift.Inference;
using Backshift.Presentation;

namespace Backshift.Arima;

/// <summary>
/// The outliers of a named model, as terms of its formula: a pulse for a spike and for each period of an episode, and a
/// step for a shift. From there on the model is one that the user could have written.
/// </summary>
internal sealed class OutlierTerms
{
    private const string SearchNote =
        "Each is a pulse or step among the coefficients. Their standard errors, the tests, the criteria and the "
        + "forecast limits take the times as given and ignore the search, so they overstate the evidence. The limits "
        + "allow for no more outliers.";

    private readonly Design original;

    private OutlierTerms(Design original, Shock[] shocks)
    {
        this.original = original;
        Shocks = shocks;
        Design = original;
        if (shocks.Length > 0)
        {
            TermList own = original.Formula.Terms;
            IEnumerable<Call> found = shocks.SelectMany(shock => Rows(shock).Select(row => Term(shock, row)));
            Formula formula = original.Formula.WithTerms(own with { Items = [.. own.Items, .. found] });
            Design = Design.Build(formula, original.Table, "arima", ArimaModel.Features);
        }
    }

    public Shock[] Shocks { get; }

    /// <summary>The design with a term for each outlier, after its own.</summary>
    public Design Design { get; }

    /// <summary>The design as it is.</summary>
    public static OutlierTerms None(Design design) => new(design, shocks: []);

    /// <summary>Finds the outliers under given orders.</summary>
    /// <param name="design">The data.</param>
    /// <param name="specification">The orders.</param>
    /// <param name="regressors">The design's regressors, with those of rational terms divided.</param>
    /// <param name="cancellation">Stops the work.</param>
    public static OutlierTerms Find(
        Design design,
        ArimaSpecification specification,
        Regressor[] regressors,
        CancellationToken cancellation
    )
    {
        double[][] columns = specification.LinearColumns(design.Time, regressors);
        Shock[] shocks = new MaskedShifts(design.Response, specification, cancellation).FindAll(columns);
        return new OutlierTerms(design, shocks);
    }

    /// <summary>What a summary says of the outliers that a search found.</summary>
    public static IEnumerable<Section> Sections(IReadOnlyList<Outlier> outliers)
    {
        yield return OutlierFormat.Section(outliers);
        string[] lines = outliers.Count == 0 ? ["None was found."] : [.. outliers.Select(Sentence), SearchNote];
        yield return new NoteSection("", "Outliers", lines);
    }

    /// <summary>Whether another search found the same terms.</summary>
    public bool Matches(OutlierTerms other) => Design.Formula.ToString() == other.Design.Formula.ToString();

    /// <summary>The outliers, with the sizes that a fit to <see cref="Design"/> gives them.</summary>
    public Outlier[] Measure(CoefficientTable coefficients)
    {
        ResponseTransform transform = original.Transform;
        double[] response = original.Response;
        Outlier MeasureOne(Shock shock)
        {
            double Effect(int row) => coefficients[Term(shock, row).Text].Estimate;

            int[] rows = Rows(shock);
            double value = rows.Average(row => transform.Undo(response[row]));
            double expected = rows.Average(row => transform.Undo(response[row] - Effect(row)));
            string? until = shock.Kind == OutlierKind.Episode ? original.Time.Label(shock.Last) : null;
            return new Outlier(original.Time.Label(shock.First), until, shock.Kind, value, expected);
        }

        return Array.ConvertAll(Shocks, MeasureOne);
    }

    private static string Sentence(Outlier outlier)
    {
        string place = outlier.Kind switch
        {
            OutlierKind.Spike => $"A spike at {outlier.Time}:",
            OutlierKind.Shift => $"A shift of level at {outlier.Time}:",
            _ => $"An episode from {outlier.Time} to {outlier.Until}: on average",
        };
        return $"{place} {Wording.Number(outlier.Value)}, which would have been {Wording.Number(outlier.Expected)}.";
    }

    /// <summary>The rows that get a term. A missing value in an episode needs none.</summary>
    private int[] Rows(Shock shock)
    {
        IEnumerable<int> rows = Enumerable.Range(shock.First, shock.Effects.Length);
        return [.. rows.Where(row => shock.IsShift || !double.IsNaN(original.Response[row]))];
    }

    private Call Term(Shock shock, int row)
    {
        InterventionTerm shape = shock.IsShift ? InterventionTerm.Step : InterventionTerm.Pulse;
        return shape.At(original.Time.Label(row));
    }
}
