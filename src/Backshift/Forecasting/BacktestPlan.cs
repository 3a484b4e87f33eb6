using Backshift.Data;
using Backshift.Formulas;
using Backshift.Inference;
using Backshift.Numerics;

namespace Backshift.Forecasting;

/// <summary>The origins of a backtest on one table, and all that may be known at each. An origin is the number of rows that are past.</summary>
internal sealed class BacktestPlan
{
    private const long MostPoints = 2_000_000;

    private readonly Table data;
    private readonly Column[] regressors;
    private readonly ForecastPointBuilder pointBuilder;
    private readonly int first;

    /// <summary>The weeks of weekday data, on which the same season is the same weekday; null for other data.</summary>
    private readonly WholeWeeks? weeks;

    /// <summary>The response on those weeks, or as it is.</summary>
    private readonly double[] seasonalValues;

    public BacktestPlan(Backtest settings, Table data)
    {
        if (data.Units is not null)
        {
            throw new InputException("A backtest does not take a panel; run it on each unit by itself.");
        }

        (Formula, data) = RowProducts.Bind(settings.Model.Formula ?? Formula.OfColumn(data.OnlySeries()), data);
        Settings = settings;
        this.data = data;
        Expression response = ResponseTransform.Inside(Formula.Response);
        Actual = new Series(response.Text.Trim('`'), Time, new Evaluator(data, data.Sample).Evaluate(response));
        regressors = KnownAhead(Formula, data);
        Levels = settings.Options.Percents();
        pointBuilder = new ForecastPointBuilder(Levels);

        int[] observed =
        [
            .. Enumerable
                .Range(data.Sample.Start, data.Sample.End - data.Sample.Start)
                .Where(row => !double.IsNaN(Actual[row])),
        ];
        first = observed.FirstOrDefault();
        int length = observed.Length == 0 ? 0 : observed[^1] + 1 - first;
        Horizon = settings.Horizon ?? Math.Clamp(length / 5, 1, Time.Period > 1 ? Math.Min(Time.Period, 24) : 6);
        int count = settings.Origins
            ?? Math.Clamp(
                1 + ((length - Horizon - (settings.Window ?? (length / 2))) / settings.Step),
                1,
                Math.Clamp(3 * Horizon, 40, 100)
            );
        long needed = (settings.Window ?? 2) + ((count - 1L) * settings.Step) + Horizon;
        if (needed > length)
        {
            throw new InputException(
                Invariant(
                    $"The backtest needs {needed} periods and the sample has {length}: {settings.Window ?? 2} to fit on, {Wording.Count(count, "origin")} {settings.Step} apart, and a horizon of {Horizon}."
                )
            );
        }

        if ((long)count * Horizon > MostPoints)
        {
            throw new InputException(
                Invariant($"{count} origins times a horizon of {Horizon} is past the limit of {MostPoints} forecasts.")
            );
        }

        weeks = Time.HasWeekdaySeason ? WholeWeeks.Of(Time) : null;
        seasonalValues = weeks?.Spread(Actual.Array) ?? Actual.Array;
        Origins =
        [
            .. Enumerable.Range(0, count).Select(i => first + length - Horizon - ((count - 1 - i) * settings.Step)),
        ];
    }

    public Backtest Settings { get; }

    public Formula Formula { get; }

    public TimeIndex Time => data.Time;

    /// <summary>The notices of the whole table. The tables that are cut from it for each origin have none.</summary>
    public IReadOnlyList<Notice> Notices => data.Notices;

    /// <summary>The response on the scale of forecasts.</summary>
    public Series Actual { get; }

    public double[] Levels { get; }

    public int Horizon { get; }

    public int[] Origins { get; }

    public bool HasRegressors => regressors.Length > 0;

    /// <summary>A copy of the rows before the origin. Later rows are not merely outside its sample but absent, so that no model can reach them.</summary>
    public Table Past(int origin)
    {
        // Single rows go along for products that the formula does not show, as in a variance's terms.
        AggregatedRows? source = data.Source is null ? null : data.Source with { IsExcerpt = true };
        int start = Settings.Window is { } window ? origin - window : data.Sample.Start;
        return Rows(data.Columns, 0, origin, source).WithSample(start, origin);
    }

