using Backshift.Data;
using Backshift.Formulas;
using Backshift.Persistence;

namespace Backshift.Forecasting;

/// <summary>
/// The past values that are saved under subtotals. A series keeps them all, since its sums are made of them again
/// whenever their members change. A sum keeps only enough to tell whether it has changed.
/// </summary>
internal static class SavedHistory
{
    private const string ReportedKey = "reported";

    /// <param name="history">The values of the sample.</param>
    /// <param name="earlier">Any before it, which sums over time count.</param>
    public static DocumentNode Save(Series history, RecentActuals? earlier)
    {
        var saved = new DocumentNode
        {
            { "name", history.Name },
            { "time", history.Time.Save() },
            { "values", history.Array },
        };
        if (earlier is not null)
        {
            saved.Add(RecentActuals.SavedName, earlier.Save());
        }

        return saved;
    }

    public static Series Load(DocumentNode saved)
    {
        TimeIndex time = SavedCalendar.Load(saved.Child("time"));
        return new Series(saved.Text("name"), time, saved.Numbers("values", time.Length, missing: true));
    }

    /// <summary>The rows, with a sample that starts no earlier than the saved values do.</summary>
    public static Table SinceStartOf(Series saved, Table rows)
    {
        long start = rows.Time.Locate(saved.Time, 0)?.Position ?? 0;
        return start > rows.Sample.Start && start < rows.Sample.End
            ? rows.WithSample((int)start, rows.Sample.End)
            : rows;
    }

    /// <summary>The saved values, and then the given ones that follow them. A whole history stands alone.</summary>
    /// <param name="saved">The saved values.</param>
    /// <param name="given">Those of the data.</param>
    /// <param name="takesRevisions">Whether a given value takes the place of a saved one of the same time.</param>
    public static Series Join(Series saved, Series given, bool takesRevisions)
    {
        bool startsAsEarly = given.Time.IsImplied
            ? given.Count >= saved.Count && given[saved.Count - 1] == saved[saved.Count - 1]
            : saved.Time.Locate(given.Time, 0)?.Position <= 0;
        if (startsAsEarly && given.Count >= saved.Count)
        {
            return given;
        }

        Table TableOf(Series series) => new(series.Time, [new Column(given.Name, series.Array)], units: null);
        Table joined = TableJoin.Join(TableOf(saved), saved.Count, TableOf(given), follows: saved.Count);
        double[] values = joined.Columns[0].Values;
        if (takesRevisions && !given.Time.IsImplied)
        {
            foreach ((int period, int row) in TableJoin.Overlap(joined.Time, given.Time))
            {
                if (period >= 0 && !double.IsNaN(given[row]))
                {
                    values[period] = given[row];
                }
            }
        }

        return new Series(given.Name, joined.Time, values);
    }

    /// <summary>
    /// A table of what is summed, as a saved model takes it. That asks for the factors of a product even where the
    /// product itself is given, so they are there with no values.
    /// </summary>
    public static Table ForAppending(Table summed, Formula formula)
    {
        double[] missing = [.. Enumerable.Repeat(double.NaN, summed.RowCount)];
        return RowProducts.Factors(formula).Aggregate(summed, (table, name) => table.WithColumn(new(name, missing)));
    }

    /// <param name="fitted">The history that a sum was fitted to, with its members' gaps filled.</param>
    /// <param name="reported">The plain sum of its members.</param>
    public static DocumentNode Fingerprint(Table fitted, Table reported)
    {
        DocumentNode fingerprint = Fingerprint(fitted);
        fingerprint.Add(ReportedKey, Fingerprint(reported));
        return fingerprint;
    }

    /// <summary>Whether a plain sum starts with the very values that it had when a fingerprint was taken.</summary>
    public static bool ContinuesAsReported(Table reported, DocumentNode fingerprint) =>
        Continues(reported, fingerprint.Child(ReportedKey));

    /// <summary>Whether a sum starts with the very values that a fingerprint was taken of.</summary>
    public static bool Continues(Table sum, DocumentNode fingerprint)
    {
        int periods = fingerprint.Integer("periods", 1, Limits.Periods);
        return periods <= sum.RowCount && Checksum(sum, periods) == fingerprint.Text("checksum");
    }

    private static DocumentNode Fingerprint(Table sum) =>
        new() { { "periods", sum.RowCount }, { "checksum", Checksum(sum, sum.RowCount) } };

    private static string Checksum(Table sum, int periods)
    {
        var past = new DocumentNode { { "first", sum.Time.Label(0) }, { "values", sum.Columns[0].Values[..periods] } };
        return ModelChecksum.Of(new JsonSlice(past.ToUtf8()));
    }
}
