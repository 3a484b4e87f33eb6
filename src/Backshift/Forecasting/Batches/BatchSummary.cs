using Backshift.Inference;
using Backshift.Presentation;

namespace Backshift.Forecasting;

/// <summary>
/// A running account of a batch, in bounded memory, which leads with its failures. It is for one thread at a time.
/// </summary>
[JsonConverter(typeof(BackshiftJsonConverter<BatchSummary>))]
public sealed class BatchSummary : IDescribable
{
    private const int MostFailuresListed = 200;
    private const int MostModelsCounted = 1000;
    private const int MostModelsListed = 10;
    private const int MostForecastsDrawn = 6;

    /// <summary>The number of series with each <see cref="SeriesStatus"/>.</summary>
    private readonly int[] statusCounts = new int[SeriesResult.StatusNames.Length];

    private readonly List<Failure> failures = [];
    private readonly List<Failure> fallbacks = [];

    /// <summary>The kinds of warning, in the order in which they first came.</summary>
    private readonly List<WarningTally> warnings = [];

    private readonly Dictionary<string, int> modelCounts = [];
    private readonly List<DrawnForecast> drawn = [];
    private int subtotalCount;

    /// <summary>The number of series so far, with any subtotals.</summary>
    public int Count { get; private set; }

    /// <summary>The number of series whose status is not ok, fallbacks included.</summary>
    public int FailureCount => Count - statusCounts[(int)SeriesStatus.Ok];

    /// <summary>The counts of the statuses and of the warnings, in a sentence or two.</summary>
    public string Headline => HasWarnings ? $"{StatusSentence()} {WarningSentence()}" : StatusSentence();

    /// <summary>Whether any series had a warning.</summary>
    public bool HasWarnings => warnings.Count > 0;

    /// <summary>Counts one series.</summary>
    /// <param name="series">Its status and warnings.</param>
    /// <param name="result">
    /// Its forecast or fitted model, if the summary should count the models and draw the first few forecasts.
    /// </param>
    public void Add(SeriesResult series, IDescribable? result = null)
    {
        ArgumentNullException.ThrowIfNull(series);
        Count++;
        subtotalCount += series.IsSubtotal ? 1 : 0;
        CountStatus(series);
        CountWarnings(series);
        if (result is FittedModel fit)
        {
            CountModel(fit.ModelName);
        }
        else if (result is Forecast forecast)
        {
            CountModel(forecast.ModelName);
            if (drawn.Count < MostForecastsDrawn)
            {
                drawn.Add(new DrawnForecast(series.Id, forecast));
            }
        }
    }

    /// <inheritdoc/>
    public Description Describe()
    {
        string outcome = FailureCount == 0 ? "all ok" : $"{Wording.Integer(FailureCount)} not ok";
        Section[] sections =
        [
            FailureTable(),
            StatusFields(),
            WarningTable(),
            ModelTable(),
            .. drawn.SelectMany(ChartOf),
        ];
        return new Description($"Batch of {Size()}: {outcome}", sections);
    }

    /// <summary>The summary as text.</summary>
    public override string ToString() => Describe().ToString();

    private static IEnumerable<ChartSection> ChartOf(DrawnForecast series)
    {
        IEnumerable<ChartSection> charts = series.Forecast.Describe().Sections.OfType<ChartSection>();
        return charts.Take(1).Select(chart => new ChartSection($"Forecast of series {series.Id}", chart.Make));
    }

    private void CountStatus(SeriesResult series)
    {
        statusCounts[(int)series.Status]++;
        List<Failure> listed = series.Status == SeriesStatus.Fallback ? fallbacks : failures;
        if (series.Status != SeriesStatus.Ok && listed.Count < MostFailuresListed)
        {
            listed.Add(new Failure(series.Id, series.StatusName, series.Explanation));
        }
    }

    /// <summary>Counts the series once for each kind of warning that it has.</summary>
    private void CountWarnings(SeriesResult series)
    {
        for (int i = 0; i < series.Warnings.Count; i++)
        {
            WarningTally tally = TallyOf(series.Warnings[i], series.Id);
            if (tally.LastSeries != Count)
            {
                tally.LastSeries = Count;
                tally.SeriesCount++;
            }
        }
    }

