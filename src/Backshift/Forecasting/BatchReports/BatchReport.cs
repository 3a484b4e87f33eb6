using Backshift.Formulas;
using Backshift.Inference;
using Backshift.Presentation;

namespace Backshift.Forecasting;

/// <summary>
/// The report of a batch of forecasts: their total, the series that need a look, and a table of the series. It keeps
/// only the top ones by each ranking, so its size does not grow with the batch. It is for one thread at a time.
/// </summary>
/// <remarks>
/// The total has limits only where the results are those of a batch with subtotals. A batch with no forecasts is
/// described as <see cref="BatchSummary"/> describes it.
/// </remarks>
/// <example>
/// <code>
/// var report = new BatchReport { Title = "Sales in 2025" };
/// foreach (SeriesResult&lt;Forecast&gt; result in new Batch().Forecast(each, new Forecaster(), horizon: 12))
/// {
///     report.Add(result);
/// }
///
/// File.WriteAllText("sales.html", report.ToHtml());
/// </code>
/// </example>
[JsonConverter(typeof(BackshiftJsonConverter<BatchReport>))]
public sealed class BatchReport : IDescribable
{
    private readonly BatchSummary summary = new();
    private readonly RankedSeries<SeriesFigures> ranked = new(ForecastRankings.All);
    private readonly FailedSeries failed = new();
    private readonly SumsOfMeans sums = new();
    private readonly MainSubtotals subtotals = new();
    private Forecast? grandTotal;

    /// <summary>What is forecast; empty where the series have different names for it.</summary>
    private string? response;

    /// <summary>The heading of the report; null makes one from the name of what is forecast.</summary>
    public string? Title { get; init; }

    /// <summary>The number of series so far, without the subtotals.</summary>
    public int Count => summary.Count;

    /// <summary>The number of series that did not fail, and yet came with no forecast.</summary>
    private int UnseenCount => Count - ranked.Count - failed.Count;

    /// <summary>Takes in one series or subtotal. The same results in the same order give the same report.</summary>
    /// <param name="series">Its status and warnings.</param>
    /// <param name="result">Its forecast or fitted model; by default, the forecast that the series holds.</param>
    /// <param name="periodSums">
    /// Its sums by year or quarter, if the total should have those. Subtotals bring their own.
    /// </param>
    public void Add(SeriesResult series, IDescribable? result = null, ForecastSums? periodSums = null)
    {
        ArgumentNullException.ThrowIfNull(series);
        result ??= (series as SeriesResult<Forecast>)?.Value;
        var forecast = result as Forecast;
        if (series.IsSubtotal)
        {
            AddSubtotal(series, forecast);
            return;
        }

        // The name of a mixture is only the number of its models, which is not worth counting.
        summary.Add(series, forecast?.Source is MixtureFit or DetachedFit ? null : result);
        if (series.Status is SeriesStatus.Failed or SeriesStatus.TimedOut)
        {
            failed.Add(series);
        }
        else if (forecast is not null)
        {
            AddSeries(series, forecast, periodSums);
        }
    }

    /// <inheritdoc/>
    public Description Describe()
    {
        Description counts = summary.Describe();
        if (ranked.Count == 0)
        {
            return new Description(Title ?? counts.Title, counts.Sections);
        }

        Message? obstacle = Obstacle();
        BatchTotal? total = obstacle is null ? new BatchTotal(sums.Main!, grandTotal) : null;
        Section?[] sections =
        [
            .. total?.Sections(Count, LeftOut()) ?? [WithoutTotal(obstacle!)],
            subtotals.Describe(total),
            new GroupSection("attention", "Series that need a look", [.. Attention()]),
            new NoteSection("series_notes", "Table of series", [.. TableNotes()]),
            FigureTables.OfSeries(ranked.Rows(), [.. failed.Kept], total),
            .. counts.Sections.Where(section => section.Key is "warning_counts" or "models"),
        ];
        string subject = response == "" ? $"{PageWording.Whole(Count)} series" : PageWording.Shortened(response!);
        return new Description(Title ?? $"Forecast of {subject}", sections);
    }

    /// <summary>The report as text, without its charts.</summary>
    public override string ToString() => Describe().ToString();

    private void AddSubtotal(SeriesResult series, Forecast? forecast)
    {
        if (forecast is null)
        {
            return;
        }

        if (series.SummedOver.Count < series.IdParts.Count)
        {
            subtotals.Add(series, forecast);
        }
        else
        {
            grandTotal = forecast;
        }
    }

    private void AddSeries(SeriesResult series, Forecast forecast, ForecastSums? periodSums)
    {
        var path = ForecastPath.Of(forecast);
        if (!double.IsFinite(path.Means.Sum()))
        {
            failed.Add(series, "Its forecast is unbounded.");
            return;
        }

        Formula formula = forecast.Formula;
        string name = ResponseTransform.Inside(formula.Response).Text.Trim('`');
        response = response is null || response == name ? name : "";
        var figures = new SeriesFigures(series, forecast, path, sums.AddsUp(formula));
        figures.Peers = sums.Add(figures, forecast, path, periodSums);
        ranked.Add(figures, figures.Title, () => path.ToChart(forecast, isSmall: true));
    }

    /// <summary>Why there is no total; null if there is one.</summary>
    private Message? Obstacle()
    {
        if (UnseenCount == 0)
        {
            return sums.Obstacle();
        }

        return $"There is no total, since {PageWording.Series(UnseenCount, "was", "were")} done by an earlier run, or "
            + "came with no forecast for another reason. Only the others are ranked and listed.";
    }

    private NoteSection WithoutTotal(Message obstacle)
    {
        string failures = failed.Count == 0 ? "" : $", of which {PageWording.Whole(failed.Count)} failed";
        return new NoteSection(
            "findings",
            "",
            [$"The batch has {PageWording.Whole(Count)} series{failures}.", obstacle]
        );
    }

    /// <summary>Sentences on the series that are not in the total.</summary>
    private IEnumerable<Message> LeftOut()
    {
        if (failed.Count > 0)
        {
            string names = PageWording.Names(failed.Kept.Select(row => row.Title), failed.Count);
            yield return $"{PageWording.Series(failed.Count, "failed, and is", "failed, and are")} in none of these "
                + $"figures: {names}.";
        }

        int others = sums.Count - sums.Main!.Count;
        if (others > 0)
        {
            string subject = PageWording.Series(others, "is", "are");
            yield return $"{subject} left out for being forecast for other periods, as when data ends early: "
                + $"{PageWording.Names(sums.Others, others)}.";
        }
    }

    private List<Description> Attention()
    {
        List<Description> lists = ranked.Galleries();
        if (failed.Describe() is { } failures)
        {
            lists.Insert(0, failures);
        }

        return lists;
    }

    private IEnumerable<string> TableNotes()
    {
        int listed = ranked.Rows().Length + failed.Kept.Count;
        int omitted = ranked.Count + failed.Count - listed;
        if (omitted > 0)
        {
            string failures = failed.Count == 0 ? "" : $", and {PageWording.Whole(failed.Kept.Count)} that failed";
            yield return $"The table has {PageWording.Whole(listed)} of the {PageWording.Whole(Count)} series: the top "
                + $"{PageWording.Whole(ranked.RowsOfRanking)} by each of size, change, surprise, range and simpler "
                + $"method{failures}. The other {PageWording.Whole(omitted)} are not listed here.";
        }

        yield return "Forecasts are expected values. Last year is the same stretch a year earlier, where none of it is "
            + "missing. The range is that of a single period, on average.";
    }
}
