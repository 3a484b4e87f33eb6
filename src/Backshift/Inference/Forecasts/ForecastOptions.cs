using Backshift.Data;
using Backshift.Presentation;

namespace Backshift.Inference;

/// <summary>What a forecast may be told beyond its horizon.</summary>
[JsonConverter(typeof(BackshiftJsonConverter<ForecastOptions>))]
public sealed record ForecastOptions
{
    private const int MostLevels = 100;

    private readonly ListSetting<double> levels = new([80, 95]);

    /// <summary>The coverage of each interval, in per cent or as shares below 1. The default is 80 and 95.</summary>
    public IReadOnlyList<double> Levels
    {
        get => levels.Get(this);
        init => levels = levels.Set(this, value);
    }

    /// <summary>
    /// Future values of the regressors, matched by name and time. Without it they come from the rows after the
    /// estimation sample.
    /// </summary>
    public Table? Future { get; init; }

    /// <summary>
    /// Whether the intervals include the uncertainty of the estimated coefficients; otherwise these count as known.
    /// </summary>
    public bool ParameterUncertainty { get; init; }

    /// <summary>Stops a forecast that takes long, as one with simulated limits may.</summary>
    [JsonIgnore]
    public CancellationToken Cancellation { get; init; }

    /// <summary>The options and their values.</summary>
    public override string ToString() => RecordText.WithoutToken(nameof(ForecastOptions), PrintMembers);

    /// <summary>
    /// Whether the horizon counts a table's rows, which have each local time once, as a backtest's does.
    /// </summary>
    internal bool CountsRows { get; init; }

    /// <summary>The levels in per cent, rising, each once.</summary>
    internal double[] Percents()
    {
        Limits.Check("The number of levels", Levels.Count, least: 0, MostLevels);
        return [.. Levels.Select(Interval.Percent).Distinct().Order()];
    }
}