    private WarningTally TallyOf(Warning warning, string? id)
    {
        foreach (WarningTally tally in warnings)
        {
            if (tally.First.Code == warning.Code)
            {
                return tally;
            }
        }

        warnings.Add(new WarningTally(warning, id));
        return warnings[^1];
    }

    private void CountModel(string name)
    {
        if (modelCounts.Count < MostModelsCounted || modelCounts.ContainsKey(name))
        {
            modelCounts[name] = modelCounts.GetValueOrDefault(name) + 1;
        }
    }

    /// <summary>Such as "25 series and 13 subtotals".</summary>
    private string Size()
    {
        string series = $"{Wording.Integer(Count - subtotalCount)} series";
        return subtotalCount == 0 ? series : $"{series} and {Wording.Count(subtotalCount, "subtotal")}";
    }

    private string StatusSentence()
    {
        string total = Size();
        if (Count == 0)
        {
            return $"{total}.";
        }

        IEnumerable<string> counts = Enumerable
            .Range(0, statusCounts.Length)
            .Where(status => statusCounts[status] > 0)
            .Select(status => $"{Wording.Integer(statusCounts[status])} {SeriesResult.StatusNames[status]}");
        return $"{total}: {string.Join(", ", counts)}.";
    }

    private string WarningSentence()
    {
        IEnumerable<string> counts = warnings.Select(tally => $"{tally.Name} {Wording.Integer(tally.SeriesCount)}");
        return $"Series with warnings: {string.Join(", ", counts)}.";
    }

    private TableSection FailureTable()
    {
        Failure[] listed = [.. failures.Concat(fallbacks).Take(MostFailuresListed)];
        string heading = "Failures";
        if (listed.Length < FailureCount)
        {
            heading += Invariant($": the first {listed.Length} of {FailureCount}");
        }

        TableColumn[] columns =
        [
            new("id", "id", i => listed[i].Id),
            new("status", "status", i => listed[i].Status),
            new("reason", "reason", i => Cell.Of(listed[i].Reason)),
        ];
        return new TableSection("failures", heading, listed.Length, columns) { IsEssential = true };
    }

    private FieldSection StatusFields()
    {
        Field[] fields =
        [
            .. SeriesResult.StatusNames.Select((name, status) => new Field(name, name, statusCounts[status])),
        ];
        return new FieldSection("statuses", "Series by status", fields);
    }

    private TableSection WarningTable()
    {
        // The cells are made later, by when more series may have been counted.
        WarningTally[] tallies = [.. warnings.OrderByDescending(tally => tally.SeriesCount)];
        int[] counts = Array.ConvertAll(tallies, tally => tally.SeriesCount);
        TableColumn[] columns =
        [
            new("code", "warning", i => tallies[i].Name),
            new("series", "series", i => counts[i]),
            new("first_id", "first in", i => tallies[i].FirstId),
            new("message", "its message", i => Cell.Of(tallies[i].First.Explanation)),
        ];
        return new TableSection("warning_counts", "Warnings", tallies.Length, columns);
    }

    private TableSection ModelTable()
    {
        KeyValuePair<string, int>[] commonest =
        [
            .. modelCounts.OrderByDescending(pair => pair.Value).Take(MostModelsListed),
        ];
        TableColumn[] columns =
        [
            new("model", "model", i => commonest[i].Key),
            new("series", "series", i => commonest[i].Value),
        ];
        return new TableSection("models", "Commonest models", commonest.Length, columns);
    }

    /// <summary>
    /// What is listed of a series that is not ok. It leaves out a fallback's result, which may be large.
    /// </summary>
    private sealed record Failure(string? Id, string Status, Message? Reason);

    private sealed record DrawnForecast(string? Id, Forecast Forecast);

    /// <summary>One kind of warning: the first of it, the series that had that, and how many have had one.</summary>
    private sealed class WarningTally(Warning first, string? firstId)
    {
        public Warning First => first;

        public string? FirstId => firstId;

        public string Name => Wording.Kebab(first.Code);

        public int SeriesCount { get; set; }

        /// <summary>The number, from 1, of the last series that was counted.</summary>
        public int LastSeries { get; set; }
    }
}
