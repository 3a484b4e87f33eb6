using Backshift.Inference;
using Backshift.Volatility;

namespace Backshift.Forecasting;

/// <summary>
/// How the one-period value at risk and expected shortfall of one level did in a backtest. Losses are those of a long
/// position, positive, and in the units of the formula's left side.
/// </summary>
[JsonConverter(typeof(BackshiftJsonConverter<RiskAccuracy>))]
public sealed class RiskAccuracy
{
    internal RiskAccuracy(RiskPath path)
    {
        double rate = RiskOptions.Tail(path.Level);
        int[] breaches = path.Breaches;
        Path = path;
        Level = path.Level;
        Count = path.Periods.Count(period => period is not null);
        Breaches = breaches.Length;
        Expected = Count * (100 - Level) / 100;
        Zone = TrafficLight.Zone(Breaches, Count, rate);
        Kupiec = new Kupiec(Level).Run(path.Returns, path.ValuesAtRisk);
        Christoffersen = new Christoffersen(Level).Run(path.Returns, path.ValuesAtRisk);

        RiskPeriod[] breached = Array.ConvertAll(breaches, i => path.Periods[i]!);
        Shortfall = ShortfallTest.Run([.. breached.Select(day => (day.Standardized, day.Outlook.Density))], Level);
        if (Breaches > 0)
        {
            MeanLoss = -breaches.Average(i => path.Returns[i]);
            ExpectedShortfall = breaches.Average(i => path.Shortfalls[i]);
        }
    }

    /// <summary>The confidence of the value at risk, in per cent.</summary>
    public double Level { get; }

    /// <summary>The number of periods that were forecast and then observed.</summary>
    public int Count { get; }

    /// <summary>The number in which the loss exceeded the value at risk.</summary>
    public int Breaches { get; }

    /// <summary>The number of breaches that a correct value at risk has on average.</summary>
    public double Expected { get; }

    /// <summary>Basel's zone for this many breaches in this many periods.</summary>
    public BaselZone Zone { get; }

    /// <summary>The test that breaches are as frequent as they should be.</summary>
    public TestResult Kupiec { get; }

    /// <summary>The test that they are that frequent, and independent of a breach at the origin before.</summary>
    public TestResult Christoffersen { get; }

    /// <summary>The mean loss in the breaches; null where there was none.</summary>
    public double? MeanLoss { get; }

    /// <summary>The mean expected shortfall that was forecast for the same periods.</summary>
    public double? ExpectedShortfall { get; }

    /// <summary>
    /// The test that the breaches are no deeper than the model expects, whatever their number. With F the forecast
    /// distribution and p the probability of a breach, -2 sum log(F(return) / p) over k breaches is chi-square with 2k
    /// degrees of freedom.
    /// </summary>
    public TestResult Shortfall { get; }

    internal RiskPath Path { get; }

    internal TestResult[] Tests => [Kupiec, Christoffersen, Shortfall];

    /// <summary>The level, the breaches and the zone.</summary>
    public override string ToString() =>
        Invariant($"{Level}% value at risk: {Breaches} of {Count} breached, {Expected:0.#} expected, ")
        + $"{Wording.Kebab(Zone)} zone";
}
