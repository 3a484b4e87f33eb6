using System.Collections;
using Backshift.Data;
using Backshift.Inference;

namespace Backshift.Volatility;

/// <summary>One simulated path.</summary>
/// <param name="Values">The response, on the scale of the formula's left side.</param>
/// <param name="Variances">Its conditional variance.</param>
public sealed record VolatilityPath(Series Values, Series Variances);

/// <summary>Paths that continue the data under a fitted model.</summary>
public sealed class VolatilityPaths : IReadOnlyList<VolatilityPath>, IDescribable
{
    private readonly VolatilityPath[] paths;

    internal VolatilityPaths(Outlook outlook, string name, int count, long seed, CancellationToken cancellation)
    {
        int horizon = outlook.Time.Length;
        Limits.Check("The number of paths", count, 1, (int)(PathSimulator.MostNumbers / 2 / (horizon + 10)));
        var simulator = new PathSimulator(outlook, count, seed, cancellation);
        paths = Array.ConvertAll(simulator.Values, _ => new VolatilityPath(new Series(name, outlook.Time, new double[horizon]), new Series("variance", outlook.Time, new double[horizon])));
        for (int t = 0; t < horizon; t++)
        {
            simulator.Advance(t);
            for (int path = 0; path < count; path++)
            {
                paths[path].Variances.Array[t] = simulator.Variances[path];
                paths[path].Values.Array[t] = double.IsFinite(simulator.Values[path]) ? simulator.Values[path] : throw new EstimationException($"A simulated path explodes at {outlook.Time.Label(t)}. Simulate fewer periods.");
            }
        }
    }

    /// <summary>The number of paths.</summary>
    public int Count => paths.Length;

    /// <summary>One of the paths.</summary>
    public VolatilityPath this[int index] => paths[index];

    /// <inheritdoc/>
    public Description Describe()
    {
        TimeIndex time = paths[0].Values.Time;
        return new("Simulation", [new TableSection("simulation", "Simulated paths", Count * time.Length,
        [
            new("path", "path", i => 1 + (i / time.Length)),
            new("time", "time", i => time.Label(i % time.Length)),
            new("value", "value", i => paths[i / time.Length].Values[i % time.Length]),
            new("variance", "variance", i => paths[i / time.Length].Variances[i % time.Length]),
        ])]);
    }

    /// <inheritdoc/>
    public IEnumerator<VolatilityPath> GetEnumerator() => ((IEnumerable<VolatilityPath>)paths).GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    /// <summary>The paths as a table.</summary>
    public override string ToString() => Describe().ToString();
}
