namespace Backshift.Forecasting;

/// <summary>The measure by which a backtest's verdict and chart compare the methods.</summary>
internal sealed record AccuracyMeasure(string Name, Func<Accuracy, double> Of)
{
    /// <summary>The measure for many series, which is free of their units.</summary>
    public static AccuracyMeasure Mase => new("MASE", accuracy => accuracy.Mase);

    /// <summary>The measure for one series that goes with the loss of its tests.</summary>
    public static AccuracyMeasure For(ForecastLoss loss) =>
        loss == ForecastLoss.Squared ? new("RMSE", accuracy => accuracy.Rmse) : new("MAE", accuracy => accuracy.Mae);
}
