using System.Globalization;
using Backshift.Data;
using Backshift.Panel;
using BenchmarkDotNet.Attributes;

namespace Backshift.Benchmarks;

/// <summary>
/// Fixed effects with AR(1) errors on 100,000 units by 10 periods, with 5 regressors. benchmarks/peers/panel times the
/// peers on the same job.
/// </summary>
public class PanelBenchmarks
{
    private const int Units = 100_000;
    private const int Periods = 10;

    private readonly PanelModel model = new("y ~ x1 + x2 + x3 + x4 + x5") { Errors = new(1) };
    private Table table = null!;

    [GlobalSetup]
    public void Draw()
    {
        var random = new Random(1);
        IEnumerable<int> rows = Enumerable.Range(0, Units * Periods);
        string[] units = [.. rows.Select(row => (row / Periods).ToString(CultureInfo.InvariantCulture))];
        int[] times = [.. rows.Select(row => row % Periods)];
        table = Table.FromPanel(units, times, model.Formula!.ColumnNames.Select(name => (name, DrawColumn())));

        // Each unit has one of seven levels, under uniform noise.
        double[] DrawColumn() => [.. rows.Select(row => (row / Periods % 7) + random.NextDouble())];
    }

    [Benchmark]
    public PanelFit FixedEffectsWithAr1() => model.Fit(table);
}
