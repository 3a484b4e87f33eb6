using Backshift.Data;
using Backshift.Inference;
using Backshift.Presentation;

namespace Backshift.Processes;

/// <summary>Series drawn from an <see cref="ArmaProcess"/>.</summary>
/// <remarks>
/// A large simulation keeps its seed in place of its values, and draws them again as they are read. So it takes little
/// memory unless <see cref="Paths"/> is asked for.
/// </remarks>
[JsonConverter(typeof(BackshiftJsonConverter<Simulation>))]
public sealed class Simulation : IDescribable
{
    private const int MostPathsInChart = 10;

    private readonly ArmaProcess process;
    private readonly long seed;
    private readonly int length;
    private readonly int pathCount;
    private readonly SimulatedValues values;

    /// <summary>How the paths start, in words.</summary>
    private readonly string start;
    private readonly Warning[] warnings = [];

    internal Simulation(ArmaProcess process, int length, SimulationOptions options, CancellationToken cancellation)
    {
        Limits.Check("The length", length, 1, Limits.SimulatedValues);
        Limits.Check("The number of paths of this length", options.Paths, 1, Limits.SimulatedValues / length);
        this.process = process;
        this.length = length;
        seed = options.Seed;
        pathCount = options.Paths;

        var generator = new PathGenerator(process, length, options, cancellation);
        start = generator.DescribeStart();
        if (!process.Ar.Reflected().Polynomial.Equals(process.Ar))
        {
            warnings =
            [
                new(WarningCode.Nonstationary, "An AR root lies inside the unit circle, so the paths explode."),
            ];
        }

        values = new SimulatedValues(generator, seed, pathCount, cancellation);
    }

    /// <summary>The series, each numbered from 1.</summary>
    public IReadOnlyList<Series> Paths => LazyInitializer.EnsureInitialized(ref field, () => FirstPaths(pathCount));

    /// <summary>The values of all the paths, one path after another, in little memory however many they are.</summary>
    public IEnumerable<double> EnumerateValues() => values.Blocks().SelectMany(block => block);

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

    private Series[] FirstPaths(int count)
    {
        TimeIndex time = TimeIndex.Count(length);
        return [.. EnumerateValues().Take(count * length).Chunk(length).Select(path => new Series("y", time, path))];
    }

    private Chart Draw()
    {
        Series[] shown = FirstPaths(Math.Min(pathCount, MostPathsInChart));
        Layer[] lines = Array.ConvertAll(shown, path => Layer.From(0, LayerKind.Line, "", path.Array));
        return new Chart("", "y", lines) { Time = shown[0].Time };
    }

    /// <summary>The paths one below the other.</summary>
    private TableSection Values()
    {
        var reader = new SimulatedValues.Reader(values);
        List<TableColumn> columns = [];
        if (pathCount > 1)
        {
            columns.Add(new("path", "path", row => (row / length) + 1));
        }

        columns.Add(new("time", "time", row => (row % length) + 1));
        columns.Add(new("y", "y", row => reader.At(row)));
        return new TableSection("simulation", "Values", pathCount * length, columns);
    }
}
