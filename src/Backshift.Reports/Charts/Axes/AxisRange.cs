namespace Backshift.Reports;

/// <summary>The coordinates at the two ends of an axis.</summary>
internal readonly record struct AxisRange(double Low, double High)
{
    /// <summary>The ends are kept within this, so that the length of an axis cannot overflow.</summary>
    private const double Largest = 1e300;

    /// <summary>Smaller values count as zero, since the steps between their ticks would underflow.</summary>
    private const double Smallest = 1e-290;

    /// <summary>Values that differ by a smaller share of their size differ only by rounding.</summary>
    private const double RoundingShare = 1e-12;

    public double Length => High - Low;

    /// <summary>The range of the values with a margin, and some width where they are all but equal.</summary>
    /// <param name="values">Finite values, or none.</param>
    /// <param name="margin">The share of their range to add at each end.</param>
    public static AxisRange Around(double[] values, double margin)
    {
        double low = Math.Max(-Largest, values.DefaultIfEmpty().Min());
        double high = Math.Min(Largest, values.DefaultIfEmpty().Max());
        double padding = Padding(low, high, margin);
        return new AxisRange(low - padding, high + padding);
    }

    /// <summary>The smallest range that holds this one and the given ends.</summary>
    public AxisRange Including(double low, double high) => new(Math.Min(Low, low), Math.Max(High, high));

    private static double Padding(double low, double high, double margin)
    {
        double size = Math.Max(Math.Abs(low), Math.Abs(high));
        if (size <= Smallest)
        {
            return 1;
        }

        bool valuesDiffer = high - low > RoundingShare * size;
        return valuesDiffer ? margin * (high - low) : size / 10;
    }
}