    /// <summary>The regressors from the origin on, without the response; null where there are none.</summary>
    public Table? Future(int origin) =>
        HasRegressors ? Rows(regressors, origin, Math.Min(data.RowCount, origin + (2 * Limits.Horizon))) : null;

    /// <summary>Pairs the forecasts from an origin with the values that were observed after it.</summary>
    public BacktestPoint[] Score(int origin, ForecastPoint[] forecasts)
    {
        int start = Math.Max(first, origin - (Settings.Window ?? origin));
        var plain = new Walk(Actual.Array, start, origin, 1);
        var seasonal = new Walk(seasonalValues, SeasonalPlace(start), SeasonalPlace(origin - 1) + 1, Time.Period);
        bool hasSeason = !double.IsNaN(seasonal.MeanAbsoluteStep);
        double scale = hasSeason ? seasonal.MeanAbsoluteStep : plain.MeanAbsoluteStep;
        string label = Time.Label(origin - 1);
        return
        [
            .. Enumerable
                .Range(origin, Horizon)
                .Where(row => !double.IsNaN(Actual[row]))
                .Select(row =>
                {
                    ForecastPoint forecast = forecasts[row - origin],
                        naive = Benchmark(plain.Predict(row), forecast.Time);
                    (double Value, double Error) same = seasonal.Predict(SeasonalPlace(row));
                    ForecastPoint seasonalNaive =
                        hasSeason && !double.IsNaN(same.Value) ? Benchmark(same, forecast.Time) : naive;
                    return new BacktestPoint(label, row - origin + 1, Actual[row], [forecast, naive, seasonalNaive])
                    {
                        Row = row,
                        Scale = scale,
                    };
                }),
        ];
    }

    /// <summary>The terms' columns but the response's. Feeding a response back may need the left side's others too.</summary>
    private static Column[] KnownAhead(Formula formula, Table data)
    {
        IEnumerable<Column> ColumnsOf(Expression expression) =>
            expression.Names.Where(name => data.Has(name.Value)).Select(name => data.Find(name.Value));

        Column response = data.Find(formula.Response.MainColumn(data));
        IEnumerable<Column> columns = formula.Terms.Items.SelectMany(ColumnsOf);
        if (columns.Contains(response))
        {
            columns = columns.Concat(ColumnsOf(formula.Response));
        }

        return [.. columns.Distinct().Where(column => column != response)];
    }

    private int SeasonalPlace(int row) => weeks?.PlaceOf(row) ?? row;

    private Table Rows(Column[] columns, int start, int end, AggregatedRows? source = null) =>
        new(
            Time.Slice(start, end - start),
            Array.ConvertAll(columns, column =>
                column with
                {
                    Values = column.Values[start..end],
                    BadRow = column.BadRow - start,
                }
            ),
            units: null
        )
        {
            Source = source,
        };

    private ForecastPoint Benchmark((double Value, double Error) walk, string time) =>
        pointBuilder.Build(time, new NormalPrediction(walk.Value, walk.Error * walk.Error, ResponseTransform.None));

    /// <summary>The random walk y(t) = y(t - lag) + e(t), estimated on the rows from <c>start</c> up to <c>end</c>.</summary>
    private sealed class Walk
    {
        private readonly double[] values;
        private readonly int start,
            end,
            lag;
        private readonly double variance;

        public Walk(double[] values, int start, int end, int lag)
        {
            (this.values, this.start, this.end, this.lag) = (values, start, end, lag);
            double count = 0,
                absolute = 0,
                squares = 0;
            for (int t = start + lag; t < end; t++)
            {
                if (values[t] - values[t - lag] is not double.NaN and var step)
                {
                    (count, absolute, squares) = (count + 1, absolute + Math.Abs(step), squares + (step * step));
                }
            }

            (MeanAbsoluteStep, variance) = (absolute / count, squares / count);
        }

        public double MeanAbsoluteStep { get; }

        /// <summary>The last observed value a whole number of lags before the row, and the standard error of that many steps.</summary>
        public (double Value, double Error) Predict(int row)
        {
            int steps = 1 + ((row - end) / lag);
            while (row - (steps * lag) >= start && double.IsNaN(values[row - (steps * lag)]))
            {
                steps++;
            }

            return row - (steps * lag) >= start
                ? (values[row - (steps * lag)], Math.Sqrt(steps * variance))
                : (double.NaN, double.NaN);
        }
    }
}
