using Backshift.Numerics;

namespace Backshift.Processes;

/// <summary>
/// Takes a series through a lag polynomial a block at a time, with the very numbers that one pass would give. One
/// filter either applies or solves.
/// </summary>
/// <param name="polynomial">The polynomial c(L).</param>
/// <param name="past">
/// The values that its lags reach before the first block, oldest first. Earlier ones are zero.
/// </param>
internal sealed class RunningFilter(LagPolynomial polynomial, double[] past)
{
    /// <summary>c(L) x(t) for the next block of x.</summary>
    public double[] Apply(ReadOnlySpan<double> block)
    {
        double[] joined = [.. past, .. block];
        double[] filtered = LagFilter.Apply(polynomial.Array, joined, past.Length);
        KeepEnd(joined);
        return filtered;
    }

    /// <summary>The y(t) that solve c(L) y(t) = x(t) for the next block of x.</summary>
    public double[] Solve(ReadOnlySpan<double> block)
    {
        double[] joined = LagFilter.Solve(polynomial.Array, [.. past, .. block], past.Length);
        double[] solved = joined[past.Length..];
        KeepEnd(joined);
        return solved;
    }

    private void KeepEnd(double[] values) => past = values[Math.Max(0, values.Length - polynomial.Degree)..];
}
