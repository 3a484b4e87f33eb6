using Backshift.Data;

namespace Backshift.Formulas;

/// <summary>
/// What a fit needs to carry its formula past the sample: the calendar, the last rows that its lags reach, and any later rows,
/// which supply future regressors. The first <see cref="end"/> rows are past; the last of them is the forecast origin.
/// </summary>
internal sealed class Continuation
{
    /// <summary>The key under which a response column is saved whose name cannot be written in a formula.</summary>
    private const string OnlyColumn = "column";

    /// <summary>The key of the columns whose products are taken on single rows.</summary>
    private const string RowFactors = "row_factors";

    private const string AllowanceKey = "edge_allowance";

    private readonly Table table;
    private readonly int end;

    /// <summary>
    /// The rows up to the last response that was given to the model. It passes <see cref="end"/> where the last rows are incomplete, as just after a hole
    /// under a lagged response; their values are still the lags of rows to come.
    /// </summary>
    private readonly int seen;

    /// <summary>The first row that the model has used; earlier ones lie before its sample and the reach of its lags.</summary>
    private readonly int firstUsed;

    public Continuation(Design design)
        : this(design.Formula, design.Table, design.FirstRow + design.Length, design.Table.Sample.End)
    {
        firstUsed = design.FirstRow - design.Formula.Expressions.Max(Evaluator.Reach);
    }

    private Continuation(Formula formula, Table table, int end, int sampleEnd)
    {
        Formula = formula;
        this.table = table;
        this.end = end;
        seen = Math.Max(
            end,
            table
                .Numbers(ResponseColumn)
                .AsSpan(0, Math.Min(sampleEnd, table.RowCount))
                .LastIndexOfAnyExcept(double.NaN) + 1
        );
    }

    public Formula Formula { get; }

    /// <summary>Says how the rows that were last appended contradict the values that the model held.</summary>
    public IReadOnlyList<string> Contradictions { get; private init; } = [];

    /// <summary>The notices of the table that was fitted on, or of the one that was last appended.</summary>
    public IReadOnlyList<Notice> Notices => table.Notices;

    /// <summary>An index whose period 0 is the first to forecast, and whose period -1 is the origin.</summary>
    public TimeIndex Next => table.Time.Slice(end, 0);

    /// <summary>The column that the response is mainly made of, which is unknown after the origin.</summary>
    private string ResponseColumn => Formula.Response.MainColumn(table);

    /// <summary>What the aggregated history showed of its periods' edges, for judging a few new rows.</summary>
    private EdgeAllowance? Allowance
    {
        get => field ?? table.Source?.Allowance();
        init;
    }

    /// <summary>The warning for a model whose own products may be of another kind than those of the new rows.</summary>
    private string? ProductDoubt { get; init; }

    public static Continuation Load(Saved saved)
    {
        TimeIndex time = SavedCalendar.Load(saved.Child("time"));
        Column[] columns = Array.ConvertAll(saved.Children("columns"), column => new Column(
            column.Text("name"),
            column.Numbers("values", time.Length, missing: true)
        ));
        Formula formula = saved.Has(OnlyColumn)
            ? Formula.OfColumn(saved.Text(OnlyColumn))
            : Formula.Parse(saved.Text("formula"));
        var table = new Table(time, columns, units: null);
        if (saved.Has(RowFactors))
        {
            formula = RowProducts.Bind(formula, saved.Texts(RowFactors).Contains);
        }

        if (!formula.Variables.All(table.Has))
        {
            throw Saved.Damaged("columns");
        }

        return new Continuation(formula, table, saved.Integer("past", 1, time.Length), time.Length)
        {
            Allowance = saved.Has(AllowanceKey) ? SavedAllowance.Load(saved.Child(AllowanceKey)) : null,
        };
    }

    /// <summary>The names of the columns that the formula expands to, for checking a loaded model against it.</summary>
    public string[] RegressorNames() => Array.ConvertAll(Regressors(), column => column.Name);

    /// <summary>The columns that the formula expands to, for their names and lags; their values are not usable.</summary>
    public Regressor[] Regressors() => new TermExpansion(Trimmed().table, Formula.Response, 0, 0).Expand(Formula.Terms);

