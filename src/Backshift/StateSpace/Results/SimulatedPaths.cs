using System.Collections;
using Backshift.Data;
using Backshift.Inference;
using Backshift.Presentation;

namespace Backshift.StateSpace;

/// <summary>Draws of the periods that follow a sample, one series for each path.</summary>
public sealed class SimulatedPaths : IReadOnlyList<Series>, IDescribable
{
    private const string Title = "Simulated paths";
    private const int MostCharted = 20;

    private readonly Series[] paths;

    internal SimulatedPaths(Series[] paths) => this.paths = paths;

    /// <summary>The number of paths.</summary>
    public int Count => paths.Length;

    private TimeIndex Time => paths[0].Time;

    /// <summary>One path.</summary>
    public Series this[int index] => paths[index];

    /// <inheritdoc/>
    public Description Describe() => new(Title, [Table(), new ChartSection(Title, Chart)]);

    /// <inheritdoc/>
    public IEnumerator<Series> GetEnumerator() => paths.AsEnumerable().GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    /// <summary>The paths as a table.</summary>
    public override string ToString() => Describe().ToString();

    /// <summary>One row for each period of each path, path after path.</summary>
    private TableSection Table()
    {
        int horizon = Time.Length;
        TableColumn[] columns =
        [
            new("path", "path", row => (row / horizon) + 1),
            new("time", "time", row => Time.Label(row % horizon)),
            new("value", "value", row => paths[row / horizon][row % horizon]),
        ];
        return new TableSection("paths", Title, Count * horizon, columns);
    }

    private Chart Chart()
    {
        Layer[] layers = [.. paths.Take(MostCharted).Select(path => Layer.From(0, LayerKind.Guide, "", path.Array))];
        return new Chart("", "", layers) { Time = Time };
    }
}
