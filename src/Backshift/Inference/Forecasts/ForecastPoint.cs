using System.Collections;
using Backshift.Data;

namespace Backshift.Inference;

/// <summary>
/// The forecast of one period. An outermost log, sqrt or boxcox of the response is undone in all but the modelled
/// values.
/// </summary>
/// <remarks>
/// Points compare by reference, as arrays do, so equal forecasts of two series stay two keys of a dictionary.
/// <see cref="StructuralComparisons.StructuralEqualityComparer"/> compares their contents.
/// </remarks>
public sealed class ForecastPoint : IStructuralEquatable
{
    private static readonly ValueList<Interval> NoIntervals = new([]);

    /// <summary>An empty point, for a serializer to fill.</summary>
    public ForecastPoint() { }

    /// <summary>A copy, for an initializer to alter.</summary>
    internal ForecastPoint(ForecastPoint original)
    {
        Time = original.Time;
        Date = original.Date;
        Timestamp = original.Timestamp;
        Offset = original.Offset;
        Value = original.Value;
        Mean = original.Mean;
        Intervals = original.Intervals;
        ModelledMean = original.ModelledMean;
        ModelledStandardError = original.ModelledStandardError;
        ConditionalVariance = original.ConditionalVariance;
    }

    /// <summary>The label of the period.</summary>
    public string Time { get; init; } = "";

    /// <summary>The day of <see cref="Time"/>, or the first day of its period; null if numbered.</summary>
    public DateOnly? Date { get; init; }

    /// <summary>The date and time of <see cref="Time"/>, or its period's start; null if numbered.</summary>
    public DateTime? Timestamp { get; init; }

    /// <summary>The offset from UTC of <see cref="Timestamp"/>, where the data gave one.</summary>
    public TimeSpan? Offset { get; init; }

    /// <summary>The median of the forecast distribution.</summary>
    [JsonConverter(typeof(MissingNumberConverter))]
    public double Value { get; init; }

    /// <summary>The mean of the forecast distribution; add these, not medians, to get a total.</summary>
    [JsonConverter(typeof(MissingNumberConverter))]
    public double Mean { get; init; }

    /// <summary>One interval for each level, narrowest first.</summary>
    public IReadOnlyList<Interval> Intervals
    {
        get;
        init => field = new ValueList<Interval>(value ?? []);
    } = NoIntervals;

    /// <summary>The mean on the scale of the formula's left side.</summary>
    [JsonConverter(typeof(MissingNumberConverter))]
    public double ModelledMean { get; init; }

    /// <summary>The standard deviation of the forecast error on the scale of the formula's left side.</summary>
    [JsonConverter(typeof(MissingNumberConverter))]
    public double ModelledStandardError { get; init; }

    /// <summary>The forecast of the conditional variance, for a volatility model.</summary>
    [JsonConverter(typeof(MissingNumberConverter))]
    public double? ConditionalVariance { get; init; }

    private IStructuralEquatable Contents =>
        (
            Time,
            Date,
            Timestamp,
            Offset,
            Value,
            Mean,
            Intervals,
            ModelledMean,
            ModelledStandardError,
            ConditionalVariance
        );

    /// <summary>The time, the forecast and its limits, as in "2025-01: 412 (80%: 390 to 431)".</summary>
    public override string ToString()
    {
        static string Span(Interval interval) =>
            $"{Wording.Number(interval.Level)}%: {Wording.Number(interval.Lower)} to {Wording.Number(interval.Upper)}";

        string point = $"{Time}: {Wording.Number(Value)}";
        return Intervals.Count == 0 ? point : $"{point} ({string.Join(", ", Intervals.Select(Span))})";
    }

    bool IStructuralEquatable.Equals(object? other, IEqualityComparer comparer) =>
        other is ForecastPoint point && Contents.Equals(point.Contents, comparer);

    int IStructuralEquatable.GetHashCode(IEqualityComparer comparer) => Contents.GetHashCode(comparer);

    /// <summary>The same forecast under another label, and with that period's date.</summary>
    internal ForecastPoint At(string time, Moment? moment) =>
        new(this)
        {
            Time = time,
            Date = moment?.Date,
            Timestamp = moment?.Timestamp,
            Offset = moment?.Offset,
        };
}
