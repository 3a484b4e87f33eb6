using Backshift.Data;
using Backshift.Parsing;

namespace Backshift.Formulas;

// Moving the forecast origin over new rows.
internal sealed partial class FormulaState
{
    /// <summary>The name of the column that plain values become.</summary>
    private const string UnnamedColumn = "y";

    /// <summary>Says where the rows that were last appended do not fit the values that the model held.</summary>
    public IReadOnlyList<string> Contradictions { get; private init; } = [];

    /// <summary>The number of periods from the start of the data to the origin, with those that are not kept.</summary>
    private int HistoryLength => table.Time.Start + pastRows;

    /// <summary>
    /// The design of the rows of <paramref name="later"/> that follow the origin, up to its last complete one (perhaps
    /// none, and perhaps with missing values), and the state after them. Rows up to the origin are passed over.
    /// </summary>
    /// <param name="later">The rows.</param>
    /// <param name="history">The left side and the regressors up to the origin, where the model keeps them too.</param>
    public (Design Rows, FormulaState Next) Append(
        Table later,
        (double[] Response, double[][] Regressors)? history = null
    )
    {
        if (WithRowProducts(later) is { } rebound)
        {
            return rebound.Append(later, history);
        }

        EdgeAllowance? allowance = Allowance;
        Table following = later.Following(allowance);
        Table complete = Dated(WithFormulaColumns(following));
        Table given = OnOwnCalendar(complete, areObserved: true);
        Table? restOfHistory = RestOfHistory(given);

        // From here on, row numbers are those of the joined table, which starts where the tail does.
        FormulaState tail = Trimmed();
        Table newRows = restOfHistory ?? given;
        int undatedStart = restOfHistory is null ? tail.givenRows : tail.pastRows;
        Table joined = TableJoin.Join(tail.table, tail.pastRows, newRows, undatedStart).WithNotices(given.Notices);
        if (!later.Time.IsImplied && later.Time.SourceOffset != joined.Time.SourceOffset)
        {
            joined = joined.WithSourceOffset(null);
        }

        int sampleEnd = tail.JoinedSampleEnd(joined, newRows, undatedStart);

        double[] responses = joined.Find(ResponseColumn).Values;
        IEnumerable<int> inSample = Enumerable.Range(0, Math.Min(sampleEnd, joined.RowCount)).Skip(tail.pastRows);
        FactorLevels.RequireKnown(Formula, joined, inSample.Where(row => !double.IsNaN(responses[row])));

        Design afterOrigin = Design.OnRows(Formula, joined, tail.pastRows, joined.RowCount, (tail.pastRows, sampleEnd));
        Design rows = afterOrigin.UpToLastComplete();
        string? lackingLags = tail.FindLackingLags(afterOrigin, sampleEnd);
        string?[] warnings =
        [
            .. FindRevisions(given, rows.Length, history),
            lackingLags,
            FindUnusedValues(rows.Table, origin: tail.pastRows + rows.Length, sampleEnd),
            FindClosedRows(complete),
            ProductWarning,
        ];
        var next = new FormulaState(
            Formula,
            rows.Table,
            tail.pastRows + rows.Length,
            Math.Max(sampleEnd, tail.givenRows)
        )
        {
            Contradictions = [.. warnings.OfType<string>()],
            Allowance = allowance ?? following.Source?.Allowance(),
            Weights = Weights,
            SystemLags = SystemLags,
        };
        return (rows, next);
    }

    /// <summary>The appended rows with every column that the formula reads; refused if one is lacking.</summary>
    private Table WithFormulaColumns(Table later)
    {
        later = RowProducts.Supply(Formula, later);
        IReadOnlyList<string> names = Formula.ColumnNames;
        bool isPlainValues = later.Columns is [{ Name: UnnamedColumn }];
        if (isPlainValues && names.Count == 1 && !later.Has(names[0]))
        {
            Column renamed = later.Columns[0] with { Name = names[0] };
            later = new Table(later.Time, [renamed], later.Units, later.Sample).WithNotices(later.Notices);
        }

        foreach (string name in names)
        {
            // This refuses a column that is absent, or holds text where the model has numbers.
            later.ColumnLike(table.Has(name) ? table.Find(name) : new Column(name, []));
        }

        return later;
    }

