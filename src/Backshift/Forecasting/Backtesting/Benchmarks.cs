using Backshift.Data;
using Backshift.Formulas;
using Backshift.Inference;

namespace Backshift.Forecasting;

/// <summary>A model's forecast of one row of a series, made so many periods ahead.</summary>
internal readonly record struct PlacedForecast(int Row, int Horizon, ForecastPoint Forecast);

/// <summary>Sets a model's forecasts of one series beside the naive ones and the values that followed.</summary>
internal sealed class Benchmarks
{
    private readonly Series actual;
    private readonly ForecastPointBuilder pointBuilder;

    /// <summary>The weeks of weekday data, on which the same season is the same weekday; null for other data.</summary>
    private readonly WholeWeeks? weeks;

    private readonly RandomWalks walks;
    private readonly RandomWalks seasonalWalks;

    /// <param name="actual">The series.</param>
    /// <param name="levels">The levels of the intervals, in per cent.</param>
    /// <param name="firstRow">The row at which a growing window starts.</param>
    /// <param name="origins">The first and the last origin, as numbers of rows that are past.</param>
    public Benchmarks(Series actual, double[] levels, int firstRow, (int First, int Last) origins)
    {
        this.actual = actual;
        pointBuilder = new ForecastPointBuilder(levels);
        weeks = actual.Time.HasWeekdaySeason ? WholeWeeks.Of(actual.Time) : null;
        walks = new RandomWalks(actual.Array, lag: 1, firstRow, origins);
        seasonalWalks = new RandomWalks(
            weeks?.Spread(actual.Array) ?? actual.Array,
            actual.Time.Period,
            SeasonalPlace(firstRow),
            (SeasonalEnd(origins.First), SeasonalEnd(origins.Last))
        );
    }

    /// <summary>The forecasts whose values were observed, with benchmarks made from the rows of a window.</summary>
    /// <param name="start">The window's first row.</param>
    /// <param name="origin">The row after its last.</param>
    /// <param name="forecasts">The model's forecasts from there.</param>
    public BacktestPoint[] Score(int start, int origin, IEnumerable<PlacedForecast> forecasts)
    {
        RandomWalk walk = walks.On(start, origin);
        RandomWalk seasonalWalk = seasonalWalks.On(SeasonalPlace(start), SeasonalEnd(origin));
        bool hasSeasonalSteps = !double.IsNaN(seasonalWalk.MeanAbsoluteStep);
        double scale = hasSeasonalSteps ? seasonalWalk.MeanAbsoluteStep : walk.MeanAbsoluteStep;
        string label = actual.Time.Label(origin - 1);
        List<BacktestPoint> points = [];
        foreach ((int row, int horizon, ForecastPoint forecast) in forecasts)
        {
            if (double.IsNaN(actual[row]))
            {
                continue;
            }

            ForecastPoint naive = Benchmark(walk.Predict(row), forecast);
            WalkForecast sameSeason = seasonalWalk.Predict(SeasonalPlace(row));
            bool hasSameSeason = hasSeasonalSteps && !double.IsNaN(sameSeason.Value);
            ForecastPoint seasonalNaive = hasSameSeason ? Benchmark(sameSeason, forecast) : naive;
            ForecastPoint[] byMethod = [forecast, naive, seasonalNaive];
            points.Add(
                new BacktestPoint(label, horizon, actual[row], byMethod)
                {
                    OriginMoment = actual.Time.DatedAt(origin - 1),
                    Row = row,
                    Scale = scale,
                }
            );
        }

        return [.. points];
    }

    /// <summary>A row's place among the values that the seasonal walk is on.</summary>
    private int SeasonalPlace(int row) => weeks?.PlaceOf(row) ?? row;

    private int SeasonalEnd(int origin) => SeasonalPlace(origin - 1) + 1;

    private ForecastPoint Benchmark(WalkForecast forecast, ForecastPoint period)
    {
        double variance = forecast.StandardError * forecast.StandardError;
        var prediction = new NormalPrediction(forecast.Value, variance, ResponseTransform.None);
        Moment? moment = period.Timestamp is { } timestamp ? new Moment(timestamp.Ticks, period.Offset) : null;
        return pointBuilder.Build(period.Time, prediction).At(period.Time, moment);
    }
}
