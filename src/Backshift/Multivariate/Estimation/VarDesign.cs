using Backshift.Data;
using Backshift.Formulas;
using Backshift.Inference;
using Backshift.Numerics;

namespace Backshift.Multivariate;

/// <summary>
/// A formula whose left side lists series, evaluated on a table. As in a regression, the lags of the first observations
/// may come from before the sample.
/// </summary>
internal sealed class VarDesign
{
    /// <summary>The p-values of Johansen's tests are tabulated up to this many series.</summary>
    public const int MostSeries = 20;

    /// <summary>The covariance of this many coefficients takes 32 MB.</summary>
    public const int MostCoefficients = 2_000;

    private const string ConstantName = "const";

    private readonly string family;

    /// <summary>Each series on every row of the table.</summary>
    private readonly double[][] series;

    /// <summary>The row from which every series has values without a break, up to the end of the sample.</summary>
    private readonly int firstKnownRow;

    private VarDesign(Design rows, string family, int lags)
    {
        this.family = family;
        Rows = rows;
        Lags = lags;
        Formula[] listed = rows.Formula.ListedSeries();
        var evaluator = new Evaluator(rows.Table, rows.Table.Sample);
        series = Array.ConvertAll(listed, each => evaluator.Evaluate(each.Response));
        SeriesNames = Array.ConvertAll(listed, each => each.Response.Text);
        firstKnownRow = series.Max(values => values.AsSpan(0, rows.FirstRow).LastIndexOf(double.NaN) + 1);
    }

    /// <summary>
    /// The observations and their exogenous terms. Its response is the sum of the series, which serves only to show
    /// where one of them is missing.
    /// </summary>
    public Design Rows { get; }

    /// <summary>The order that the rows leave room for; 0 until <see cref="WithLags"/> sets it.</summary>
    public int Lags { get; }

    /// <summary>Each series as it was typed.</summary>
    public string[] SeriesNames { get; }

    /// <summary>The constant, if there is one, and the exogenous terms.</summary>
    public string[] ExogenousNames =>
        [.. Rows.HasConstant ? [ConstantName] : (string[])[], .. Rows.Regressors.Select(column => column.Name)];

    public VarSample Sample => field ??= new VarSample(Array.ConvertAll(series, WithPresample), Exogenous(), Lags);

    private int EndRow => Rows.FirstRow + Rows.Length;

    /// <exception cref="InputException">The formula lists no series, or the sample has a hole.</exception>
    public static VarDesign Build(Formula? formula, Table table, string family)
    {
        Formula[] listed = formula?.ListedSeries() ?? [];
        if (listed.Length < 2)
        {
            throw new InputException(
                $"{family} needs at least two series, with plus signs between them, as in 'a + b + c'. "
                    + "For one series, use arima or regress."
            );
        }

        Limits.Check("The number of series", listed.Length, least: 2, MostSeries);

        // Built one by one first, so that a refusal names the series and not their sum.
        Array.ForEach(listed, each => Design.Build(each.WithTerms(TermList.Empty), table, family, DesignFeatures.None));
        var design = new VarDesign(Design.Build(formula, table, family, DesignFeatures.Regressors), family, lags: 0);
        design.RequireDistinctSeries();
        design.RequireExogenousTerms();
        design.RequireNoHoles();
        return design;
    }

    /// <summary>The name of a lag of a series, as a formula would spell it.</summary>
    public static string LagName(string series, int lag) => Invariant($"lag({series},{lag})");

    /// <summary>The number of observations that an order leaves.</summary>
    public int ObservationsAt(int lags) => Math.Max(0, EndRow - FirstRowAt(lags));

    /// <summary>The number of coefficients in each equation of an order.</summary>
    public int RegressorsAt(int lags) => (Rows.HasConstant ? 1 : 0) + Rows.Regressors.Length + (series.Length * lags);

    /// <summary>The design on the observations that an order leaves.</summary>
    /// <exception cref="InputException">They are too few, or the coefficients are too many.</exception>
    public VarDesign WithLags(int lags)
    {
        RequireRoomFor(lags);

        // Factors and splines learn from the observations alone, so the terms are evaluated again.
        Table sample = Rows.Table.WithSample(FirstRowAt(lags), Rows.Table.Sample.End);
        Design rows = Design.Build(Rows.Formula, sample, family, DesignFeatures.Regressors);
        (int Start, int End) used = (rows.FirstRow - lags, EndRow);
        foreach (Formula each in rows.Formula.ListedSeries())
        {
            Formula alone = each.WithTerms(TermList.Empty);
            DesignChecks.RequireModerateValues(Design.OnRows(alone, rows.Table, used.Start, used.End, used));
        }

        return new VarDesign(rows, family, lags);
    }

    /// <summary>The names of an equation's regressors in levels: the exogenous ones, and then lag by lag.</summary>
    public string[] RegressorNames()
    {
        IEnumerable<int> lags = Enumerable.Range(1, Lags);
        return [.. ExogenousNames, .. lags.SelectMany(_ => SeriesNames, (lag, name) => LagName(name, lag))];
    }

