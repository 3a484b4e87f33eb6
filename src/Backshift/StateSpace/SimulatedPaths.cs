using System.Collections;
using Backshift.Data;
using Backshift.Inference;

namespace Backshift.StateSpace;

/// <summary>Draws of the periods that follow a sample, one series for each path.</summary>
public sealed class SimulatedPaths : IReadOnlyList<Series>, IDescribable
{
    private const int MostDrawn = 20;

    private readonly Series[] paths;

    internal SimulatedPaths(Series[] paths) => this.paths = paths;

    /// <summary>The number of paths.</summary>
    public int Count => paths.Length;

    /// <summary>One path.</summary>
    public Series this[int index] => paths[index];

    /// <inheritdoc/>
    public Description Describe()
    {
        TimeIndex time = paths[0].Time;
        return new("Simulated paths",
        [
            new TableSection("paths", "Simulated paths", Count * time.Length,
            [
                new("path", "path", i => (i / time.Length) + 1),
                new("time", "time", i => time.Label(i % time.Length)),
                new("value", "value", i => paths[i / time.Length][i % time.Length]),
            ]),
            new ChartSection("Simulated paths", () => new Chart("", "", [.. paths.Take(MostDrawn).Select(path => Layer.From(0, LayerKind.Guide, "", path.Array))]) { Time = time }),
        ]);
    }

    /// <inheritdoc/>
    public IEnumerator<Series> GetEnumerator() => ((IEnumerable<Series>)paths).GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    /// <summary>The paths as a table.</summary>
    public override string ToString() => Describe().ToString();
}
