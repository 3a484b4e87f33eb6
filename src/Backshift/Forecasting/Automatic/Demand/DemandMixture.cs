using Backshift.Numerics;

namespace Backshift.Forecasting;

/// <summary>The count member's distribution of one period.</summary>
/// <param name="weights">The weight of each part; they sum to 1.</param>
/// <param name="parts">Distributions of the number of units, all whole or all of amounts.</param>
/// <param name="unit">The size of a unit in the data.</param>
internal sealed class DemandMixture(double[] weights, DemandDistribution[] parts, double unit)
{
    /// <summary>The largest whole number whose neighbours a double can tell from it.</summary>
    private const double LargestCount = 1L << 52;

    /// <summary>The quantiles of a period ask for the same few counts again and again.</summary>
    private readonly Dictionary<double, double> tails = [];

    public bool IsWhole => parts[0].Shape != DemandShape.Amounts;

    public double Mean => unit * Average(part => part.Mean);

    public double Variance => Math.Max(0, (unit * unit * Average(part => part.MeanSquare)) - (Mean * Mean));

    /// <summary>The mean with each value beyond an end of a range counted as lying on it.</summary>
    public double MeanWithin(ValueRange range)
    {
        double lower = Math.Max(0, range.Lower);
        return lower + MeanExcess(lower) - (double.IsFinite(range.Upper) ? MeanExcess(range.Upper) : 0);
    }

    /// <summary>The same demand with its mean multiplied.</summary>
    public DemandMixture Times(double factor) =>
        new(weights, Array.ConvertAll(parts, part => part.Times(factor)), unit);

    /// <summary>The nearest value that demand can take.</summary>
    public double Nearest(double value) => IsWhole ? unit * Math.Round(value / unit) : value;

    /// <summary>The least value that is not exceeded with the given probability.</summary>
    public double Quantile(double probability)
    {
        double tail = 1 - probability;
        if (Tail(0) <= tail)
        {
            return 0;
        }

        return unit * (IsWhole ? LeastCount(tail) : Tails.Invert(Tail, tail));
    }

    /// <summary>The least count that is exceeded no more often than this, by doubling and then halving.</summary>
    private double LeastCount(double tail)
    {
        double low = 0;
        double high = 1;
        while (high < LargestCount && Tail(high) > tail)
        {
            (low, high) = (high, 2 * high);
        }

        while (high - low > 1)
        {
            double middle = (low + high) / 2;
            (low, high) = Tail(middle) > tail ? (middle, high) : (low, middle);
        }

        return high;
    }

    private double MeanExcess(double value) => value > 0 ? unit * Average(part => part.MeanExcess(value / unit)) : Mean;

    private double Tail(double units)
    {
        if (!tails.TryGetValue(units, out double tail))
        {
            tail = Average(part => part.Tail(units));
            tails[units] = tail;
        }

        return tail;
    }

    private double Average(Func<DemandDistribution, double> quantity)
    {
        double sum = 0;
        for (int i = 0; i < parts.Length; i++)
        {
            sum += weights[i] * quantity(parts[i]);
        }

        return sum;
    }
}
