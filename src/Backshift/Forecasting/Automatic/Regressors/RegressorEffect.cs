namespace Backshift.Forecasting;

/// <summary>
/// What a regressor adds to one period, in the data's units at their recent level: a flag by being on, a level of a
/// factor against its base, and any other column by moving from its median to a typical high value.
/// </summary>
/// <param name="Name">The regressor, named as its coefficient would be.</param>
/// <param name="Effect">The effect that the forecast gives it, which is nearer zero where the evidence is weak.</param>
/// <param name="Lower">The lower 95% limit; NaN where the data cannot tell the effect from the others.</param>
/// <param name="Upper">The upper 95% limit, or NaN.</param>
public sealed record RegressorEffect(
    string Name,
    [property: JsonConverter(typeof(MissingNumberConverter))] double Effect,
    [property: JsonConverter(typeof(MissingNumberConverter))] double Lower,
    [property: JsonConverter(typeof(MissingNumberConverter))] double Upper
)
{
    /// <summary>The regressor's value before the change.</summary>
    [JsonConverter(typeof(MissingNumberConverter))]
    public double From { get; init; }

    /// <summary>Its value after the change.</summary>
    [JsonConverter(typeof(MissingNumberConverter))]
    public double To { get; init; } = 1;
}
