using Backshift.Data;

namespace Backshift.Volatility;

/// <summary>
/// The risk of a long position over the next periods. Losses are positive, in the units of the formula's left side.
/// </summary>
/// <param name="Periods">The holding period.</param>
/// <param name="Through">The label of its last period.</param>
/// <param name="Level">The confidence in per cent.</param>
/// <param name="ValueAtRisk">The loss that is exceeded with probability 1 - level / 100.</param>
/// <param name="ExpectedShortfall">The mean loss when it is exceeded, or null where that mean does not exist.</param>
[JsonConverter(typeof(BackshiftJsonConverter<RiskMeasure>))]
public sealed record RiskMeasure(
    int Periods,
    string Through,
    double Level,
    double ValueAtRisk,
    double? ExpectedShortfall
)
{
    /// <summary>The day of <see cref="Through"/>, or the first day of its period; null if numbered.</summary>
    public DateOnly? Date { get; init; }

    /// <summary>The date and time of <see cref="Through"/>, or its period's start; null if numbered.</summary>
    public DateTime? Timestamp { get; init; }

    /// <summary>The offset from UTC of <see cref="Timestamp"/>, where the data gave one.</summary>
    public TimeSpan? Offset { get; init; }

    /// <summary>Compares the members of the constructor. The dates only repeat what the label says.</summary>
    public bool Equals(RiskMeasure? other) => other is not null && Members().Equals(other.Members());

    /// <inheritdoc/>
    public override int GetHashCode() => Members().GetHashCode();

    /// <summary>The members but for the dates, which the label tells.</summary>
    public override string ToString() =>
        Invariant($"RiskMeasure {{ Periods = {Periods}, Through = {Through}, Level = {Level}, ")
        + Invariant($"ValueAtRisk = {ValueAtRisk}, ")
        + Invariant($"ExpectedShortfall = {ExpectedShortfall} }}");

    /// <summary>The same with its period's date.</summary>
    internal RiskMeasure At(Moment? moment) =>
        this with
        {
            Date = moment?.Date,
            Timestamp = moment?.Timestamp,
            Offset = moment?.Offset,
        };

    private (int, string, double, double, double?) Members() =>
        (Periods, Through, Level, ValueAtRisk, ExpectedShortfall);
}
