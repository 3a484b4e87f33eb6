using Backshift.Inference;

namespace Backshift.Forecasting;

/// <summary>A running account of a batch, in bounded memory, which leads with its failures. It is for one thread at a time.</summary>
public sealed class BatchSummary : IDescribable
{
    private const int MostListed = 200, MostModels = 1000, MostShown = 6;

    private readonly int[] statuses = new int[4];
    private readonly List<SeriesResult> failures = [], fallbacks = [];
    private readonly Dictionary<WarningCode, (int Count, string? FirstId, string Message)> warnings = [];
    private readonly Dictionary<string, int> models = [];
    private readonly List<(string? Id, Forecast Forecast)> shown = [];

    /// <summary>The number of series so far.</summary>
    public int Count { get; private set; }

    /// <summary>The number of series whose status is not ok, fallbacks included.</summary>
    public int FailureCount => Count - statuses[(int)SeriesStatus.Ok];

    /// <summary>The counts of the statuses and of the warnings, in a sentence or two.</summary>
    public string Headline => $"{Wording.Integer(Count)} series{(Count == 0 ? "" : ": ")}"
        + string.Join(", ", Enum.GetValues<SeriesStatus>().Where(status => statuses[(int)status] > 0).Select(status => $"{Wording.Integer(statuses[(int)status])} {Wording.Kebab(status)}")) + "."
        + (warnings.Count == 0 ? "" : $" Series with warnings: {string.Join(", ", warnings.Select(pair => $"{Wording.Kebab(pair.Key)} {Wording.Integer(pair.Value.Count)}"))}.");

    /// <summary>Whether any series had a warning.</summary>
    public bool HasWarnings => warnings.Count > 0;

    /// <summary>Counts one series.</summary>
    /// <param name="series">Its status and warnings.</param>
    /// <param name="result">Its forecast or fitted model, if the summary should count the models and draw the first few forecasts.</param>
    public void Add(SeriesResult series, IDescribable? result = null)
    {
        Count++;
        statuses[(int)series.Status]++;
        if (series.Status != SeriesStatus.Ok && (series.Status == SeriesStatus.Fallback ? fallbacks : failures) is { Count: < MostListed } list)
        {
            list.Add(new SeriesResult(series.Id, series.Status, series.Reason));
        }

        long counted = 0;
        for (int i = 0; i < series.Warnings.Count; i++)
        {
            Warning warning = series.Warnings[i];
            if (counted != (counted |= 1L << (int)warning.Code))
            {
                (int Count, string? FirstId, string Message) seen = warnings.GetValueOrDefault(warning.Code, (0, series.Id, warning.Message));
                warnings[warning.Code] = seen with { Count = seen.Count + 1 };
            }
        }

        if (((result as Forecast)?.ModelName ?? (result as FittedModel)?.ModelName) is { } model && (models.Count < MostModels || models.ContainsKey(model)))
        {
            models[model] = models.GetValueOrDefault(model) + 1;
        }

        if (result is Forecast forecast && shown.Count < MostShown)
        {
            shown.Add((series.Id, forecast));
        }
    }

    /// <inheritdoc/>
    public Description Describe()
    {
        SeriesResult[] listed = [.. failures.Concat(fallbacks).Take(MostListed)];
        var kinds = warnings.OrderByDescending(pair => pair.Value.Count).ToArray();
        var commonest = models.OrderByDescending(pair => pair.Value).Take(10).ToArray();
        string heading = listed.Length < FailureCount ? $"Failures: the first {Wording.Integer(listed.Length)} of {Wording.Integer(FailureCount)}" : "Failures";
        return new Description($"Batch of {Wording.Integer(Count)} series: {(FailureCount == 0 ? "all ok" : Wording.Integer(FailureCount) + " not ok")}",
        [
            new TableSection("failures", heading, listed.Length, [new("id", "id", i => listed[i].Id), new("status", "status", i => listed[i].StatusName), new("reason", "reason", i => listed[i].Reason)]),
            new FieldSection("statuses", "Series by status", [.. Enum.GetValues<SeriesStatus>().Select(status => new Field(Wording.Kebab(status), Wording.Kebab(status), statuses[(int)status]))]),
            new TableSection("warning_counts", "Warnings", kinds.Length,
            [
                new("code", "warning", i => Wording.Kebab(kinds[i].Key)),
                new("series", "series", i => kinds[i].Value.Count),
                new("first_id", "first in", i => kinds[i].Value.FirstId),
                new("message", "its message", i => kinds[i].Value.Message),
            ]),
            new TableSection("models", "Commonest models", commonest.Length, [new("model", "model", i => commonest[i].Key), new("series", "series", i => commonest[i].Value)]),
            .. shown.SelectMany(item => item.Forecast.Describe().Sections.OfType<ChartSection>().Take(1).Select(chart => new ChartSection($"Forecast of series {item.Id}", chart.Make))),
        ]);
    }

    /// <summary>The summary as text.</summary>
    public override string ToString() => Describe().ToString();
}
