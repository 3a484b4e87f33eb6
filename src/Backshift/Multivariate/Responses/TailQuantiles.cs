using Backshift.Numerics;

namespace Backshift.Multivariate;

/// <summary>
/// The two ends of a percentile band. An end is the value whose rank is the probability times one more than the number
/// of draws, interpolated. A few of the draws give a cut that lies a little inside the end, and only the draws beyond
/// it are searched.
/// </summary>
internal sealed class TailQuantiles
{
    /// <summary>The cut comes from one in this many draws.</summary>
    private const int PilotDivisor = 8;

    /// <summary>The cut is this many standard deviations of its rank inside the end, so it seldom misses.</summary>
    private const double Margin = 2.5;

    private readonly double[] candidates;
    private readonly int rank;
    private readonly double fraction;
    private readonly int pilotCount;
    private readonly int pilotRank;

    /// <param name="count">The number of draws, at least 2.</param>
    /// <param name="tail">The probability beyond each end.</param>
    public TailQuantiles(int count, double tail)
    {
        candidates = new double[count];
        double place = Math.Clamp(((count + 1) * tail) - 1, 0, count - 1);
        rank = Math.Min((int)place, count - 2);
        fraction = place - rank;

        pilotCount = Math.Max(1, count / PilotDivisor);
        double expected = (rank + 2.0) / PilotDivisor;
        pilotRank = Math.Min(pilotCount - 1, (int)(expected + (Margin * Math.Sqrt(expected))));
    }

    public double Lower(ReadOnlySpan<double> draws) => End(draws, sign: 1);

    public double Upper(ReadOnlySpan<double> draws) => -End(draws, sign: -1);

    /// <summary>The lower end of the draws times a sign.</summary>
    private double End(ReadOnlySpan<double> draws, double sign)
    {
        Span<double> pilot = UpTo(double.PositiveInfinity, draws[..pilotCount], sign);
        Span<double> least = UpTo(OrderStatistics.Select(pilot, pilotRank), draws, sign);
        if (least.Length < rank + 2)
        {
            least = UpTo(double.PositiveInfinity, draws, sign);
        }

        double high = OrderStatistics.Select(least, rank + 1);
        double low = least[0];
        foreach (double value in least[..(rank + 1)])
        {
            low = value > low ? value : low;
        }

        return low + (fraction * (high - low));
    }

    private Span<double> UpTo(double cut, ReadOnlySpan<double> draws, double sign)
    {
        Span<double> kept = candidates;
        int count = 0;
        foreach (double draw in draws)
        {
            // Every value is written, since a branch on the data would be mispredicted.
            double value = sign * draw;
            kept[count] = value;
            count += value <= cut ? 1 : 0;
        }

        return kept[..count];
    }
}