    public Saved Save()
    {
        Continuation tail = Trimmed();
        var saved = new Saved
        {
            {
                Formula.Response is Name name && name.Value.Contains('`') ? OnlyColumn : "formula",
                Formula.Response is Name only && only.Value.Contains('`') ? only.Value : Formula.ToString()
            },
            { "time", tail.table.Time.Save() },
            { "past", tail.end },
            {
                "columns",
                tail.table.Columns.Select(column => new Saved { { "name", column.Name }, { "values", column.Values } })
            },
        };
        if (RowProducts.Factors(Formula) is { Length: > 0 } factors)
        {
            saved.Add(RowFactors, factors);
        }

        if (Allowance is { } allowance)
        {
            saved.Add(AllowanceKey, allowance.Save());
        }

        return saved;
    }

    /// <summary>
    /// The design of the rows of <paramref name="later"/> that follow the origin, up to its last complete one (perhaps none, and perhaps with holes),
    /// and the continuation after them. Rows up to the origin are passed over.
    /// </summary>
    /// <param name="later">The rows.</param>
    /// <param name="history">The left side and the regressors up to the origin, where the model keeps them too.</param>
    public (Design Rows, Continuation Next) Append(
        Table later,
        (double[] Response, double[][] Regressors)? history = null
    )
    {
        if (WithRowProducts(later) is { } rebound)
        {
            return rebound.Append(later, history);
        }

        Continuation tail = Trimmed();
        EdgeAllowance? allowance = Allowance;
        later = RowProducts.Supply(Formula, later.Following(allowance));
        allowance ??= later.Source?.Allowance();
        if (Formula.ColumnNames is [var only] && !later.Has(only) && later.Columns is [{ Name: "y" } plain])
        {
            // Plain values have no name of their own.
            later = new Table(later.Time, [plain with { Name = only }], later.Units, later.Sample).WithNotices(
                later.Notices
            );
        }

        foreach (string name in Formula.ColumnNames)
        {
            later.Numbers(name);
        }

        Table given = later;
        Table? rest = AfterHistory(later);
        int follows = rest is null ? tail.seen : tail.end;
        IReadOnlyList<Notice> notices = later.Notices;
        later = rest ?? later;
        Table joined = TableJoin.Join(tail.table, tail.end, later, follows).WithNotices(notices);
        int stop =
            later.Sample.End == later.RowCount ? joined.RowCount
            : later.Time.IsImplied ? follows + later.Sample.End
            : Math.Max(tail.end, joined.Time.CountThrough(later.Time.Label(later.Sample.End - 1)));
        Design rows = Design.OnRows(Formula, joined, tail.end, joined.RowCount, (tail.end, stop));
        int count = Array.FindLastIndex(rows.Response, value => !double.IsNaN(value)) + 1;
        var next = new Continuation(Formula, rows.Table, tail.end + count, Math.Max(stop, tail.seen))
        {
            Contradictions = [.. Contradict(given, count, history).Append(ProductDoubt).OfType<string>()],
            Allowance = allowance,
        };
        return (rows.Slice(0, count), next);
    }

    /// <summary>
    /// The regressors of the next periods. In a lagged response, lags that reach past the origin count as zero:
    /// the caller feeds its forecasts back, as <see cref="ResponseFeedback"/> does.
    /// </summary>
    public (TimeIndex Time, Regressor[] Regressors) Future(int horizon, Table? future)
    {
        Limits.Check("The horizon", horizon, 1, Limits.Horizon);
        if (Formula.Terms.Items.Length == 0)
        {
            return future is null
                ? (Next.Slice(0, horizon), [])
                : throw new InputException("Future values were given, but the model has no regressors to use them.");
        }

        if (future is not null && WithRowProducts(future) is { } rebound)
        {
            return rebound.Future(horizon, future);
        }

        Continuation tail = Trimmed();
        future = future is null ? null : RowProducts.Supply(Formula, future);
        if (future is not null && future.Time.Frequency != Frequency.Weekday && !tail.table.ColumnNames.Any(future.Has))
        {
            // Rows after the sample would stand in for it unnoticed. Weekdays have a use even so: their holidays.
            string[] wanted = [.. tail.table.ColumnNames.Where(name => name != ResponseColumn).Select(Wording.Quote)];
            throw new InputException(
                wanted.Length > 0
                    ? $"The future values have no column {Wording.List(wanted, "or")}."
                    : "Future values were given, but the model's terms need none."
            );
        }

        Table known = future is null ? tail.table : TableJoin.Join(tail.table, tail.end, future, tail.end);
        var ahead = new FutureRegressors(Formula, known, tail.end, horizon);
        return (ahead.Time, ahead.Evaluate());
    }

