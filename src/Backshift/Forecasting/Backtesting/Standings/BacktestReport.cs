using Backshift.Inference;
using Backshift.Presentation;
using static Backshift.Forecasting.PageWording;

namespace Backshift.Forecasting;

/// <summary>
/// The report of a batch of backtests, which ranks the series by how they do against the benchmark: the seasonal naive
/// forecast, or without a season the naive one. It keeps only the top series by each ranking, so its size does not grow
/// with the batch. It is for one thread at a time.
/// </summary>
[JsonConverter(typeof(BackshiftJsonConverter<BacktestReport>))]
public sealed class BacktestReport : IDescribable
{
    private const double Significance = 0.05;

    private readonly BatchSummary summary = new();
    private readonly RankedSeries<Standing> ranked = new(Standing.Rankings);
    private readonly RiskStandings risks = new();
    private readonly FailedSeries failed = new();
    private readonly BacktestPool pool = new();

    /// <summary>Of several models, the number of series on which each is best, in the order first given.</summary>
    private readonly Dictionary<string, int> wins = [];

    private int winnerCount;
    private int meanLoserCount;
    private int clearLoserCount;
    private int narrowCount;

    /// <summary>What the heading calls the batch, before its outcome; null gives the number of series.</summary>
    public string? Subject { get; init; }

    /// <summary>The number of series so far.</summary>
    public int Count => summary.Count;

    /// <inheritdoc cref="BacktestPool.LoserCount"/>
    public int LoserCount => pool.LoserCount;

    /// <summary>Takes in one series. The same results in the same order give the same report.</summary>
    /// <param name="series">Its status and warnings.</param>
    /// <param name="result">
    /// Its <see cref="BacktestResult"/>, or a <see cref="BacktestComparison"/>, whose first model is then ranked; by
    /// default, the one that the series holds.
    /// </param>
    /// <exception cref="InputException">Its levels or its loss differ from those of the first.</exception>
    public void Add(SeriesResult series, IDescribable? result = null)
    {
        ArgumentNullException.ThrowIfNull(series);
        result ??= (series as SeriesResult<BacktestResult>)?.Value;
        result ??= (series as SeriesResult<BacktestComparison>)?.Value;
        summary.Add(series);
        if (series.Status is SeriesStatus.Failed or SeriesStatus.TimedOut)
        {
            failed.Add(series);
        }
        else if (result is BacktestResult backtest)
        {
            Rank(Title(series), backtest);
        }
        else if (result is BacktestComparison comparison)
        {
            Rank(Title(series), comparison.First);
            foreach (string label in comparison.Labels)
            {
                wins[label] = wins.GetValueOrDefault(label) + (label == comparison.Best ? 1 : 0);
            }
        }
    }

    /// <inheritdoc/>
    public Description Describe()
    {
        List<Description> attention = [.. risks.Galleries(), .. ranked.Galleries()];
        if (failed.Describe() is { } failures)
        {
            attention.Insert(0, failures);
        }

        Section?[] sections =
        [
            ranked.Count == 0 ? null : Figures(),
            new NoteSection("findings", "", [.. Findings()]) { Place = SectionPlace.Opening },
            wins.Count == 0 ? null : WinsTable(),
            new GroupSection("attention", "Series that need a look", [.. attention]),
            .. risks.Count == 0 ? [] : risks.Table(),
            .. ranked.Count + failed.Count == 0 ? [] : SeriesTable(),
            .. pool.Count == 0 ? [] : PooledSections(),
            .. summary.Describe().Sections.Where(section => section.Key == "warning_counts"),
        ];
        return new Description($"{Subject ?? $"Backtest of {Whole(Count)} series"}: {Outcome()}", sections);
    }

    /// <summary>The report as text, without its charts.</summary>
    public override string ToString() => Describe().ToString();

