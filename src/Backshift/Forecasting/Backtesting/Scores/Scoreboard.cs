using Backshift.Inference;

namespace Backshift.Forecasting;

/// <summary>The errors of each method by horizon, for one backtest or many.</summary>
internal sealed class Scoreboard(double[] levels)
{
    /// <summary>The place in <see cref="sums"/> of all horizons together.</summary>
    private const int AllHorizons = 0;

    private static readonly ForecastMethod[] Methods =
    [
        ForecastMethod.Model,
        ForecastMethod.Naive,
        ForecastMethod.SeasonalNaive,
    ];

    /// <summary>By horizon, and then by method.</summary>
    private readonly List<ErrorSums[]> sums = [];

    /// <summary>The test of the model against a benchmark, at one horizon or with null over all.</summary>
    public delegate TestResult Comparison(ForecastMethod benchmark, int? horizon);

    public void Add(IEnumerable<BacktestPoint> points)
    {
        foreach (BacktestPoint point in points)
        {
            while (sums.Count <= point.Horizon)
            {
                sums.Add(Array.ConvertAll(Methods, _ => new ErrorSums(levels.Length)));
            }

            foreach (ForecastMethod method in Methods)
            {
                sums[AllHorizons][(int)method].Add(point, method);
                sums[point.Horizon][(int)method].Add(point, method);
            }
        }
    }

    /// <summary>
    /// Each method over all horizons, and then at each. The seasonal naive forecast is there only for data with a
    /// season.
    /// </summary>
    public Accuracy[] Accuracies(bool hasSeason, Comparison compare)
    {
        ForecastMethod[] methods = hasSeason ? Methods : [ForecastMethod.Model, ForecastMethod.Naive];
        List<Accuracy> accuracies = [];
        for (int place = 0; place < sums.Count; place++)
        {
            int? horizon = place == AllHorizons ? null : place;
            foreach (ForecastMethod method in methods)
            {
                TestResult? test = method == ForecastMethod.Model ? null : compare(method, horizon);
                accuracies.Add(new Accuracy(method, horizon, sums[place][(int)method], levels, test));
            }
        }

        return [.. accuracies];
    }
}
