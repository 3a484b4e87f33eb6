using Backshift.Data;
using Backshift.Formulas;
using Backshift.Inference;
using Backshift.Presentation;

namespace Backshift.Forecasting;

/// <summary>
/// How forecasts that were made earlier did against what then happened, by the measures of a backtest. Series are
/// matched by id and periods by time, and those that do not match are counted and named. Where the actual values
/// include the history before the forecasts, the naive and seasonal naive forecasts are made from it and scored too.
/// </summary>
/// <example>
/// <code>
/// ForecastScore score = ForecastScore.Of(TableFile.Read("forecast.csv"), TableFile.Read("sales.csv"));
/// Console.WriteLine(score.Accuracies[0].Wape);
/// </code>
/// </example>
[JsonConverter(typeof(BackshiftJsonConverter<ForecastScore>))]
public sealed class ForecastScore : IDescribable
{
    private const string LoneForecastDoubt =
        "A single forecast does not show how long its period is. It is scored against the one actual value that has "
        + "its time, which is wrong if, say, it is of a week and that value is of a day.";

    private readonly Mismatches mismatches = new();

    /// <summary>The series that have benchmarks.</summary>
    private readonly BacktestPool pool = new();

    /// <summary>The series that the table has room for.</summary>
    private readonly RankedSeries<Standing> ranked = new([.. Standing.Rankings, Standing.ByError]);

    /// <summary>Every series; null before the first.</summary>
    private Scoreboard? board;

    private double[] levels = [];

    /// <summary>Whether some series has a lone forecast, whose calendar is taken on trust.</summary>
    private bool assumesCalendar;

    private ForecastScore() { }

    /// <summary>The number of series of which some forecast was scored.</summary>
    public int Count => ranked.Count;

    /// <summary>
    /// Each method over all horizons, and then at each, as means over the forecasts of all series. The benchmarks are
    /// there only if every series has the history for them, and are tested only across several series.
    /// </summary>
    public IReadOnlyList<Accuracy> Accuracies => field ??= Measure();

    /// <summary>For each kind of mismatch, its count and the first few ids or times; and any other doubt.</summary>
    public IReadOnlyList<Warning> Warnings =>
        [
            .. assumesCalendar ? [new Warning(WarningCode.SuspectData, LoneForecastDoubt)] : Array.Empty<Warning>(),
            .. mismatches.Sentences().Select(sentence => new Warning(WarningCode.MissingValues, sentence)),
        ];

    private bool HasBenchmarks => pool.Count == Count;

    /// <summary>Scores the forecast of one series.</summary>
    /// <param name="forecast">The forecast.</param>
    /// <param name="actuals">What happened, with or without the history before it.</param>
    /// <param name="response">What was forecast; by default, the left side of the model's formula.</param>
    /// <exception cref="InputException">No time matches, or the periods are of another length.</exception>
    public static ForecastScore Of(Forecast forecast, Table actuals, Formula? response = null)
    {
        ArgumentNullException.ThrowIfNull(forecast);
        ArgumentNullException.ThrowIfNull(actuals);
        return OfOne(WrittenForecast.Of(forecast), actuals, response ?? forecast.Formula);
    }

    /// <summary>Scores the written forecast of one series.</summary>
    /// <param name="forecast">The column value, and any of mean and the limits, such as lo95 and hi95.</param>
    /// <param name="actuals">What happened, with or without the history before it.</param>
    /// <param name="response">What was forecast; not needed where the actual values are one series.</param>
    /// <exception cref="InputException">No time matches, or the periods are of another length.</exception>
    public static ForecastScore Of(Table forecast, Table actuals, Formula? response = null)
    {
        ArgumentNullException.ThrowIfNull(forecast);
        ArgumentNullException.ThrowIfNull(actuals);
        return OfOne(WrittenForecast.Of(forecast), actuals, response);
    }

    /// <summary>Scores the written forecasts of many series. It holds those, and streams the actuals.</summary>
    /// <param name="forecasts">Each series' column value, and any of mean and limits such as lo95 and hi95.</param>
    /// <param name="actuals">What happened, in any order of the series.</param>
    /// <param name="response">What was forecast; not needed where each table of actual values is one series.</param>
    /// <param name="cancellation">Stops the work.</param>
    /// <exception cref="InputException">An id is repeated, or nothing matches.</exception>
    public static ForecastScore Of(
        IEnumerable<NamedTable> forecasts,
        IEnumerable<NamedTable> actuals,
        Formula? response = null,
        CancellationToken cancellation = default
    )
    {
        ArgumentNullException.ThrowIfNull(forecasts);
        ArgumentNullException.ThrowIfNull(actuals);
        var score = new ForecastScore();
        Dictionary<string, NamedTable> waiting = [];
        foreach (NamedTable forecast in Distinct(forecasts, nameof(forecasts), cancellation))
        {
            waiting.Add(forecast.Id, Loaded(forecast));
        }

        foreach (NamedTable actual in Distinct(actuals, nameof(actuals), cancellation))
        {
            if (waiting.Remove(actual.Id, out NamedTable? forecast))
            {
                score.TryAdd(forecast, actual, response);
            }
            else
            {
                score.mismatches.Add(MismatchKind.SeriesWithoutForecast, actual.Id);
            }
        }

        score.AddLeftOver(waiting.Keys);
        return score.Finished();
    }

    /// <summary>The number of series or of times that were left out for one reason.</summary>
    public long CountOf(MismatchKind kind) => mismatches.CountOf(kind);

