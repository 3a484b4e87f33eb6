using System.Collections;
using Backshift.Data;
using Backshift.Inference;
using Backshift.Presentation;

namespace Backshift.Volatility;

/// <summary>One simulated path.</summary>
/// <param name="Values">The response, on the scale of the formula's left side.</param>
/// <param name="Variances">Its conditional variance.</param>
[JsonConverter(typeof(BackshiftJsonConverter<VolatilityPath>))]
public sealed record VolatilityPath(Series Values, Series Variances);

/// <summary>Paths that continue the data under a fitted model.</summary>
public sealed class VolatilityPaths : IReadOnlyList<VolatilityPath>, IDescribable
{
    /// <summary>What the objects of one path weigh, in periods of its two series.</summary>
    private const int Overhead = 10;

    private readonly VolatilityPath[] paths;

    internal VolatilityPaths(ForecastOrigin origin, string name, int count, long seed, CancellationToken cancellation)
    {
        TimeIndex time = origin.Time;
        int mostPaths = (int)(PathSimulator.MostNumbers / 2 / (time.Length + Overhead));
        Limits.Check("The number of paths", count, 1, mostPaths);
        var simulator = new PathSimulator(origin, count, seed, cancellation);
        Series Blank(string seriesName) => new(seriesName, time, new double[time.Length]);
        paths = [.. Enumerable.Range(0, count).Select(_ => new VolatilityPath(Blank(name), Blank("variance")))];
        for (int t = 0; t < time.Length; t++)
        {
            simulator.Advance(t);
            for (int path = 0; path < count; path++)
            {
                if (!double.IsFinite(simulator.Values[path]))
                {
                    throw new EstimationException(
                        $"A simulated path explodes at {time.Label(t)}. Simulate fewer periods."
                    );
                }

                paths[path].Values.Array[t] = simulator.Values[path];
                paths[path].Variances.Array[t] = simulator.Variances[path];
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
        TableColumn[] columns =
        [
            new("path", "path", i => 1 + (i / time.Length)),
            new("time", "time", i => time.Label(i % time.Length)),
            new("value", "value", i => paths[i / time.Length].Values[i % time.Length]),
            new("variance", "variance", i => paths[i / time.Length].Variances[i % time.Length]),
        ];
        var table = new TableSection("simulation", "Simulated paths", Count * time.Length, columns);
        return new Description("Simulation", [table]);
    }

    /// <inheritdoc/>
    public IEnumerator<VolatilityPath> GetEnumerator() => ((IEnumerable<VolatilityPath>)paths).GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    /// <summary>The paths as a table.</summary>
    public override string ToString() => Describe().ToString();
}
