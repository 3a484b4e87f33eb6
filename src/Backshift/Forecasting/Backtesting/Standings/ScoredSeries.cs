namespace Backshift.Forecasting;

/// <summary>The scored forecasts of one series, from a backtest or from a forecast that was made earlier.</summary>
/// <param name="Points">The forecasts, beside the benchmarks and what followed.</param>
/// <param name="Levels">The levels of their intervals.</param>
/// <param name="HasSeason">Whether the benchmark is the seasonal naive forecast, and not the naive one.</param>
internal sealed record ScoredSeries(IReadOnlyList<BacktestPoint> Points, double[] Levels, bool HasSeason)
{
    /// <summary>Errors that differ by this share or less differ only by rounding.</summary>
    private const double Rounding = 1e-9;

    public ForecastLoss Loss { get; init; }

    /// <summary>The periods from one origin to the next.</summary>
    public int Step { get; init; } = 1;

    /// <summary>Whether a volatility model fails the tests of its risk; null for any other model.</summary>
    public bool? FailsOnRisk { get; init; }

    public ForecastMethod Benchmark => HasSeason ? ForecastMethod.SeasonalNaive : ForecastMethod.Naive;

    /// <summary>The model's error over the benchmark's: infinite if only that is exact, NaN if there is none.</summary>
    public double Ratio
    {
        get
        {
            double own = ErrorOf(ForecastMethod.Model);
            double benchmark = ErrorOf(Benchmark);
            return Math.Abs(own - benchmark) <= Rounding * own ? 1 : own / benchmark;
        }
    }

    /// <summary>A volatility model's QLIKE less its benchmark's; null for any other model.</summary>
    public double? VarianceGap { get; init; }

    public bool Loses => VarianceGap is { } gap ? gap > 0 : Ratio > 1;

    public static ScoredSeries Of(BacktestResult result) =>
        new(result.Points, result.Plan.Levels, result.HasSeason)
        {
            Loss = result.Plan.Settings.Loss,
            Step = result.Plan.Settings.Step,
            VarianceGap = result.Risk is null ? null : RiskStandings.Gap(result.Risk),
            FailsOnRisk = result.Risk is { } risk ? RiskVerdict.Fails(risk) : null,
        };

    /// <summary>The model's accuracy over all horizons, and then at each.</summary>
    public Accuracy[] ModelAccuracies()
    {
        var board = new Scoreboard(Levels);
        board.Add(Points, Step);
        return board.OfModel();
    }

    private double ErrorOf(ForecastMethod method)
    {
        IEnumerable<double> errors = Points.Select(point => Math.Abs(point.Actual - point.ForecastBy(method).Value));
        return Loss == ForecastLoss.Absolute ? errors.Average() : Math.Sqrt(errors.Average(error => error * error));
    }
}
