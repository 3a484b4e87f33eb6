using System.Globalization;
using Backshift.Data;
using Backshift.Numerics;

namespace Backshift.Formulas;

/// <summary>
/// Compares appended rows with the values that a model already holds. Rows up to the origin are not filtered again, so
/// another value there, from a revision, other units or another series, would otherwise pass unseen.
/// </summary>
internal sealed class Revisions
{
    /// <summary>
    /// The warning for rows with no times that could be a whole history whose last known value was revised.
    /// </summary>
    public const string UndatedHistory =
        "The new rows have no times, and are as many as the model's whole history, but have another value in the place "
        + "of its last. All are taken for new; if they are the history and it was revised, fit the model again.";

    /// <summary>A copy that keeps this many digits has only been rounded, as by a spreadsheet's export.</summary>
    private const int FewestDigits = 6;

    private const int MostDigits = 15;

    /// <summary>A relative change this small is the rounding of sums and logarithms.</summary>
    private const double Rounding = 1e-12;

    /// <summary>No rounding to <see cref="FewestDigits"/> changes a value by more than this share.</summary>
    private const double WidestRounding = 1e-5;

    private const string Refit = "The model keeps its own past; if the data was revised, fit it again.";

    private readonly Formula formula;
    private readonly Table held;
    private readonly Table later;

    /// <summary>For each row of the model's calendar that the appended rows give, the row that gives it.</summary>
    private readonly Dictionary<int, int> sources;

    /// <param name="formula">The model's formula.</param>
    /// <param name="held">The model's own rows.</param>
    /// <param name="later">The appended rows. If they have no times, they are the whole history.</param>
    public Revisions(Formula formula, Table held, Table later)
    {
        this.formula = formula;
        this.held = held;
        this.later = later;
        sources = TableJoin.Overlap(held.Time, later.Time);
    }

    /// <summary>How many rows ahead the regressors read each column.</summary>
    private Dictionary<string, int> Leads => field ??= FindLeads();

    /// <summary>
    /// The warning's text for other values among those that the rows from <paramref name="first"/> up to
    /// <paramref name="end"/> have used; null where there are none.
    /// </summary>
    public string? InPast(int first, int end)
    {
        IEnumerable<Change> used = Changes(first, held.RowCount)
            .Where(change => change.Row < end || change.Row < end + Leads.GetValueOrDefault(change.Name));
        return Describe(used, Refit);
    }

    /// <summary>The same for future values of regressors, where the new values take the place of the old.</summary>
    public string? InFuture(int first)
    {
        string response = formula.Response.MainColumn(held);
        IEnumerable<Change> replaced = Changes(first, held.RowCount)
            .Where(change => change.Name != response && !double.IsNaN(change.Held));
        return Describe(replaced, "The forecast uses the new future values.");
    }

    /// <summary>
    /// The same for a model that keeps its left side and regressors for the rows before <paramref name="end"/>.
    /// </summary>
    public string? InHistory(double[] response, double[][] regressors, int end)
    {
        if (sources.Count == 0)
        {
            return null;
        }

        int start = end - response.Length;
        int first = Math.Max(sources.Keys.Min(), start - formula.Reach);
        Table given = Given(first, sources.Keys.Max() + 1);
        var evaluator = new Evaluator(given);
        double[] leftSide = evaluator.Evaluate(formula.Response);
        Regressor[] columns = TermExpansion.Regressors(formula, evaluator);
        List<Change> changes = [];
        for (int row = Math.Max(first, start); row < Math.Min(end, first + given.RowCount); row++)
        {
            // The history's response is missing wherever a regressor is.
            if (!Array.Exists(columns, column => double.IsNaN(column.Values[row - first])))
            {
                changes.Add(new(formula.Response.Text.Trim('`'), row, response[row - start], leftSide[row - first]));
            }

            for (int j = 0; j < columns.Length; j++)
            {
                if (!columns[j].IsDeterministic && !columns[j].HoldsResponse)
                {
                    changes.Add(new(columns[j].Name, row, regressors[j][row - start], columns[j].Values[row - first]));
                }
            }
        }

        bool IsRevision(Change change) => sources.ContainsKey(change.Row) && Differs(change.Held, change.Given);
        return Describe(changes.Where(IsRevision), Refit);
    }

