using Backshift.Inference;
using Backshift.Presentation;

namespace Backshift.Forecasting;

/// <summary>
/// The backtests of many series as one, in bounded memory. Measures are means over all forecasts. The tests compare
/// each series' mean loss, with errors scaled as for MASE, and take the series to be independent. It is for one thread
/// at a time.
/// </summary>
[JsonConverter(typeof(BackshiftJsonConverter<BacktestPool>))]
public sealed class BacktestPool : IDescribable
{
    internal const string UnitsNote =
        "MAE, RMSE and the interval scores are in the series' own units, so the largest series rule them. "
        + "The tests take the series to be independent.";

    private static readonly ForecastMethod[] Naives = [ForecastMethod.Naive, ForecastMethod.SeasonalNaive];

    /// <summary>The series' mean loss differentials. A null horizon is all of them together.</summary>
    private readonly Dictionary<(ForecastMethod Benchmark, int? Horizon), Moments> differentials = [];

    private Scoreboard? board;
    private double[] levels = [];
    private ForecastLoss loss;
    private bool hasSeason;

    /// <summary>The number of series so far.</summary>
    public int Count { get; private set; }

    /// <summary>
    /// The number of series on which the model's errors are larger than the benchmark's: the seasonal naive forecast,
    /// or without a season the naive one. A volatility model's QLIKE is set against
    /// an exponentially weighted average's.
    /// </summary>
    public int LoserCount { get; private set; }

    /// <inheritdoc cref="BacktestResult.Accuracies"/>
    public IReadOnlyList<Accuracy> Accuracies => board?.Accuracies(Scoreboard.MethodsFor(hasSeason), Compare) ?? [];

    /// <summary>The series on which a volatility model fails the tests of its risk; null for other models.</summary>
    internal int? RiskFailureCount { get; private set; }

    /// <summary>Adds one series.</summary>
    /// <exception cref="InputException">Its levels or its loss differ from those of the first.</exception>
    public void Add(BacktestResult result)
    {
        ArgumentNullException.ThrowIfNull(result);
        Add(ScoredSeries.Of(result));
    }

    internal void Add(ScoredSeries result)
    {
        if (board is null)
        {
            levels = result.Levels;
            loss = result.Loss;
            board = new Scoreboard(levels);
        }
        else if (loss != result.Loss || !levels.SequenceEqual(result.Levels))
        {
            throw new InputException("Backtests can be pooled only if they have the same levels and the same loss.");
        }

        Count++;
        hasSeason |= result.HasSeason;
        board.Add(result.Points, result.Step);
        LoserCount += result.Loses ? 1 : 0;
        if (result.FailsOnRisk is { } fails)
        {
            RiskFailureCount = (RiskFailureCount ?? 0) + (fails ? 1 : 0);
        }

        BacktestPoint[] scaled = [.. result.Points.Where(point => point.Scale > 0)];
        foreach (IGrouping<int, BacktestPoint> points in scaled.GroupBy(point => point.Horizon))
        {
            AddDifferentials(points, horizon: points.Key);
        }

        if (scaled.Length > 0)
        {
            AddDifferentials(scaled, horizon: null);
        }
    }

    /// <inheritdoc/>
    public Description Describe()
    {
        List<Section> sections =
        [
            new FieldSection("", "", [new("series", "", Count), new("loss", "", Wording.Kebab(loss))]),
        ];
        if (board is not null)
        {
            sections.Add(new FieldSection("", "", [new("losers", "series that lose to the benchmark", LoserCount)]));
            sections.AddRange(Sections(AccuracyMeasure.Mase));
            sections.Add(new NoteSection("notes", "", [UnitsNote]));
        }

        return new Description($"Backtest of {Wording.Integer(Count)} series", sections);
    }

    /// <summary>The pooled result as text.</summary>
    public override string ToString() => Describe().ToString();

    /// <summary>The accuracies of a pool that is not empty, without the tests across its series.</summary>
    internal Accuracy[] Untested() => board!.Accuracies(Scoreboard.MethodsFor(hasSeason), compare: null);

    /// <summary>The tables, verdict and charts of a pool that is not empty.</summary>
    internal Section[] Sections(AccuracyMeasure measure)
    {
        Section[] sections = AccuracySections.Of([.. Accuracies], levels, measure, loss);
        return RiskFailureCount is { } failures ? RiskSections.Pooled(sections, failures, Count) : sections;
    }

    private void AddDifferentials(IEnumerable<BacktestPoint> points, int? horizon)
    {
        foreach (ForecastMethod benchmark in Naives)
        {
            double mean = points.Average(point => point.Differential(benchmark, loss, unit: point.Scale));
            differentials[(benchmark, horizon)] = differentials.GetValueOrDefault((benchmark, horizon)).With(mean);
        }
    }

    private TestResult Compare(ForecastMethod benchmark, int? horizon)
    {
        Moments moments = differentials.GetValueOrDefault((benchmark, horizon));
        return DieboldMariano.Across(moments.Count, moments.Sum, moments.Squares);
    }

    private readonly record struct Moments(int Count, double Sum, double Squares)
    {
        public Moments With(double value) => new(Count + 1, Sum + value, Squares + (value * value));
    }
}
