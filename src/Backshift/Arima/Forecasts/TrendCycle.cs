using Backshift.Data;
using Backshift.Inference;
using Backshift.Presentation;

namespace Backshift.Arima;

/// <summary>
/// The Beveridge-Nelson decomposition of a series, on the scale of the formula's left side. Both parts are NaN where
/// the series is missing, or only starts the model off.
/// </summary>
[JsonConverter(typeof(BackshiftJsonConverter<TrendCycle>))]
public sealed class TrendCycle : IDescribable
{
    private const string Title = "Beveridge-Nelson decomposition";

    private readonly Series observed;

    internal TrendCycle(Series observed, double[] cycle, double longRunEffect)
    {
        this.observed = observed;
        Cycle = new Series("cycle", observed.Time, cycle);
        double[] trend = [.. observed.Zip(cycle, (value, transitory) => value - transitory)];
        Trend = new Series("trend", observed.Time, trend);
        LongRunEffect = longRunEffect;
    }

    /// <summary>
    /// In each period, the forecast made then of the far future, less the drift to come. It is a random walk, plus any
    /// regression part.
    /// </summary>
    public Series Trend { get; }

    /// <summary>The series less the trend: the stationary part that is expected to pass.</summary>
    public Series Cycle { get; }

    /// <summary>MA(1) / AR(1), the step in the trend that a unit shock makes.</summary>
    public double LongRunEffect { get; }

    /// <inheritdoc/>
    public Description Describe()
    {
        Field[] statistics = [new("long_run_effect", "long-run effect of a shock", LongRunEffect)];
        TableColumn[] columns =
        [
            new("time", "time", t => observed.Time.Label(t)),
            new("value", "observed", t => observed[t]),
            new("trend", "trend", t => Trend[t]),
            new("cycle", "cycle", t => Cycle[t]),
        ];
        Section[] sections =
        [
            new FieldSection("statistics", "Statistics", statistics),
            new TableSection("beveridge_nelson", Title, observed.Count, columns),
            new ChartSection("Beveridge-Nelson trend", TrendChart),
            new ChartSection("Beveridge-Nelson cycle", () => Chart.Of(Cycle), Main: true),
        ];
        return new Description(Title, sections);
    }

    /// <summary>The decomposition as a table.</summary>
    public override string ToString() => Describe().ToString();

    private Chart TrendChart()
    {
        Layer[] layers =
        [
            Layer.From(0, LayerKind.Line, "observed", observed.Array),
            Layer.From(0, LayerKind.Line, "trend", Trend.Array),
        ];
        return new Chart("", observed.Name, layers) { Time = observed.Time };
    }
}
