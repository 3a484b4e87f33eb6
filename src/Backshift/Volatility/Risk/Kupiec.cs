namespace Backshift.Volatility;

/// <summary>Kupiec's (1995) test that a value at risk is breached as often as it should be.</summary>
/// <param name="Level">The confidence of the value at risk.</param>
[JsonConverter(typeof(BackshiftJsonConverter<Kupiec>))]
public sealed record Kupiec(double Level = 99) : CoverageTest(Level)
{
    private protected override string Name => "kupiec";

    private protected override (double, int, string) Combine(double coverage, double independence) =>
        (coverage, 1, "a wrong rate of breaches");
}
