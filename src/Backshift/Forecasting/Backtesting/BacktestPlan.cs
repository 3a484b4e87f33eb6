using Backshift.Data;
using Backshift.Formulas;
using Backshift.Inference;

namespace Backshift.Forecasting;

/// <summary>
/// The origins of a backtest on one table, and all that may be known at each. An origin is the number of rows that are
/// past.
/// </summary>
internal sealed class BacktestPlan
{
    private readonly Table data;
    private readonly Column[] regressors;

    /// <summary>What the model reads of the future beside its formula's terms.</summary>
    private readonly Expression[] otherInputs;

    private readonly BacktestSchedule schedule;
    private readonly Benchmarks benchmarks;

    public BacktestPlan(Backtest settings, Table table)
    {
        if (table.Units is not null)
        {
            throw new InputException("A backtest does not take a panel; run it on each unit by itself.");
        }

        Settings = settings;
        (Formula, data) = RowProducts.Bind(settings.Model.Formula ?? Formula.OfColumn(table.OnlySeries()), table);
        if (settings.Model.TakesSeveralSeries)
        {
            Formula[] listed = Formula.ListedSeries();
            ScoredSeries = settings.Response is null ? 0 : PlaceOf(settings.Response, listed);
            Formula = listed[ScoredSeries];
        }

        otherInputs = RowProducts.Bind(settings.Model.InputsBeside(Formula), data);
        if (otherInputs.Length > 0)
        {
            data = RowProducts.Supply(Formula.WithTerms(new TermList(otherInputs, Constant: null)), data);
        }

        if (Formula.Times.Any())
        {
            Formula learnt = TermLearning.Learn(TimeAnchors.Clear(Formula), data);
            InterventionChecks.Require(Design.OnRows(learnt, data, 0, data.RowCount, data.Sample));
        }

        Expression response = ResponseTransform.Inside(Formula.Response);
        Actual = new Series(response.Text.Trim('`'), Time, new Evaluator(data, data.Sample).Evaluate(response));
        regressors = KnownAhead(Formula);
        Levels = settings.Options.Percents();
        schedule = BacktestSchedule.Of(settings, Actual.Array, data.Sample, Time.Period);
        benchmarks = new Benchmarks(Actual, Levels, schedule.FirstRow, (Origins[0], Origins[^1]));
    }

    public Backtest Settings { get; }

    /// <summary>The formula of the series that is scored.</summary>
    public Formula Formula { get; }

    /// <summary>Its place among the series of the model.</summary>
    public int ScoredSeries { get; }

    public TimeIndex Time => data.Time;

    /// <summary>The notices of the whole table. The tables that are cut from it for each origin have none.</summary>
    public IReadOnlyList<Notice> Notices => data.Notices;

    /// <summary>The response on the scale of forecasts.</summary>
    public Series Actual { get; }

    /// <summary>The levels of the intervals, in per cent.</summary>
    public double[] Levels { get; }

    public int Horizon => schedule.Horizon;

    public int[] Origins => schedule.Origins;

    public bool HasRegressors => regressors.Length > 0;

    /// <summary>Single rows go along for products that the formula does not show, as in a variance's terms.</summary>
    private AggregatedRows? SourceOfExcerpts => data.Source is null ? null : data.Source with { IsExcerpt = true };

    /// <summary>The place of a series among those that a formula lists. An unknown name is refused.</summary>
    public static int PlaceOf(string response, Formula[] listed) =>
        ForecastSet.Find(Array.ConvertAll(listed, each => each.Response.Text), response);

    /// <summary>The time of the last row before an origin.</summary>
    public string Label(int origin) => Time.Label(origin - 1);

    /// <summary>
    /// A copy of the rows before the origin. Later rows are not merely outside its sample but absent, so that no model
    /// can reach them.
    /// </summary>
    public Table Past(int origin)
    {
        int start = Settings.Window is { } window ? origin - window : data.Sample.Start;
        return Rows(data.Columns, start: 0, end: origin, SourceOfExcerpts).WithSample(start, origin);
    }

    /// <summary>
    /// As little of the past as takes a fit on to an origin, so that the cost of a step does not grow with the history.
    /// </summary>
    /// <param name="fit">The fit.</param>
    /// <param name="seen">The origin whose past it was last given.</param>
    /// <param name="origin">The origin to take it to.</param>
    public Table Since(FittedModel fit, int seen, int origin)
    {
        // A model whose last rows are incomplete stands before the last that it saw.
        int next = Math.Min(seen, fit.Origin!.Next.Start - Time.Start);
        if (!Time.IsImplied)
        {
            // The model's own last row goes along, so that the holidays after it can be told.
            return Rows(data.Columns, Math.Max(0, next - 1), origin, SourceOfExcerpts);
        }

        // Rows with no times follow on directly, unless they are as many as a whole history.
        bool followOn = next == seen && origin - next < next;
        return followOn ? Rows(data.Columns, next, origin, SourceOfExcerpts) : Past(origin);
    }

    /// <summary>The regressors from the origin on, without the response; null where there are none.</summary>
    /// <param name="origin">The origin.</param>
    /// <param name="fitted">The formula of the fit, which <see cref="EstimableModel"/> may have shortened.</param>
    public Table? Future(int origin, Formula fitted)
    {
        if (Formula.Times.Any() && KnownAhead(fitted).Length == 0)
        {
            return null;
        }

        // Twice the longest horizon leaves room for leads.
        int end = Math.Min(data.RowCount, origin + (2 * Limits.Horizon));
        return HasRegressors ? Rows(regressors, origin, end, source: null) : null;
    }

    /// <summary>Pairs the forecasts from an origin with the benchmarks and the values observed after it.</summary>
    public BacktestPoint[] Score(int origin, ForecastPoint[] forecasts)
    {
        int start = Math.Max(schedule.FirstRow, origin - (Settings.Window ?? origin));
        PlacedForecast Placed(int h) => new(origin + h, Horizon: h + 1, forecasts[h]);

        return benchmarks.Score(start, origin, Enumerable.Range(0, Horizon).Select(Placed));
    }

    /// <summary>
    /// The columns of all inputs but the response's. Feeding a response back may need the left side's others too.
    /// </summary>
    private Column[] KnownAhead(Formula formula)
    {
        IEnumerable<Column> ColumnsOf(Expression expression) =>
            expression.Names.Where(name => data.Has(name.Value)).Select(name => data.Find(name.Value));

        Column response = data.Find(formula.Response.MainColumn(data));
        IEnumerable<Column> columns = formula.Terms.Items.Concat(otherInputs).SelectMany(ColumnsOf);
        if (columns.Contains(response))
        {
            columns = columns.Concat(ColumnsOf(formula.Response));
        }

        return [.. columns.Distinct().Where(column => column != response)];
    }

    private Table Rows(Column[] columns, int start, int end, AggregatedRows? source)
    {
        Column Cut(Column column) => column with { Values = column.Values[start..end], BadRow = column.BadRow - start };

        return new Table(Time.Slice(start, end - start), Array.ConvertAll(columns, Cut), units: null)
        {
            Source = source,
        };
    }
}
