using Backshift.Numerics;

namespace Backshift.Diagnostics;

/// <summary>
/// Tells real variation from rounding error, on which no statistic should be computed. NaN is missing.
/// </summary>
internal static class RoundingNoise
{
    /// <summary>About twenty units in the last place.</summary>
    private const double RelativeSize = 4e-15;

    /// <summary>Differencing twice can magnify an error fourfold.</summary>
    private const double Magnification = 4;

    /// <summary>The size below which a combination of a few of these values is only rounding error.</summary>
    public static double Size(ReadOnlySpan<double> values) => RelativeSize * Vectors.Largest(values);

    /// <summary>The same for what is left of the values after differences or a regression.</summary>
    public static double SizeInResiduals(ReadOnlySpan<double> values) => Magnification * Size(values);

    /// <summary>Whether the values differ by more than their own rounding error.</summary>
    public static bool Varies(ReadOnlySpan<double> values) => Varies(values, Size(values));

    /// <summary>Whether a value differs from the first observed one by more than <paramref name="rounding"/>.</summary>
    public static bool Varies(ReadOnlySpan<double> values, double rounding)
    {
        double first = double.NaN;
        foreach (double value in values)
        {
            if (double.IsNaN(first))
            {
                first = value;
            }

            if (Math.Abs(value - first) > rounding)
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>The values themselves, or a constant in their place where they differ only by rounding.</summary>
    public static ReadOnlySpan<double> Remove(ReadOnlySpan<double> values) => Varies(values) ? values : Flatten(values);

    /// <summary>The mean in place of every observed value.</summary>
    public static double[] Flatten(ReadOnlySpan<double> values)
    {
        double mean = Vectors.Mean(values);
        return Array.ConvertAll(values.ToArray(), value => double.IsNaN(value) ? value : mean);
    }
}