    /// <inheritdoc/>
    public Description Describe()
    {
        AccuracyMeasure measure = HasBenchmarks && Count > 1 ? AccuracyMeasure.Mase : AccuracyMeasure.For(default);
        Field[] fields =
        [
            new("series_count", Count > 1 ? "series" : "", Count),
            new("count", "forecasts scored", new Cell(Accuracies[0].Count)),
            new("losers", Count > 1 && pool.Count > 0 ? "series that lose to the benchmark" : "", Losers()),
        ];
        TableSection series = Standing.Table(ranked.Rows(), failed: []);
        string heading = series.RowCount < Count ? $"{Wording.Integer(series.RowCount)} of the series" : "By series";
        Section?[] sections =
        [
            new FieldSection("", "", fields),
            .. AccuracySections.Of([.. Accuracies], levels, measure, ForecastLoss.Absolute),
            Count > 1 ? series with { Heading = heading } : null,
            new NoteSection("notes", "", [.. Notes()]),
            .. mismatches.Sections(),
        ];
        string subject = Count > 1 ? $"the forecasts of {Wording.Integer(Count)} series" : "a forecast";
        return new Description($"Score of {subject}", sections, Warnings);
    }

    /// <summary>The score as text.</summary>
    public override string ToString() => Describe().ToString();

    private static ForecastScore OfOne(WrittenForecast forecast, Table actuals, Formula? response)
    {
        var score = new ForecastScore();
        score.Add(id: "", forecast, actuals, response);
        return score.Finished();
    }

    private static IEnumerable<NamedTable> Distinct(
        IEnumerable<NamedTable> tables,
        string name,
        CancellationToken cancellation
    )
    {
        HashSet<string> ids = [];
        foreach (NamedTable table in tables)
        {
            cancellation.ThrowIfCancellationRequested();
            if (!ids.Add((table ?? throw Guard.NullItem(name)).Id))
            {
                throw new InputException($"The id {Wording.Quote(table.Id)} comes twice among the {name}.");
            }

            yield return table;
        }
    }

    /// <summary>A table is loaded while its source stands at it. Its fault is kept until it is needed.</summary>
    private static NamedTable Loaded(NamedTable forecast)
    {
        try
        {
            return new NamedTable(forecast.Id, forecast.Load());
        }
        catch (InputException error)
        {
            Message reason = "Its forecast failed, or cannot be read. " + error.Explanation;
            return new NamedTable(forecast.Id, () => throw new InputException(reason));
        }
    }

    /// <summary>
    /// Counts the forecasts that met no actual values. A subtotal's id has an empty part, as North/ has, and subtotals
    /// come with a grand total, all of whose parts are empty.
    /// </summary>
    private void AddLeftOver(IReadOnlyCollection<string> ids)
    {
        string? total = ids.FirstOrDefault(id => id.Trim('/') == "");
        bool hasSeveralParts = total is not (null or "");
        foreach (string id in ids)
        {
            bool isSum = id == total || (hasSeveralParts && id.Split('/').Contains(""));
            mismatches.Add(isSum ? MismatchKind.Subtotal : MismatchKind.SeriesWithoutActuals, id);
        }
    }

    private void TryAdd(NamedTable forecast, NamedTable actual, Formula? response)
    {
        try
        {
            Add(actual.Id, WrittenForecast.Of(forecast.Load()), actual.Load(), response);
        }
        catch (InputException error)
        {
            mismatches.Add(MismatchKind.UnusableSeries, actual.Id, reason: error.Explanation);
        }
    }

    private void Add(string id, WrittenForecast forecast, Table actuals, Formula? response)
    {
        if (board is not null && !forecast.Levels.SequenceEqual(levels))
        {
            throw new InputException("Its intervals have other levels than those of the first series.");
        }

        var matched = MatchedForecast.Of(forecast, actuals, response);
        Array.ForEach(matched.UnmatchedTimes, time => mismatches.Add(MismatchKind.TimeWithoutActual, id, time));
        Array.ForEach(matched.LaterTimes, time => mismatches.Add(MismatchKind.TimeWithoutForecast, id, time));
        if (matched.Scored.Points.Count == 0)
        {
            return;
        }

        assumesCalendar |= matched.AssumesCalendar;
        levels = forecast.Levels;
        board ??= new Scoreboard(levels);
        board.Add(matched.Scored.Points, step: 1);
        if (matched.HasBenchmarks)
        {
            pool.Add(matched.Scored);
        }

        // Only the table of the rankings is shown, so there is nothing to draw.
        string title = PageWording.Shortened(id);
        ranked.Add(Standing.Of(title, matched.Scored), title, () => new Chart("", "", []));
    }

    private ForecastScore Finished()
    {
        if (Count == 0)
        {
            throw new InputException(
                Message.Join(" ", ["No forecast has an actual value.", .. mismatches.Sentences()])
            );
        }

        return this;
    }

    private IReadOnlyList<Accuracy> Measure()
    {
        if (!HasBenchmarks)
        {
            return board!.OfModel();
        }

        return Count > 1 ? pool.Accuracies : pool.Untested();
    }

    private Cell Losers() => pool.Count > 0 ? pool.LoserCount : default(Cell);

    private IEnumerable<string> Notes()
    {
        if (!HasBenchmarks)
        {
            string which = pool.Count == 0 ? "" : $" of {Wording.Integer(Count - pool.Count)} series";
            yield return $"The actual values{which} do not include the history before the forecasts, which the "
                + "benchmarks and MASE are made from.";
        }

        if (Count > 1)
        {
            yield return BacktestPool.UnitsNote;
        }
    }
}
