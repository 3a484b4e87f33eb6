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

    private readonly ForecastPointBuilder pointBuilder;
    private readonly BacktestSchedule schedule;

    /// <summary>The weeks of weekday data, on which the same season is the same weekday; null for other data.</summary>
    private readonly WholeWeeks? weeks;

    /// <summary>The response on those weeks, or as it is.</summary>
    private readonly double[] seasonalValues;

    public BacktestPlan(Backtest settings, Table table)
    {
        if (table.Units is not null)
        {
            throw new InputException("A backtest does not take a panel; run it on each unit by itself.");
        }

        Settings = settings;
        (Formula, data) = RowProducts.Bind(settings.Model.Formula ?? Formula.OfColumn(table.OnlySeries()), table);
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
        pointBuilder = new ForecastPointBuilder(Levels);
        schedule = BacktestSchedule.Of(settings, Actual.Array, data.Sample, Time.Period);
        weeks = Time.HasWeekdaySeason ? WholeWeeks.Of(Time) : null;
        seasonalValues = weeks?.Spread(Actual.Array) ?? Actual.Array;
    }

    public Backtest Settings { get; }

    public Formula Formula { get; }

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

    /// <summary>The time of the last row before an origin.</summary>
    public string Label(int origin) => Time.Label(origin - 1);

    /// <summary>
    /// A copy of the rows before the origin. Later rows are not merely outside its sample but absent, so that no model
    /// can reach them.
    /// </summary>
    public Table Past(int origin)
    {
        // Single rows go along for products that the formula does not show, as in a variance's terms.
        AggregatedRows? source = data.Source is null ? null : data.Source with { IsExcerpt = true };
        int start = Settings.Window is { } window ? origin - window : data.Sample.Start;
        return Rows(data.Columns, start: 0, end: origin, source).WithSample(start, origin);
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
        var walk = new RandomWalk(Actual.Array, start, origin, lag: 1);
        var seasonalWalk = new RandomWalk(
            seasonalValues,
            SeasonalPlace(start),
            SeasonalPlace(origin - 1) + 1,
            Time.Period
        );
        bool hasSeasonalSteps = !double.IsNaN(seasonalWalk.MeanAbsoluteStep);
        double scale = hasSeasonalSteps ? seasonalWalk.MeanAbsoluteStep : walk.MeanAbsoluteStep;
        string label = Label(origin);
        List<BacktestPoint> points = [];
        for (int h = 0; h < Horizon; h++)
        {
            int row = origin + h;
            if (double.IsNaN(Actual[row]))
            {
                continue;
            }

            ForecastPoint forecast = forecasts[h];
            ForecastPoint naive = Benchmark(walk.Predict(row), forecast);
            WalkForecast sameSeason = seasonalWalk.Predict(SeasonalPlace(row));
            bool hasSameSeason = hasSeasonalSteps && !double.IsNaN(sameSeason.Value);
            ForecastPoint seasonalNaive = hasSameSeason ? Benchmark(sameSeason, forecast) : naive;
            ForecastPoint[] byMethod = [forecast, naive, seasonalNaive];
            points.Add(
                new BacktestPoint(label, horizon: h + 1, Actual[row], byMethod)
                {
                    OriginMoment = Time.DatedAt(origin - 1),
                    Row = row,
                    Scale = scale,
                }
            );
        }

        return [.. points];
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

    /// <summary>A row's place among <see cref="seasonalValues"/>.</summary>
    private int SeasonalPlace(int row) => weeks?.PlaceOf(row) ?? row;

    private Table Rows(Column[] columns, int start, int end, AggregatedRows? source)
    {
        Column Cut(Column column) => column with { Values = column.Values[start..end], BadRow = column.BadRow - start };

        return new Table(Time.Slice(start, end - start), Array.ConvertAll(columns, Cut), units: null)
        {
            Source = source,
        };
    }

    private ForecastPoint Benchmark(WalkForecast forecast, ForecastPoint period)
    {
        double variance = forecast.StandardError * forecast.StandardError;
        var prediction = new NormalPrediction(forecast.Value, variance, ResponseTransform.None);
        Moment? moment = period.Timestamp is { } timestamp ? new Moment(timestamp.Ticks, period.Offset) : null;
        return pointBuilder.Build(period.Time, prediction).At(period.Time, moment);
    }
}