    private void Rank(string title, BacktestResult result)
    {
        var scored = ScoredSeries.Of(result);
        pool.Add(scored);
        if (result.Risk is { } risk)
        {
            risks.Add(title, risk);
            return;
        }

        double? pValue = result.AccuracyOf(scored.Benchmark).DieboldMariano?.PValue;
        Standing standing = Standing.Of(title, scored) with { PValue = pValue };
        winnerCount += standing.Ratio < 1 ? 1 : 0;
        meanLoserCount += standing.Ratio > 1 ? 1 : 0;
        clearLoserCount += standing.Ratio > 1 && standing.PValue < Significance ? 1 : 0;
        narrowCount += standing.IsTooNarrow ? 1 : 0;
        ranked.Add(standing, title, result.ForecastChart);
    }

    private string Outcome()
    {
        string losers = LoserCount switch
        {
            0 when pool.Count == 0 => "none is ranked",
            0 => "none loses to the benchmark",
            1 => "1 loses to the benchmark",
            _ => $"{Whole(LoserCount)} lose to the benchmark",
        };
        if (pool.RiskFailureCount is { } riskFailures)
        {
            losers = $"the tests of risk reject the model on {Whole(riskFailures)}";
        }

        string among = pool.Count > 0 && UnseenCount() > 0 ? $" among the {Whole(pool.Count)} ranked" : "";
        return losers + among + (failed.Count == 0 ? "" : $", and {Whole(failed.Count)} failed");
    }

    private int UnseenCount() => Count - pool.Count - failed.Count;

    private FieldSection Figures()
    {
        static Cell Spelt(double percent, Func<double, string> spell) =>
            double.IsFinite(percent) ? new Cell(new SpeltNumber(spell(percent / 100))) : default;

        Accuracy overall = pool.Accuracies[0];
        Field[] fields =
        [
            new("winners", "beat the benchmark", winnerCount),
            new("losers", "lose to it", meanLoserCount),
            new("", "WAPE", Spelt(overall.Wape, Percent)),
            new("", "bias", Spelt(overall.BiasPercent, Change)),
        ];
        return new FieldSection("standing", "", fields) { Place = SectionPlace.Opening, IsHeadline = true };
    }

    private IEnumerable<string> Findings()
    {
        if (wins.Count > 0)
        {
            yield return $"The series are ranked by the first model, {Wording.Quote(wins.Keys.First())}.";
        }

        if (ranked.Count > 0)
        {
            yield return $"The model beats the benchmark on {Whole(winnerCount)} of {Whole(ranked.Count)} series and "
                + $"loses on {Whole(meanLoserCount)}, on {Whole(clearLoserCount)} of them by more than chance "
                + "allows at 5%. The benchmark is the seasonal naive forecast, or without a season the naive one.";
        }

        if (risks.Count > 0)
        {
            yield return risks.Finding;
        }

        if (narrowCount > 0)
        {
            yield return $"{Series(narrowCount, "has", "have")} limits that are too narrow.";
        }

        if (UnseenCount() > 0)
        {
            yield return $"{Series(UnseenCount(), "was", "were")} done by an earlier run, or came with no backtest for "
                + "another reason. Only the others are ranked and listed.";
        }
    }

    private TableSection WinsTable()
    {
        KeyValuePair<string, int>[] rows = [.. wins];
        TableColumn[] columns = [new("model", "model", i => rows[i].Key), new("series", "series", i => rows[i].Value)];
        return new TableSection("wins", "Where each model is best", rows.Length, columns);
    }

    private Section[] SeriesTable()
    {
        TableSection table = Standing.Table(ranked.Rows(), failed.Kept);
        TableSection whole = table with { IsShownWhole = true, IsEssential = true };
        return [new NoteSection("series_notes", "Table of series", [.. TableNotes(table.RowCount)]), whole];
    }

    private IEnumerable<string> TableNotes(int listed)
    {
        if (listed < ranked.Count + failed.Count)
        {
            yield return $"The table has {Whole(listed)} of the {Whole(Count)} series: the top "
                + $"{Whole(ranked.RowsOfRanking)} by each of loss, bias, narrow limits and gain, and the first failed.";
        }

        yield return "An error of 100% is the benchmark's, and p is that of the Diebold-Mariano test against it. WAPE "
            + "is the errors' share of the values. A positive bias means that the forecasts ran high.";
    }

    private Section[] PooledSections() =>
        [.. pool.Sections(AccuracyMeasure.Mase), new NoteSection("notes", "", [BacktestPool.UnitsNote])];
}
