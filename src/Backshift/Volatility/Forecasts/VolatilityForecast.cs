using System.Collections;
using Backshift.Data;
using Backshift.Inference;
using Backshift.Presentation;

namespace Backshift.Volatility;

/// <summary>The forecast of one period's conditional variance h.</summary>
/// <param name="Time">The label of the period.</param>
/// <param name="Variance">The exact mean of h, or null where it does not exist.</param>
/// <param name="Median">The median of h.</param>
/// <param name="Intervals">Limits of h for each level, narrowest first.</param>
[JsonConverter(typeof(BackshiftJsonConverter<VolatilityPoint>))]
public sealed record VolatilityPoint(string Time, double? Variance, double Median, IReadOnlyList<Interval> Intervals)
{
    /// <summary>The day of <see cref="Time"/>, or the first day of its period; null if numbered.</summary>
    public DateOnly? Date { get; init; }

    /// <summary>The date and time of <see cref="Time"/>, or its period's start; null if numbered.</summary>
    public DateTime? Timestamp { get; init; }

    /// <summary>The offset from UTC of <see cref="Timestamp"/>, where the data gave one.</summary>
    public TimeSpan? Offset { get; init; }

    /// <summary>Compares the members of the constructor. The dates only repeat what the label says.</summary>
    public bool Equals(VolatilityPoint? other) => other is not null && Members().Equals(other.Members());

    /// <inheritdoc/>
    public override int GetHashCode() => Members().GetHashCode();

    /// <summary>The members but for the dates, which the label tells.</summary>
    public override string ToString() =>
        Invariant($"VolatilityPoint {{ Time = {Time}, Variance = {Variance}, Median = {Median}, ")
        + Invariant($"Intervals = {new ValueList<Interval>(Intervals ?? [])} }}");

    /// <summary>The same with its period's date.</summary>
    internal VolatilityPoint At(Moment? moment) =>
        this with
        {
            Date = moment?.Date,
            Timestamp = moment?.Timestamp,
            Offset = moment?.Offset,
        };

    private (string, double?, double, IReadOnlyList<Interval>) Members() => (Time, Variance, Median, Intervals);
}

/// <summary>
/// Forecasts of the conditional variance. The first is known; later ones have a distribution, whose quantiles are
/// simulated and always exist.
/// </summary>
public sealed class VolatilityForecast : IReadOnlyList<VolatilityPoint>, IDescribable
{
    private readonly VolatilityPoint[] points;

    internal VolatilityForecast(
        ForecastOrigin origin,
        double[] levels,
        int paths,
        long seed,
        IReadOnlyList<Warning> ofFit,
        CancellationToken cancellation
    )
    {
        double[] variances = origin.Moments().Variances;
        var simulator = new PathSimulator(origin, paths, seed, cancellation);
        points = new VolatilityPoint[variances.Length];
        for (int t = 0; t < points.Length; t++)
        {
            simulator.Advance(t);
            Array.Sort(simulator.Variances);
            VolatilityPoint point = Point(origin.Time.Label(t), variances[t], simulator.Variances, levels);
            points[t] = point.At(origin.Time.DatedAt(t));
        }

        bool hasMean = origin.Process.HasForecastVariance;
        bool HasExploded(VolatilityPoint point) =>
            !double.IsFinite(point.Median) || (hasMean && point.Variance is null);
        Warnings = [.. ofFit, .. origin.Warnings(firstExploded: Array.FindIndex(points, HasExploded))];
    }

    /// <summary>The horizon.</summary>
    public int Count => points.Length;

    /// <summary>The warnings of the fit, and then why any value is absent.</summary>
    public IReadOnlyList<Warning> Warnings { get; }

    /// <summary>The forecast <paramref name="index"/> + 1 periods ahead.</summary>
    public VolatilityPoint this[int index] => points[index];

    /// <inheritdoc/>
    public Description Describe()
    {
        List<TableColumn> columns =
        [
            new("time", "time", i => points[i].Time),
            new("variance", "mean", i => points[i].Variance),
            new("median", "median", i => points[i].Median),
        ];
        foreach ((int place, Interval interval) in points[0].Intervals.Index())
        {
            string key = Forecast.LevelKey(interval.Level);
            string percent = Wording.Number(interval.Level);
            columns.Add(new("lo" + key, $"lower {percent}%", i => points[i].Intervals[place].Lower));
            columns.Add(new("hi" + key, $"upper {percent}%", i => points[i].Intervals[place].Upper));
        }

        var table = new TableSection("volatility", "Forecast of the conditional variance", Count, columns);
        return new Description("Forecast of the variance", [table], Warnings);
    }

    /// <inheritdoc/>
    public IEnumerator<VolatilityPoint> GetEnumerator() => ((IEnumerable<VolatilityPoint>)points).GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    /// <summary>The forecast as a table.</summary>
    public override string ToString() => Describe().ToString();

    private static VolatilityPoint Point(string time, double mean, double[] sortedDraws, double[] levels)
    {
        double Quantile(double probability) => PathSimulator.Quantile(sortedDraws, probability);
        Interval Central(double level) => new(level, Quantile(0.5 - (level / 200)), Quantile(0.5 + (level / 200)));
        double? variance = double.IsFinite(mean) ? mean : null;
        return new VolatilityPoint(time, variance, Median: Quantile(0.5), [.. levels.Select(Central)]);
    }
}
