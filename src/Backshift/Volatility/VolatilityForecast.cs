using System.Collections;
using Backshift.Inference;

namespace Backshift.Volatility;

/// <summary>The forecast of one period's conditional variance h.</summary>
/// <param name="Time">The label of the period.</param>
/// <param name="Variance">The exact mean of h, or null where it does not exist.</param>
/// <param name="Median">The median of h.</param>
/// <param name="Intervals">Limits of h for each level, narrowest first.</param>
public sealed record VolatilityPoint(string Time, double? Variance, double Median, IReadOnlyList<Interval> Intervals);

/// <summary>Forecasts of the conditional variance. The first is known; later ones have a distribution, whose quantiles are simulated and always exist.</summary>
public sealed class VolatilityForecast : IReadOnlyList<VolatilityPoint>, IDescribable
{
    private readonly VolatilityPoint[] points;

    internal VolatilityForecast(Outlook outlook, double[] levels, int paths, long seed, CancellationToken cancellation)
    {
        double[] variances = outlook.Moments().Variances;
        var simulator = new PathSimulator(outlook, paths, seed, cancellation);
        points = new VolatilityPoint[variances.Length];
        for (int t = 0; t < points.Length; t++)
        {
            simulator.Advance(t);
            Array.Sort(simulator.Variances);
            double At(double probability) => PathSimulator.Quantile(simulator.Variances, probability);
            points[t] = new(outlook.Time.Label(t), double.IsFinite(variances[t]) ? variances[t] : null, At(0.5), [.. levels.Select(level => new Interval(level, At(0.5 - (level / 200)), At(0.5 + (level / 200))))]);
        }

        Warnings = GarchForecast.Doubts(outlook, [.. points.Select(point => point.Median + (outlook.Process.HasForecastVariance ? point.Variance ?? double.NaN : 0))]);
    }

    /// <summary>The horizon.</summary>
    public int Count => points.Length;

    /// <summary>Why a value is absent.</summary>
    public IReadOnlyList<Warning> Warnings { get; }

    /// <summary>The forecast <paramref name="index"/> + 1 periods ahead.</summary>
    public VolatilityPoint this[int index] => points[index];

    /// <inheritdoc/>
    public Description Describe() => new("Forecast of the variance", [new TableSection("volatility", "Forecast of the conditional variance", Count,
    [
        new("time", "time", i => points[i].Time),
        new("variance", "mean", i => points[i].Variance),
        new("median", "median", i => points[i].Median),
        .. points[0].Intervals.Index().SelectMany(limit => (TableColumn[])
        [
            new("lo" + Forecast.LevelKey(limit.Item.Level), $"lower {Wording.Number(limit.Item.Level)}%", i => points[i].Intervals[limit.Index].Lower),
            new("hi" + Forecast.LevelKey(limit.Item.Level), $"upper {Wording.Number(limit.Item.Level)}%", i => points[i].Intervals[limit.Index].Upper),
        ]),
    ])],
    Warnings);

    /// <inheritdoc/>
    public IEnumerator<VolatilityPoint> GetEnumerator() => ((IEnumerable<VolatilityPoint>)points).GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    /// <summary>The forecast as a table.</summary>
    public override string ToString() => Describe().ToString();
}
