using System.Runtime.CompilerServices;
using Backshift.Numerics;

namespace Backshift.Volatility;

/// <summary>Moves many paths on together, a period at a time, so that memory does not grow with the horizon and a period's draws do not depend on it.</summary>
internal sealed class PathSimulator
{
    public const int MostPaths = 10_000_000, FewestForQuantiles = 100;

    /// <summary>The most numbers that the paths may hold between them.</summary>
    public const long MostNumbers = 100_000_000;

    private readonly Outlook outlook;
    private readonly GarchFilter filter;
    private readonly SeededRandom random;
    private readonly CancellationToken cancellation;
    private readonly double[] states;
    private readonly int width;

    public PathSimulator(Outlook outlook, int paths, long seed, CancellationToken cancellation)
    {
        (this.outlook, this.cancellation, random) = (outlook, cancellation, new SeededRandom(seed));
        filter = GarchFilter.Create(outlook.Process.Model, outlook.Process.Parameters);
        width = outlook.State.Length + outlook.Feedback.StateSize;
        Limits.Check("The number of paths", paths, 1, (int)Math.Min(MostPaths, MostNumbers / Math.Max(1, width)));
        (states, Values, Variances) = (new double[paths * width], new double[paths], new double[paths]);
        for (int path = 0; path < paths; path++)
        {
            outlook.State.CopyTo(states, path * width);
        }
    }

    /// <summary>Each path's response in the latest period. The caller may reorder it.</summary>
    public double[] Values { get; }

    /// <summary>Each path's conditional variance in the latest period. The caller may reorder it.</summary>
    public double[] Variances { get; }

    /// <summary>The quantile of sorted values, by linear interpolation; NaN if any path has overflowed.</summary>
    public static double Quantile(double[] sorted, double probability)
    {
        double place = Math.Clamp((probability * sorted.Length) - 0.5, 0, sorted.Length - 1);
        int below = Math.Min((int)place, sorted.Length - 2);
        return double.IsNaN(sorted[0]) ? double.NaN : sorted[below] + ((place - below) * (sorted[below + 1] - sorted[below]));
    }

    /// <summary>Draws the next period of every path, with the given row of the future regressors.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Advance(int row)
    {
        IDensity density = outlook.Process.Density;
        for (int path = 0; path < Values.Length; path++)
        {
            cancellation.ThrowIfCancellationRequested();
            Span<double> state = states.AsSpan(path * width, width), past = state[outlook.State.Length..];
            filter.LoadState(state);
            filter.Predict(outlook.Future, row);
            outlook.RequirePositive(Variances[path] = filter.Variance, row);
            double value = filter.Mean + (Math.Sqrt(filter.Variance) * density.Draw(random));
            filter.Observe(value);
            filter.SaveState(state);

            // Lagged responses past the origin are zero among the regressors, so each path adds its own.
            Values[path] = outlook.Feedback.Next(row, value, past);
        }
    }
}
