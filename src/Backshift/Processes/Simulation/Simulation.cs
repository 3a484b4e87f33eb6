using Backshift.Data;
using Backshift.Inference;
using Backshift.Numerics;
using Backshift.Presentation;

namespace Backshift.Processes;

/// <summary>Series drawn from an <see cref="ArmaProcess"/>.</summary>
[JsonConverter(typeof(BackshiftJsonConverter<Simulation>))]
public sealed class Simulation : IDescribable
{
    private const int MostPathsInChart = 10;

    private readonly ArmaProcess process;
    private readonly long seed;

    /// <summary>How the paths start, in words.</summary>
    private readonly string start;
    private readonly Warning[] warnings = [];

    internal Simulation(ArmaProcess process, int length, SimulationOptions options, CancellationToken cancellation)
    {
        Limits.Check("The length", length, 1, Limits.SimulatedValues);
        Limits.Check("The number of paths of this length", options.Paths, 1, Limits.SimulatedValues / length);
        this.process = process;
        seed = options.Seed;

        var generator = new PathGenerator(process, length, options, cancellation);
        start = generator.DescribeStart();
        if (!process.Ar.Reflected().Polynomial.Equals(process.Ar))
        {
            warnings =
            [
                new(WarningCode.Nonstationary, "An AR root lies inside the unit circle, so the paths explode."),
            ];
        }

        var random = new SeededRandom(seed);
        TimeIndex time = TimeIndex.Count(length);
        var paths = new Series[options.Paths];
        for (int path = 0; path < paths.Length; path++)
        {
            cancellation.ThrowIfCancellationRequested();
            paths[path] = new Series("y", time, generator.Next(random));
        }

        Paths = paths;
    }

    /// <summary>The series, each numbered from 1.</summary>
    public IReadOnlyList<Series> Paths { get; }

    /// <inheritdoc/>
    public Description Describe()
    {
        Field[] fields =
        [
            new("model", "", ProcessDescription.Name(process)),
            new("sigma2", "variance of e", process.InnovationVariance),
            new("seed", "seed", new Cell(seed)),
            new("start", "start", start),
        ];
        Section[] sections =
        [
            new FieldSection("", "", fields),
            new ChartSection("Simulated paths", Draw, Main: true),
            Values(),
        ];
        return new Description($"Simulation of {process}", sections, warnings);
    }

    /// <summary>The values as a table.</summary>
    public override string ToString() => Describe().ToString();

    private Chart Draw()
    {
        Layer[] lines = [.. Paths.Take(MostPathsInChart).Select(path => Layer.From(0, LayerKind.Line, "", path.Array))];
        return new Chart("", "y", lines) { Time = Paths[0].Time };
    }

    /// <summary>The paths one below the other.</summary>
    private TableSection Values()
    {
        int length = Paths[0].Count;
        List<TableColumn> columns = [];
        if (Paths.Count > 1)
        {
            columns.Add(new("path", "path", row => (row / length) + 1));
        }

        columns.Add(new("time", "time", row => (row % length) + 1));
        columns.Add(new("y", "y", row => Paths[row / length][row % length]));
        return new TableSection("simulation", "Values", Paths.Count * length, columns);
    }
}
