using Backshift.Data;
using Backshift.Parsing;

namespace Backshift.Arima;

/// <summary>A spike, level shift or episode that was found in a series.</summary>
public sealed record Outlier
{
    /// <summary>An outlier from its parts, as a client that reads one from JSON makes it.</summary>
    public Outlier(string time, string? until, OutlierKind kind, double value, double expected)
    {
        Time = time;
        Until = until;
        Kind = kind;
        Value = value;
        Expected = expected;
    }

    /// <summary>The label of its first period.</summary>
    public string Time { get; }

    /// <summary>The day of <see cref="Time"/>, or the first day of its period; null if numbered.</summary>
    public DateOnly? Date { get; init; }

    /// <summary>The date and time of <see cref="Time"/>, or its period's start; null if numbered.</summary>
    public DateTime? Timestamp { get; init; }

    /// <summary>The offset from UTC of <see cref="Timestamp"/>, where the data gave one.</summary>
    public TimeSpan? Offset { get; init; }

    /// <summary>The label of an episode's last period; null for a spike or a shift.</summary>
    public string? Until { get; }

    /// <summary>What <see cref="Date"/> is to <see cref="Time"/>, for <see cref="Until"/>.</summary>
    public DateOnly? UntilDate { get; init; }

    /// <summary>What <see cref="Timestamp"/> is to <see cref="Time"/>, for <see cref="Until"/>.</summary>
    public DateTime? UntilTimestamp { get; init; }

    /// <summary>The offset from UTC of <see cref="UntilTimestamp"/>, where the data gave one.</summary>
    public TimeSpan? UntilOffset { get; init; }

    /// <summary>Its shape.</summary>
    public OutlierKind Kind { get; }

    /// <summary>The value at <see cref="Time"/>, or an episode's mean value, on the scale of forecasts.</summary>
    [JsonConverter(typeof(MissingNumberConverter))]
    public double Value { get; }

    /// <summary>What <see cref="Value"/> would have been without it.</summary>
    [JsonConverter(typeof(MissingNumberConverter))]
    public double Expected { get; }

    /// <summary>The members but for the dates, which the label tells.</summary>
    public override string ToString() =>
        Invariant($"Outlier {{ Time = {Time}, Until = {Until}, Kind = {Kind}, ")
        + Invariant($"Value = {Value}, Expected = {Expected} }}");

    /// <summary>The same outlier with the dates that its labels have on a calendar.</summary>
    internal Outlier On(TimeIndex calendar)
    {
        Moment? first = calendar.DatedAt(Time);
        Moment? last = calendar.DatedAt(Until);
        return this with
        {
            Date = first?.Date,
            Timestamp = first?.Timestamp,
            Offset = first?.Offset,
            UntilDate = last?.Date,
            UntilTimestamp = last?.Timestamp,
            UntilOffset = last?.Offset,
        };
    }
}
