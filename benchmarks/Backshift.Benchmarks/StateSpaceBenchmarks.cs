using System.Globalization;
using Backshift.StateSpace;
using BenchmarkDotNet.Attributes;

namespace Backshift.Benchmarks;

/// <summary>
/// The basic structural model of the log airline series. Run from the repository's root; benchmarks/peers/structural.sh
/// times the peers beside it.
/// </summary>
public class StateSpaceBenchmarks
{
    private readonly StateSpaceModel model = StateSpaceModel.Structural(12);
    private double[] values = [];
    private KalmanFilter? filter;
    private int next;

    /// <summary>Reads the series.</summary>
    [GlobalSetup]
    public void Setup()
    {
        IEnumerable<string> cells = File.ReadLines("data/classic/airline.csv")
            .Skip(1)
            .Select(line => line.Split(',')[1]);
        values = [.. cells.Select(cell => Math.Log(double.Parse(cell, CultureInfo.InvariantCulture)))];
        filter = model.Fit(values).CreateFilter();
    }

    /// <summary>Maximum likelihood with standard errors.</summary>
    [Benchmark]
    public StateSpaceFit Structural() => model.Fit(values);

    /// <summary>
    /// One step of the online filter with 13 states. A missing value in each pass keeps the gain from settling.
    /// </summary>
    [Benchmark]
    public Prediction OnlineStep()
    {
        next = (next + 1) % values.Length;
        return filter!.Update(next == 0 ? double.NaN : values[next]);
    }
}
