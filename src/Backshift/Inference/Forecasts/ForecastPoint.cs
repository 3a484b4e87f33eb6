using Backshift.Data;

namespace Backshift.Inference;

/// <summary>
/// The forecast of one period. An outermost log, sqrt or boxcox of the response is undone in all but the modelled
/// values.
/// </summary>
public sealed class ForecastPoint
{
    internal ForecastPoint() { }

    /// <summary>The label of the period.</summary>
    public string Time { get; internal init; } = "";

    /// <summary>The day of <see cref="Time"/>, or the first day of its period; null if numbered.</summary>
    public DateOnly? Date { get; init; }

    /// <summary>The date and time of <see cref="Time"/>, or its period's start; null if numbered.</summary>
    public DateTime? Timestamp { get; init; }

    /// <summary>The offset from UTC of <see cref="Timestamp"/>, where the data gave one.</summary>
    public TimeSpan? Offset { get; init; }

    /// <summary>The median of the forecast distribution.</summary>
    public double Value { get; internal init; }

    /// <summary>The mean of the forecast distribution; add these, not medians, to get a total.</summary>
    public double Mean { get; internal init; }

    /// <summary>One interval for each level, narrowest first.</summary>
    public IReadOnlyList<Interval> Intervals { get; internal init; } = [];

    /// <summary>The mean on the scale of the formula's left side.</summary>
    public double ModelledMean { get; internal init; }

    /// <summary>The standard deviation of the forecast error on the scale of the formula's left side.</summary>
    public double ModelledStandardError { get; internal init; }

    /// <summary>The forecast of the conditional variance, for a volatility model.</summary>
    public double? ConditionalVariance { get; internal init; }

    /// <summary>The same forecast under another label, and with that period's date.</summary>
    internal ForecastPoint At(string time, Moment? moment) =>
        new()
        {
            Time = time,
            Date = moment?.Date,
            Timestamp = moment?.Timestamp,
            Offset = moment?.Offset,
            Value = Value,
            Mean = Mean,
            Intervals = Intervals,
            ModelledMean = ModelledMean,
            ModelledStandardError = ModelledStandardError,
            ConditionalVariance = ConditionalVariance,
        };
}