    /// <summary>The columns of <see cref="RegressorNames"/>.</summary>
    public double[][] Regressors()
    {
        IEnumerable<int> lags = Enumerable.Range(1, Lags);
        IEnumerable<int> places = Enumerable.Range(0, series.Length);
        return [.. Sample.Exogenous, .. lags.SelectMany(_ => places, (lag, place) => Sample.Level(place, lag))];
    }

    /// <summary>Refuses a formula that drops the constant.</summary>
    /// <param name="subject">What needs it, as the start of a sentence.</param>
    public void RequireConstant(string subject)
    {
        if (!Rows.HasConstant)
        {
            throw new InputException($"{subject} has an unrestricted constant, so the formula must not drop it.");
        }
    }

    /// <summary>The warning of values that go unused because another series or a term ends sooner.</summary>
    public IEnumerable<Warning> UnusedValues()
    {
        int sampleEnd = Rows.Table.Sample.End;
        int longer = Array.FindIndex(series, values => Vectors.CountObserved(values.AsSpan(EndRow..sampleEnd)) > 0);
        if (longer >= 0)
        {
            yield return new Warning(
                WarningCode.MissingValues,
                $"{Wording.Quote(MissingAt(EndRow))} has no value at {Rows.Table.Where(EndRow)}, so the sample ends "
                    + $"before that, and the later values of {Wording.Quote(SeriesNames[longer])} are not used."
            );
        }
    }

    private int FirstRowAt(int lags) => Math.Max(Rows.FirstRow, firstKnownRow + lags);

    private double[] WithPresample(double[] values) => values[(Rows.FirstRow - Lags)..EndRow];

    private double[][] Exogenous()
    {
        double[][] terms = Array.ConvertAll(Rows.Regressors, column => column.Values);
        return Rows.HasConstant ? [Vectors.Filled(Rows.Length, 1), .. terms] : terms;
    }

    /// <summary>The first series or term that has no value in an incomplete row of the table.</summary>
    private string MissingAt(int row)
    {
        int place = Array.FindIndex(series, values => double.IsNaN(values[row]));
        if (place >= 0)
        {
            return SeriesNames[place];
        }

        Regressor[] terms = TermExpansion.Regressors(Rows.Formula, new Evaluator(Rows.Table));
        return Array.Find(terms, column => double.IsNaN(column.Values[row]))?.Name ?? Rows.ResponseName;
    }

    private void RequireNoHoles()
    {
        int hole = Array.FindIndex(Rows.Response, double.IsNaN);
        if (hole < 0)
        {
            return;
        }

        string place = $"{Wording.Quote(MissingAt(Rows.FirstRow + hole))} lacks one at {Rows.Where(hole)}";
        Message message =
            $"A vector autoregression cannot take missing values, and {place}. "
            + Message.Of($"Fill the holes, or choose a stretch without any by {Setting.SampleStart}.");
        if (EmptyHolidays.Find(Rows.Formula, Rows.Table) is not null)
        {
            message += " " + EmptyHolidays.Advice;
        }

        throw new InputException(message);
    }

    private void RequireDistinctSeries()
    {
        var reader = new LagFormReader(Rows.Table);
        HashSet<string> seen = [];
        foreach (Expression each in Rows.Formula.ListedSeries().Select(formula => formula.Response))
        {
            string name = Wording.Quote(each.Text);
            if (!seen.Add(each.Text))
            {
                throw new InputException($"The series {name} is listed twice, so it is collinear with itself.");
            }

            if (reader.Read(each).Reads.Any(read => read.First < 0))
            {
                throw new InputException(
                    $"The series {name} holds a lead, which no forecast could know. Leave it out."
                );
            }
        }
    }

    /// <summary>Roots, responses and forecasts would all miss what came back through such a term.</summary>
    private void RequireExogenousTerms()
    {
        Table table = Rows.Table;
        string[] columns = Array.ConvertAll(Rows.Formula.ListedSeries(), each => each.Response.MainColumn(table));
        foreach (Expression term in Rows.Formula.Terms.Items)
        {
            IEnumerable<Name> names = term.Names.Where(name => table.Has(name.Value));
            if (names.FirstOrDefault(name => columns.Contains(table.Find(name.Value).Name)) is { } held)
            {
                throw new InputException(
                    $"The term {Wording.Quote(term.Text)} is not exogenous, since {Wording.Quote(held.Value)} is among "
                        + Message.Of($"the series. Leave it out; their lags come from {Setting.Lags}.")
                );
            }
        }
    }

    private void RequireRoomFor(int lags)
    {
        int width = series.Length;
        int regressors = RegressorsAt(lags);
        string model = $"A vector autoregression of {Wording.Integer(width)} series with {Wording.Count(lags, "lag")}";

        // With fewer, the residuals of the series would be collinear.
        int needed = regressors + width;
        if (ObservationsAt(lags) < needed)
        {
            throw new InputException(
                Invariant($"{model} needs at least {needed} observations after its lags, ")
                    + Invariant(
                        $"and there are {ObservationsAt(lags)}. The rows are too few; use fewer lags or series."
                    )
            );
        }

        if (width * regressors > MostCoefficients)
        {
            throw new InputException(
                Invariant($"{model} has {width * regressors} coefficients here, past the limit of {MostCoefficients}. ")
                    + "Use fewer lags, series or terms."
            );
        }
    }
}
