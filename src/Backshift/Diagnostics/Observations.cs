using Backshift.Numerics;

namespace Backshift.Diagnostics;

/// <summary>The checks and the scaling with which every statistic of a plain series starts. NaN is missing.</summary>
internal static class Observations
{
    public static void RequireFinite(ReadOnlySpan<double> values)
    {
        int infinite = values.IndexOfAny(double.PositiveInfinity, double.NegativeInfinity);
        if (infinite >= 0)
        {
            throw new InputException(
                Invariant($"Value {infinite + 1} of the series is infinite. Use NaN for a missing value.")
            );
        }
    }

    /// <summary>Returns the number of observed values, which must be finite and enough.</summary>
    /// <param name="values">The series.</param>
    /// <param name="fewest">How many are enough.</param>
    /// <param name="subject">What needs them, as the start of a sentence.</param>
    public static int Require(ReadOnlySpan<double> values, int fewest, string subject)
    {
        RequireFinite(values);
        int count = Vectors.CountObserved(values);
        if (count < fewest)
        {
            throw new InputException(
                Invariant($"{subject} needs at least {fewest} observations, and there are {count}.")
            );
        }

        return count;
    }

    /// <summary>One where a value is observed, and zero where it is missing.</summary>
    public static double[] Indicators(ReadOnlySpan<double> values) =>
        Array.ConvertAll(values.ToArray(), value => double.IsNaN(value) ? 0.0 : 1);

    /// <summary>
    /// The deviations from the mean, in a unit near the largest so that their squares stay in range. A missing value is
    /// zero, and so is a series that varies only by rounding.
    /// </summary>
    public static double[] Deviations(ReadOnlySpan<double> values, out double unit)
    {
        double[] deviations = RoundingNoise.Varies(values) ? Vectors.Centered(values) : new double[values.Length];
        unit = Vectors.Unit(deviations);
        double scale = 1 / unit;
        foreach (ref double deviation in deviations.AsSpan())
        {
            deviation *= scale;
        }

        return deviations;
    }
}
