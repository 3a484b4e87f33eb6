using Backshift.Data;

namespace Backshift.Inference;

/// <summary>
/// What one period's forecast is made of, on the scale of forecasts. The parts add up to its
/// <see cref="ForecastPoint.Value"/>.
/// </summary>
[JsonConverter(typeof(BackshiftJsonConverter<ForecastParts>))]
public sealed record ForecastParts
{
    internal ForecastParts(string time, double level, double season, double calendar, double regressors)
    {
        Time = time;
        Level = level;
        Season = season;
        Calendar = calendar;
        Regressors = regressors;
    }

    /// <summary>The label of the period.</summary>
    public string Time { get; }

    /// <summary>The day of <see cref="Time"/>, or the first day of its period; null if numbered.</summary>
    public DateOnly? Date { get; init; }

    /// <summary>The date and time of <see cref="Time"/>, or its period's start; null if numbered.</summary>
    public DateTime? Timestamp { get; init; }

    /// <summary>The offset from UTC of <see cref="Timestamp"/>, where the data gave one.</summary>
    public TimeSpan? Offset { get; init; }

    /// <summary>
    /// The forecast with no season, and with any regressors at their usual values. It holds the trend.
    /// </summary>
    public double Level { get; }

    /// <summary>What the seasons add to the level.</summary>
    public double Season { get; }

    /// <summary>What holidays and other days of the calendar add; zero where the model has no such effects.</summary>
    public double Calendar { get; }

    /// <summary>What the regressors add by differing from their usual values, which are their recent medians.</summary>
    public double Regressors { get; }

    /// <summary>The members but for the dates, which the label tells.</summary>
    public override string ToString() =>
        Invariant($"ForecastParts {{ Time = {Time}, Level = {Level}, Season = {Season}, ")
        + Invariant($"Calendar = {Calendar}, Regressors = {Regressors} }}");

    /// <summary>The same parts with their period's date.</summary>
    internal ForecastParts At(Moment? moment) =>
        this with
        {
            Date = moment?.Date,
            Timestamp = moment?.Timestamp,
            Offset = moment?.Offset,
        };
}
