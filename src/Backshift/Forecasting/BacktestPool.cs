using Backshift.Inference;

namespace Backshift.Forecasting;

/// <summary>
/// The backtests of many series as one, in bounded memory. Measures are means over all forecasts. The tests compare each series' mean loss,
/// with errors scaled as for MASE, and take the series to be independent. It is for one thread at a time.
/// </summary>
public sealed class BacktestPool : IDescribable
{
    private readonly Dictionary<(ForecastMethod Benchmark, int? Horizon), (int Count, double Sum, double Squares)> differentials = [];
    private Scoreboard? board;
    private double[] levels = [];
    private ForecastLoss loss;
    private bool seasonal;

    /// <summary>The number of series so far.</summary>
    public int Count { get; private set; }

    /// <inheritdoc cref="BacktestResult.Accuracies"/>
    public IReadOnlyList<Accuracy> Accuracies => board?.Accuracies(seasonal, Test) ?? [];

    /// <summary>Adds one series.</summary>
    /// <exception cref="InputException">Its levels or its loss differ from those of the first.</exception>
    public void Add(BacktestResult result)
    {
        if (board is null)
        {
            (board, levels, loss) = (new Scoreboard(result.Plan.Levels), result.Plan.Levels, result.Plan.Settings.Loss);
        }
        else if (loss != result.Plan.Settings.Loss || !levels.SequenceEqual(result.Plan.Levels))
        {
            throw new InputException("Backtests can be pooled only if they have the same levels and the same loss.");
        }

        (Count, seasonal) = (Count + 1, seasonal || result.HasSeason);
        result.Points.ToList().ForEach(board.Add);
        BacktestPoint[] scaled = [.. result.Points.Where(point => point.Scale > 0)];
        foreach (IGrouping<int?, BacktestPoint> group in scaled.GroupBy(point => (int?)point.Horizon).Concat(scaled.GroupBy(_ => (int?)null)))
        {
            foreach (ForecastMethod benchmark in (ForecastMethod[])[ForecastMethod.Naive, ForecastMethod.SeasonalNaive])
            {
                double mean = group.Average(point => point.Differential(benchmark, loss, point.Scale));
                (int count, double sum, double squares) = differentials.GetValueOrDefault((benchmark, group.Key));
                differentials[(benchmark, group.Key)] = (count + 1, sum + mean, squares + (mean * mean));
            }
        }
    }

    /// <inheritdoc/>
    public Description Describe() => new($"Backtest of {Wording.Integer(Count)} series",
    [
        new FieldSection("", "", [new("series", "", Count), new("loss", "", Wording.Kebab(loss))]),
        .. board?.Describe([.. Accuracies], "MASE", row => row.Mase, loss) ?? [],
        board is null ? null : new NoteSection("notes", "", ["MAE, RMSE and the interval scores are in the series' own units, so the largest series rule them. The tests take the series to be independent."]),
    ]);

    /// <summary>The pooled result as text.</summary>
    public override string ToString() => Describe().ToString();

    private TestResult Test(ForecastMethod benchmark, int? horizon)
    {
        (int count, double sum, double squares) = differentials.GetValueOrDefault((benchmark, horizon));
        return DieboldMariano.Across(count, sum, squares);
    }
}
