using Backshift.Data;

namespace Backshift.Formulas;

/// <summary>
/// What a fit needs to carry its formula past the sample: the calendar, the last rows that its lags reach, and any
/// later rows, which supply future regressors.
/// </summary>
internal sealed partial class FormulaState
{
    private readonly Table table;

    /// <summary>The number of the table's rows that are past. The last of them is the forecast origin.</summary>
    private readonly int pastRows;

    /// <summary>
    /// The number of rows up to the last response that was given to the model. It passes <see cref="pastRows"/> where
    /// the last rows are incomplete, as just after a missing value under a lagged response; their values are still the
    /// lags of rows to come.
    /// </summary>
    private readonly int givenRows;

    /// <summary>The first row that the model has used: that of its sample, less the reach of its lags.</summary>
    private readonly int firstUsedRow;

    /// <summary>The state at the end of a design's rows.</summary>
    public FormulaState(Design design)
        : this(design.Formula, design.Table, design.FirstRow + design.Length, design.Table.Sample.End)
    {
        firstUsedRow = Math.Max(0, design.FirstRow - design.Formula.Reach);
    }

    private FormulaState(Formula formula, Table table, int pastRows, int sampleEnd)
    {
        Formula = TimeAnchors.Set(formula, table.Time, pastRows);
        this.table = table;
        this.pastRows = pastRows;

        // The left side may compare a column of text, so its values need not be numbers.
        ReadOnlySpan<double> response = table
            .Find(ResponseColumn)
            .Values.AsSpan(0, Math.Min(sampleEnd, table.RowCount));
        givenRows = Math.Max(pastRows, response.LastIndexOfAnyExcept(double.NaN) + 1);
    }

    public Formula Formula { get; }

    /// <summary>The notices of the table that was fitted on, or of the one that was last appended.</summary>
    public IReadOnlyList<Notice> Notices => table.Notices;

    /// <summary>An index whose period 0 is the first to forecast, and whose period -1 is the origin.</summary>
    public TimeIndex Next => table.Time.Slice(pastRows, 0);

    /// <summary>What the aggregated history showed of its periods' edges, for judging a few new rows.</summary>
    public EdgeAllowance? Allowance
    {
        get => field ?? table.Source?.Allowance();
        private init;
    }

    /// <summary>The column that the response is mainly made of, which is unknown after the origin.</summary>
    private string ResponseColumn => Formula.Response.MainColumn(table);

    /// <summary>The warning for a model whose own products may be of another kind than those of the new rows.</summary>
    private string? ProductWarning { get; init; }

    /// <summary>The names of the columns that the formula expands to, to check a loaded model against.</summary>
    public string[] RegressorNames() => Array.ConvertAll(Regressors(), column => column.Name);

    /// <summary>The columns that the formula expands to, for their names and lags. Their values are no use.</summary>
    public Regressor[] Regressors() => TermExpansion.Regressors(Formula, new Evaluator(Trimmed().table));

    /// <summary>
    /// The regressors of the next periods. In a lagged response, lags that reach past the origin count as zero:
    /// the caller feeds its forecasts back, as <see cref="ResponseFeedback"/> does.
    /// </summary>
    public (TimeIndex Time, Regressor[] Regressors) Future(int horizon, Table? future)
    {
        Limits.Check("The horizon", horizon, 1, Limits.Horizon);
        if (Formula.Terms.Items.Length == 0)
        {
            if (future is not null && Weights is null)
            {
                throw new InputException("Future values were given, but the model has no regressors to use them.");
            }

            return (Next.Slice(0, horizon), []);
        }

        if (future is not null && WithRowProducts(future) is { } rebound)
        {
            return rebound.Future(horizon, future);
        }

        FormulaState tail = Trimmed();
        Table known = future is null ? tail.table : tail.JoinFuture(future);
        var ahead = new FutureRegressors(Formula, known, tail.pastRows, horizon);
        return (ahead.Time, ahead.Evaluate());
    }

    /// <summary><see cref="Next"/>, on a calendar that knows the holidays and offsets of any future values.</summary>
    public TimeIndex NextWith(Table? future)
    {
        bool mayShowOffsets = table.Time.Grid.FollowsLocalClock && Formula.Terms.Items.Length > 0;
        if (future is null || !(future.Time.Frequency == Frequency.Weekday || mayShowOffsets))
        {
            return Next;
        }

        FormulaState tail = Trimmed();
        return tail.JoinFuture(future).Time.Slice(tail.pastRows, 0);
    }