    /// <summary>How many of the next <paramref name="most"/> periods have values for every regressor.</summary>
    public int KnownPeriods(int most, Table? future)
    {
        int low = 0,
            high = most;
        while (low < high && Formula.Terms.Items.Length > 0)
        {
            int middle = (low + high + 1) / 2;
            try
            {
                Future(middle, future);
                low = middle;
            }
            catch (InputException)
            {
                // The forecast itself meets the same error, and reports it, if not even one period is known.
                high = middle - 1;
            }
        }

        return high;
    }

    /// <summary>
    /// The same continuation with its products as columns, where it was fitted on figures for whole periods and now
    /// meets single rows; null where nothing needs to change.
    /// </summary>
    private Continuation? WithRowProducts(Table rows)
    {
        if (rows.Source is null || RowProducts.Factors(Formula).Length > 0)
        {
            return null;
        }

        Formula bound = RowProducts.Bind(Formula, table.Has);
        if (RowProducts.Factors(bound).Length == 0)
        {
            return null;
        }

        return new Continuation(bound, RowProducts.Supply(bound, table), end, seen)
        {
            Allowance = Allowance,
            ProductDoubt =
                "The new rows' products of columns are taken on each row, but the model was fitted on products of "
                + "each period's figures. If those were sums, as release 1.0 made them, fit the model again.",
        };
    }

    /// <summary>What appended rows, which move the origin by <paramref name="count"/>, say against the values held.</summary>
    private string?[] Contradict(Table later, int count, (double[] Response, double[][] Regressors)? history)
    {
        if (later.Time.IsImplied && AfterHistory(later) is null)
        {
            return later.RowCount < table.Time.Start + end ? [] : [Revisions.UndatedHistory];
        }

        var revisions = new Revisions(Formula, table, later);
        string? past = revisions.InPast(Math.Max(0, firstUsed), end);
        if (history is var (response, regressors))
        {
            past ??= revisions.InHistory(response, regressors, end);
        }

        return [past, revisions.InFuture(end + count)];
    }

    /// <summary>Rows with no times are new, unless they hold the model's last value in its own place: then they are the whole history, and this is the rest of it.</summary>
    private Table? AfterHistory(Table later)
    {
        int past = table.Time.Start + end;
        if (
            !later.Time.IsImplied
            || later.RowCount < past
            || later.Numbers(ResponseColumn)[past - 1] != table.Numbers(ResponseColumn)[end - 1]
        )
        {
            return null;
        }

        Column[] columns =
        [
            .. later
                .Columns.Where(column => column.BadText is null)
                .Select(column => column with { Values = column.Values[past..] }),
        ];
        return new Table(
            TimeIndex.Count(later.RowCount - past),
            columns,
            later.Units,
            (0, Math.Max(0, later.Sample.End - past))
        );
    }

    /// <summary>Only the columns used and the rows that lags reach. Values of the response after the sample go, so that none can leak into a forecast.</summary>
    private Continuation Trimmed()
    {
        int first = Math.Max(0, end - Math.Max(1, Formula.Expressions.Max(Evaluator.Reach)));
        string response = ResponseColumn;
        Column[] used =
        [
            .. Formula
                .Expressions.SelectMany(expression => expression.Names)
                .Where(name => table.Has(name.Value))
                .Select(name => table.Find(name.Value))
                .Distinct(),
        ];
        int stop = Math.Max(seen, used.Length > 1 ? Math.Min(table.RowCount, end + Limits.Horizon) : 0);
        Column[] columns = Array.ConvertAll(used, column =>
        {
            double[] values = column.Values[first..stop];
            values.AsSpan(column.Name == response ? seen - first : values.Length).Fill(double.NaN);
            return new Column(column.Name, values);
        });
        return new Continuation(
            Formula,
            new Table(table.Time.Slice(first, stop - first), columns, units: null),
            end - first,
            seen - first
        );
    }
}
