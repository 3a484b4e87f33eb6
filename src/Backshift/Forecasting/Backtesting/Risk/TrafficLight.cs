using MathNet.Numerics;

namespace Backshift.Forecasting;

/// <summary>Finds the <see cref="BaselZone"/> of any count of periods, at any level.</summary>
internal static class TrafficLight
{
    private const double YellowFrom = 0.95;
    private const double RedFrom = 0.9999;

    /// <param name="breaches">The number of breaches.</param>
    /// <param name="count">The number of periods.</param>
    /// <param name="rate">The probability of a breach.</param>
    public static BaselZone Zone(int breaches, int count, double rate)
    {
        // In a very short record even no breach at all has a cumulative probability above 95%.
        if (breaches <= count * rate)
        {
            return BaselZone.Green;
        }

        double cumulative =
            breaches == count ? 1 : SpecialFunctions.BetaRegularized(count - breaches, breaches + 1, 1 - rate);
        return cumulative switch
        {
            >= RedFrom => BaselZone.Red,
            >= YellowFrom => BaselZone.Yellow,
            _ => BaselZone.Green,
        };
    }
}