    /// <summary>How many of the next <paramref name="most"/> periods have values for every regressor.</summary>
    public int KnownPeriods(int most, Table? future)
    {
        if (Formula.Terms.Items.Length == 0)
        {
            return most;
        }

        int atLeast = 0;
        int atMost = most;
        while (atLeast < atMost)
        {
            int middle = (atLeast + atMost + 1) / 2;
            if (HasFuture(middle, future))
            {
                atLeast = middle;
            }
            else
            {
                atMost = middle - 1;
            }
        }

        // A level that was never seen is a mistake to be told of, and not the end of the plan.
        if (atMost < most && FactorLevels.AreIn(Formula))
        {
            FormulaState tail = Trimmed();
            Table known = future is null ? tail.table : tail.JoinFuture(future);
            FactorLevels.RequireKnown(Formula, known, [tail.pastRows + atMost]);
        }

        return atMost;
    }

    private bool HasFuture(int horizon, Table? future)
    {
        try
        {
            Future(Rows(horizon, future, followsClock: true)?.Reach ?? horizon, future);
            return true;
        }
        catch (InputException)
        {
            // The forecast itself meets the same error, and reports it, if not even one period is known.
            return false;
        }
    }

    /// <summary>The table with the given future values after the origin.</summary>
    private Table JoinFuture(Table future)
    {
        future = RowProducts.Supply(Formula, future);

        // With none of the columns, rows after the sample would stand in for the future values unnoticed.
        // Weekdays have a use even so: their holidays.
        if (future.Time.Frequency != Frequency.Weekday && !table.ColumnNames.Any(future.Has))
        {
            string[] wanted = [.. table.ColumnNames.Except(UnknownColumns).Select(Wording.Quote)];
            if (wanted.Length == 0)
            {
                throw new InputException("Future values were given, but the model's terms need none.");
            }

            throw new InputException($"The future values have no column {Wording.List(wanted, "or")}.");
        }

        return TableJoin.Join(table, pastRows, OnOwnCalendar(Dated(future)), pastRows);
    }

    /// <summary>
    /// The same state with its products as columns, where it was fitted on figures for whole periods and now meets
    /// single rows; null where nothing needs to change.
    /// </summary>
    private FormulaState? WithRowProducts(Table rows)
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

        return new FormulaState(bound, RowProducts.Supply(bound, table), pastRows, givenRows)
        {
            Allowance = Allowance,
            Weights = Weights,
            SystemLags = SystemLags,
            ProductWarning =
                "The new rows' products of columns are taken on each row, but the model was fitted on products of "
                + "each period's figures. If those were sums, as release 1.0 made them, fit the model again.",
        };
    }

    /// <summary>
    /// The same state with only the columns used and the rows that lags reach. Values of the response after the sample
    /// go, so that none can leak into a forecast.
    /// </summary>
    private FormulaState Trimmed()
    {
        Expression? weight = WeightColumn?.Meaning;
        IEnumerable<Name> names = weight is null ? Formula.Names : Formula.Names.Concat(weight.Names);
        Column[] used = [.. names.Select(name => name.Value).Where(table.Has).Select(table.Find).Distinct()];

        // Later rows matter only as future values of the columns other than the response's.
        string[] unknown = UnknownColumns;
        bool hasInputs = Array.Exists(used, column => !unknown.Contains(column.Name));
        int futureEnd = hasInputs ? Math.Min(table.RowCount, pastRows + Limits.Horizon) : 0;
        int reach = Math.Max(Formula.Reach, weight?.Reach ?? 0) + SystemLags;
        int first = Math.Max(0, pastRows - Math.Max(1, reach));
        int end = Math.Max(givenRows, futureEnd);
        Column Cut(Column column)
        {
            double[] values = column.Values[first..end];
            if (unknown.Contains(column.Name))
            {
                values.AsSpan(givenRows - first).Fill(double.NaN);
            }

            return column.Holding(values);
        }

        var tail = new Table(table.Time.Slice(first, end - first), Array.ConvertAll(used, Cut), units: null);
        return new FormulaState(Formula, tail, pastRows - first, givenRows - first) { SystemLags = SystemLags };
    }
}