    /// <summary>
    /// Whether rows with no times are the whole history and what follows it. They are if they hold the model's last
    /// value in its own place; otherwise all of them are new.
    /// </summary>
    private bool IsUndatedHistory(Table later)
    {
        Column own = table.Find(ResponseColumn);
        return later.Time.IsImplied
            && later.RowCount >= HistoryLength
            && later.ColumnLike(own).Values[HistoryLength - 1] == own.Values[pastRows - 1];
    }

    /// <summary>The rows of an undated history that follow the origin; null for any other rows.</summary>
    private Table? RestOfHistory(Table later)
    {
        if (!IsUndatedHistory(later))
        {
            return null;
        }

        IEnumerable<Column> usable = later.Columns.Where(column => column.BadText is null || column.Levels is not null);
        Column[] columns = [.. usable.Select(column => column with { Values = column.Values[HistoryLength..] })];
        int sampleEnd = Math.Max(0, later.Sample.End - HistoryLength);
        return new Table(TimeIndex.Count(later.RowCount - HistoryLength), columns, later.Units, (0, sampleEnd));
    }

    /// <summary>The row of the joined table at which the sample of the new rows ends.</summary>
    /// <param name="joined">This state's rows, and then the new ones.</param>
    /// <param name="newRows">The new rows.</param>
    /// <param name="undatedStart">The row of the joined table at which rows with no times were put.</param>
    private int JoinedSampleEnd(Table joined, Table newRows, int undatedStart)
    {
        int ownEnd = newRows.Sample.End;
        if (ownEnd == newRows.RowCount)
        {
            return joined.RowCount;
        }

        if (newRows.Time.IsImplied)
        {
            return undatedStart + ownEnd;
        }

        string lastTime = newRows.Time.Label(ownEnd - 1);
        return Math.Max(pastRows, joined.Time.CountThrough(lastTime));
    }

    /// <summary>
    /// The warning for a new row that counts as missing because its lags reach back past this state's rows; null where
    /// there is none. Only release 1.0 saved too few rows, for a negative lead.
    /// </summary>
    private string? FindLackingLags(Design afterOrigin, int sampleEnd)
    {
        double[] response = afterOrigin.Table.Find(ResponseColumn).Values;
        int end = Math.Min(Formula.Reach, Math.Min(sampleEnd, response.Length));
        for (int row = pastRows; row < end; row++)
        {
            bool ReachesTooFar(Regressor column) => column.Form.Reads.Any(read => read.Last > row);

            Regressor? lacking = Array.Find(afterOrigin.Regressors, ReachesTooFar);
            if (lacking is not null && !double.IsNaN(response[row]))
            {
                return $"The new row at {afterOrigin.Table.Where(row)} counts as missing, since "
                    + $"{Wording.Quote(lacking.Name)} reaches back past the rows that the model keeps. Fit it again.";
            }
        }

        return null;
    }

    /// <summary>The warnings for revised past and future values, each null where there is no revision.</summary>
    /// <param name="later">The rows.</param>
    /// <param name="advance">The number of periods by which they move the origin.</param>
    /// <param name="history">The left side and the regressors up to the origin, where the model keeps them too.</param>
    private string?[] FindRevisions(Table later, int advance, (double[] Response, double[][] Regressors)? history)
    {
        if (later.Time.IsImplied && !IsUndatedHistory(later))
        {
            return later.RowCount < HistoryLength ? [] : [Revisions.UndatedHistory];
        }

        var revisions = new Revisions(Formula, table, later);
        string? inPast = revisions.InPast(firstUsedRow, pastRows);
        if (history is { } kept)
        {
            inPast ??= revisions.InHistory(kept.Response, kept.Regressors, pastRows);
        }

        return [inPast, revisions.InFuture(pastRows + advance)];
    }
}
