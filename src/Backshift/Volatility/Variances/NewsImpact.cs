using Backshift.Inference;
using Backshift.Presentation;

namespace Backshift.Volatility;

/// <summary>
/// Engle and Ng's (1993) news-impact curve: the next variance as a function of the last shock, with all else at rest.
/// </summary>
[JsonConverter(typeof(BackshiftJsonConverter<NewsImpact>))]
public sealed class NewsImpact : IDescribable
{
    /// <summary>The curve runs to five standard deviations each way, in eighths of one.</summary>
    private const int StepsPerDeviation = 8;
    private const int StepsEachWay = 5 * StepsPerDeviation;

    internal NewsImpact(VarianceProcess process, double residualVariance)
    {
        PastVariance = process.LongRunVariance ?? residualVariance;
        GarchFilter filter = GarchFilter.Create(process.Model, process.Parameters);
        double[][] meanColumns = Array.ConvertAll(process.Model.MeanTerms, _ => new double[1]);
        double[][] varianceColumns = Array.ConvertAll(process.Typical, value => new[] { value });
        var typicalRow = new GarchSample(Response: [], meanColumns, varianceColumns);
        double VarianceAfter(double shock)
        {
            filter.Rest(PastVariance, shock);
            filter.Predict(typicalRow, 0);
            return filter.Variance;
        }

        IEnumerable<int> steps = Enumerable.Range(-StepsEachWay, (2 * StepsEachWay) + 1);
        Shocks = [.. steps.Select(step => step * Math.Sqrt(PastVariance) / StepsPerDeviation)];
        Variances = [.. Shocks.Select(VarianceAfter)];
    }

    /// <summary>
    /// Where every earlier variance is held: the long-run variance, or where there is none, that of the least-squares
    /// residuals.
    /// </summary>
    public double PastVariance { get; }

    /// <summary>The shocks, rising, to five standard deviations each way.</summary>
    public IReadOnlyList<double> Shocks { get; }

    /// <summary>The variance that follows each shock.</summary>
    public IReadOnlyList<double> Variances { get; }

    /// <inheritdoc/>
    public Description Describe()
    {
        TableColumn[] columns =
        [
            new("shock", "shock", i => Shocks[i]),
            new("variance", "next variance", i => Variances[i]),
        ];
        return new Description("News impact", [new TableSection("news_impact", "News impact", Shocks.Count, columns)]);
    }

    /// <summary>The curve as a table.</summary>
    public override string ToString() => Describe().ToString();

    internal Chart Chart() =>
        new("last shock", "next variance", [new Layer(LayerKind.Line, "", [.. Shocks], [.. Variances])]);
}
