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

    /// <summary>The model and its benchmarks. The seasonal naive forecast is only for data with a season.</summary>
    public static ForecastMethod[] MethodsFor(bool hasSeason) =>
        hasSeason ? Methods : [ForecastMethod.Model, ForecastMethod.Naive];

    /// <summary>Adds the forecasts of one series, from origins <paramref name="step"/> periods apart.</summary>
    public void Add(IReadOnlyList<BacktestPoint> points, int step)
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

        foreach (IGrouping<string, BacktestPoint> path in points.GroupBy(point => point.Origin))
        {
            Array.ForEach(Methods, method => sums[AllHorizons][(int)method].AddPath(path, method));
        }

        foreach (IGrouping<int, BacktestPoint> alike in points.GroupBy(point => point.Horizon))
        {
            double overlapping = Math.Ceiling(alike.Key / (double)step);
            sums[alike.Key][(int)ForecastMethod.Model].IndependentCount += 1 + ((alike.Count() - 1) / overlapping);
        }
    }

    /// <summary>The model alone over all horizons, and then at each.</summary>
    public Accuracy[] OfModel() => Accuracies([ForecastMethod.Model], compare: null);

    /// <summary>Each of the methods over all horizons, and then at each.</summary>
    public Accuracy[] Accuracies(ForecastMethod[] methods, Comparison? compare)
    {
        List<Accuracy> accuracies = [];
        for (int place = 0; place < sums.Count; place++)
        {
            int? horizon = place == AllHorizons ? null : place;
            foreach (ForecastMethod method in methods)
            {
                TestResult? test = method == ForecastMethod.Model ? null : compare?.Invoke(method, horizon);
                accuracies.Add(new Accuracy(method, horizon, sums[place][(int)method], levels, test));
            }
        }

        return [.. accuracies];
    }
}