    /// <summary>An empty cell gives no value, so it revises nothing. One where the model has none does.</summary>
    private static bool Differs(double own, double given)
    {
        if (double.IsNaN(given) || double.IsNaN(own))
        {
            return !double.IsNaN(given);
        }

        double change = Math.Abs(given - own);
        if (change <= Rounding * Math.Abs(own))
        {
            return false;
        }

        return change > WidestRounding * Math.Abs(own) || !(IsRounded(own, given) || IsRounded(given, own));
    }

    /// <summary>Whether one value is the other in single precision, or to fewer digits.</summary>
    private static bool IsRounded(double exact, double rounded)
    {
        bool IsToDigits(int digits)
        {
            string shortened = exact.ToString(Invariant($"E{digits - 1}"), CultureInfo.InvariantCulture);
            return double.Parse(shortened, CultureInfo.InvariantCulture) == rounded;
        }

        return (float)exact == rounded || Enumerable.Range(FewestDigits, MostDigits - FewestDigits + 1).Any(IsToDigits);
    }

    private Dictionary<string, int> FindLeads() =>
        TermExpansion
            .Regressors(formula, new Evaluator(held))
            .SelectMany(column => column.Form.Reads)
            .GroupBy(read => read.Column)
            .ToDictionary(reads => reads.Key, reads => -reads.Min(read => read.First));

    private IEnumerable<Column> HeldColumns() => formula.Variables.Select(held.Find).Distinct();

    private IEnumerable<Change> Changes(int first, int end)
    {
        foreach (Column column in HeldColumns())
        {
            Column given = later.ColumnLike(column);
            foreach ((int row, int source) in sources)
            {
                if (
                    row >= first
                    && row < end
                    && !given.IsEmptyAt(source)
                    && Differs(column.Values[row], given.Values[source])
                )
                {
                    yield return new Change(column.Name, row, column.Values[row], given.Values[source], given.Levels);
                }
            }
        }
    }

    /// <summary>The appended values on a run of the model's calendar, which may start before its own rows.</summary>
    private Table Given(int first, int end)
    {
        int length = Math.Max(0, end - first);
        Column Moved(Column column)
        {
            Column given = later.ColumnLike(column);
            double[] values = Vectors.Filled(length, double.NaN);
            foreach ((int row, int source) in sources.Where(pair => pair.Key >= first))
            {
                values[row - first] = given.Values[source];
            }

            return given.Holding(values);
        }

        return new Table(held.Time.Slice(first, length), [.. HeldColumns().Select(Moved)], units: null);
    }

    private string? Describe(IEnumerable<Change> changes, string consequence)
    {
        Change[] all = [.. changes];
        if (all.MaxBy(change => change.Row) is not { } last)
        {
            return null;
        }

        int digits = Wording.Number(last.Given) == Wording.Number(last.Held) ? MostDigits : FewestDigits;
        string Spell(double value) =>
            last.Levels is null ? Wording.Number(value, digits) : Wording.Quote(last.Levels[(int)value]);

        string own = double.IsNaN(last.Held) ? "none" : Spell(last.Held);
        string others = all.Length > 1 ? $", and they differ in {Wording.Count(all.Length - 1, "more value")}" : "";
        return $"The new rows have {Spell(last.Given)} for {Wording.Quote(last.Name)} "
            + $"at {later.Time.Label(sources[last.Row])}, where the model has {own}{others}. {consequence}";
    }

    private sealed record Change(string Name, int Row, double Held, double Given, string[]? Levels = null);
}
