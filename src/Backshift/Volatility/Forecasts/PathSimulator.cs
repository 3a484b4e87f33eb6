using System.Runtime.CompilerServices;
using Backshift.Numerics;

namespace Backshift.Volatility;

/// <summary>
/// Moves many paths on together, a period at a time, so that memory does not grow with the horizon and a period's draws
/// do not depend on it.
/// </summary>
internal sealed class PathSimulator
{
    public const int MostPaths = 10_000_000;
    public const int FewestForQuantiles = 100;

    /// <summary>The most numbers that the paths may hold between them.</summary>
    public const long MostNumbers = 100_000_000;

    private readonly ForecastOrigin origin;
    private readonly GarchFilter filter;
    private readonly SeededRandom random;
    private readonly CancellationToken cancellation;

    /// <summary>For each path in turn, the state of the filter and then that of the lagged responses.</summary>
    private readonly double[] states;
    private readonly int stateLength;

    public PathSimulator(ForecastOrigin origin, int paths, long seed, CancellationToken cancellation)
    {
        this.origin = origin;
        this.cancellation = cancellation;
        random = new SeededRandom(seed);
        filter = GarchFilter.Create(origin.Process.Model, origin.Process.Parameters);
        stateLength = origin.State.Length + origin.Feedback.StateSize;
        Limits.Check("The number of paths", paths, 1, (int)Math.Min(MostPaths, MostNumbers / Math.Max(1, stateLength)));
        states = new double[paths * stateLength];
        Values = new double[paths];
        Variances = new double[paths];
        for (int path = 0; path < paths; path++)
        {
            origin.State.CopyTo(states, path * stateLength);
        }
    }

    /// <summary>Each path's response in the latest period. The caller may reorder it.</summary>
    public double[] Values { get; }

    /// <summary>Each path's conditional variance in the latest period. The caller may reorder it.</summary>
    public double[] Variances { get; }

    /// <summary>The quantile of sorted values, by linear interpolation; NaN if any path has overflowed.</summary>
    public static double Quantile(double[] sorted, double probability)
    {
        // Sorting puts NaN first.
        if (double.IsNaN(sorted[0]))
        {
            return double.NaN;
        }

        double place = Math.Clamp((probability * sorted.Length) - 0.5, 0, sorted.Length - 1);
        int below = Math.Min((int)place, sorted.Length - 2);
        return sorted[below] + ((place - below) * (sorted[below + 1] - sorted[below]));
    }

    /// <summary>Draws the next period of every path, with the given row of the future regressors.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Advance(int row)
    {
        IDensity density = origin.Process.Density;
        for (int path = 0; path < Values.Length; path++)
        {
            cancellation.ThrowIfCancellationRequested();
            Span<double> state = states.AsSpan(path * stateLength, stateLength);
            Span<double> pastResponses = state[origin.State.Length..];
            filter.LoadState(state);
            filter.Predict(origin.Future, row);
            double variance = filter.Variance;
            origin.RequirePositive(variance, row);
            Variances[path] = variance;

            double value = filter.Mean + (Math.Sqrt(variance) * density.Draw(random));
            filter.Observe(value);
            filter.SaveState(state);

            // Lagged responses past the origin are zero among the regressors, so each path adds its own.
            Values[path] = origin.Feedback.Next(row, value, pastResponses);
        }
    }
}
