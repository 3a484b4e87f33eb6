namespace Backshift.Inference;

/// <summary>The values of a statistic beyond which its test rejects, at the three usual sizes.</summary>
/// <param name="OnePercent">The critical value at 1%.</param>
/// <param name="FivePercent">The critical value at 5%.</param>
/// <param name="TenPercent">The critical value at 10%.</param>
public sealed record CriticalValues(
    [property: JsonConverter(typeof(MissingNumberConverter))] double OnePercent,
    [property: JsonConverter(typeof(MissingNumberConverter))] double FivePercent,
    [property: JsonConverter(typeof(MissingNumberConverter))] double TenPercent
)
{
    /// <summary>The three values, in any culture the same.</summary>
    public override string ToString() =>
        Invariant($"CriticalValues {{ OnePercent = {OnePercent}, FivePercent = {FivePercent}, ")
        + Invariant($"TenPercent = {TenPercent} }}");

    /// <summary>The values that a function of the size, such as 0.05, gives.</summary>
    internal static CriticalValues Of(Func<double, double> atSize) => new(atSize(0.01), atSize(0.05), atSize(0.10));
}
