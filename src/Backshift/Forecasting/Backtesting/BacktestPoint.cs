using Backshift.Data;
using Backshift.Inference;

namespace Backshift.Forecasting;

/// <summary>One forecast of a backtest, with the value that followed and the two benchmarks.</summary>
[JsonConverter(typeof(BackshiftJsonConverter<BacktestPoint>))]
public sealed class BacktestPoint
{
    /// <summary>Forecasts that differ by this share or less differ only by rounding, and are the same.</summary>
    private const double Rounding = 1e-12;

    /// <summary>The forecasts in the order of <see cref="ForecastMethod"/>.</summary>
    private readonly ForecastPoint[] forecasts;

    internal BacktestPoint(string origin, int horizon, double actual, ForecastPoint[] forecasts)
    {
        Origin = origin;
        Horizon = horizon;
        Actual = actual;
        this.forecasts = forecasts;
    }

    /// <summary>The time of the last value that the model saw.</summary>
    public string Origin { get; }

    /// <summary>The day of <see cref="Origin"/>, or the first day of its period; null if numbered.</summary>
    public DateOnly? OriginDate => OriginMoment?.Date;

    /// <summary>The date and time of <see cref="Origin"/>, or its period's start; null if numbered.</summary>
    public DateTime? OriginTimestamp => OriginMoment?.Timestamp;

    /// <summary>The offset from UTC of <see cref="OriginTimestamp"/>, where the data gave one.</summary>
    public TimeSpan? OriginOffset => OriginMoment?.Offset;

    /// <summary>The day of the period that is forecast, or its first day; null if numbered.</summary>
    public DateOnly? Date => Forecast.Date;

    /// <summary>The date and time of the period that is forecast, or its start; null if numbered.</summary>
    public DateTime? Timestamp => Forecast.Timestamp;

    /// <summary>The offset from UTC of <see cref="Timestamp"/>, where the data gave one.</summary>
    public TimeSpan? Offset => Forecast.Offset;

    /// <summary>The number of periods ahead, from 1.</summary>
    public int Horizon { get; }

    /// <summary>The value that was observed.</summary>
    public double Actual { get; }

    /// <summary>The model's forecast.</summary>
    public ForecastPoint Forecast => ForecastBy(ForecastMethod.Model);

    /// <summary>The last value, with the intervals of a random walk.</summary>
    public ForecastPoint Naive => ForecastBy(ForecastMethod.Naive);

    /// <summary>
    /// The last value of the same season, with the intervals of a seasonal random walk. Without a season it is the
    /// naive forecast.
    /// </summary>
    public ForecastPoint SeasonalNaive => ForecastBy(ForecastMethod.SeasonalNaive);

    /// <summary>The period, the origin, the forecast and what came.</summary>
    public override string ToString() =>
        $"{Forecast.Time} from {Origin}: forecast {Wording.Number(Forecast.Value)}, actual {Wording.Number(Actual)}";

    internal Moment? OriginMoment { get; init; }

    /// <summary>The row of the data that is forecast.</summary>
    internal int Row { get; init; }

    /// <summary>The number of rows that were past when it was forecast.</summary>
    internal int OriginRow => Row - Horizon + 1;

    /// <summary>The mean absolute seasonal difference in the estimation window, by which MASE divides.</summary>
    internal double Scale { get; init; }

    internal ForecastPoint ForecastBy(ForecastMethod method) => forecasts[(int)method];

    /// <summary>The mean pinball loss of a method's median and limits, each as the quantile that it is.</summary>
    internal double QuantileLoss(ForecastMethod method)
    {
        double Pinball(double quantile, double probability) =>
            (Actual - quantile) * (Actual < quantile ? probability - 1 : probability);

        ForecastPoint forecast = ForecastBy(method);
        double sum = Pinball(forecast.Value, probability: 0.5);
        foreach (Interval interval in forecast.Intervals)
        {
            double tail = (100 - interval.Level) / 200;
            sum += Pinball(interval.Lower, tail) + Pinball(interval.Upper, 1 - tail);
        }

        return sum / (1 + (2 * forecast.Intervals.Count));
    }

    /// <summary>The model's loss less a benchmark's, with errors measured in a <paramref name="unit"/>.</summary>
    internal double Differential(ForecastMethod benchmark, ForecastLoss loss, double unit) =>
        Differential(ForecastBy(benchmark).Value, loss, unit);

    /// <summary>The model's loss less that of any other forecast.</summary>
    internal double Differential(double benchmarkValue, ForecastLoss loss, double unit)
    {
        double modelValue = Forecast.Value;
        if (Math.Abs(modelValue - benchmarkValue) <= Rounding * Math.Abs(modelValue))
        {
            return 0;
        }

        return Loss(modelValue) - Loss(benchmarkValue);

        double Loss(double forecast)
        {
            double error = Math.Abs(Actual - forecast) / unit;
            return loss == ForecastLoss.Absolute ? error : error * error;
        }
    }
}
