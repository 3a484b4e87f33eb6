namespace Backshift.Volatility;

/// <summary>
/// Christoffersen's (1998) test of conditional coverage: Kupiec's statistic plus that of a first-order Markov chain in
/// the breaches.
/// </summary>
/// <param name="Level">The confidence of the value at risk.</param>
[JsonConverter(typeof(BackshiftJsonConverter<Christoffersen>))]
public sealed record Christoffersen(double Level = 99) : CoverageTest(Level)
{
    /// <summary>Whether only the independence of the breaches is tested, whatever their rate.</summary>
    public bool IndependenceOnly { get; init; }

    private protected override string Name => IndependenceOnly ? "christoffersen-independence" : "christoffersen";

    private protected override (double, int, string) Combine(double coverage, double independence) =>
        IndependenceOnly
            ? (independence, 1, "clustered breaches")
            : (coverage + independence, 2, "wrong conditional coverage");
}
