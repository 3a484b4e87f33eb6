using Backshift.Inference;

namespace Backshift.Volatility;

/// <summary>Engle and Ng's news-impact curve: the next variance as a function of the last shock, with all else at rest.</summary>
public sealed class NewsImpact : IDescribable
{
    /// <summary>The curve runs to five standard deviations each way, in eighths of one.</summary>
    private const int Reach = 40, Divisions = 8;

    internal NewsImpact(VarianceProcess process, double residualVariance)
    {
        PastVariance = process.LongRunVariance ?? residualVariance;
        GarchFilter filter = GarchFilter.Create(process.Model, process.Parameters);
        var typical = new GarchSample([], Array.ConvertAll(process.Model.MeanTerms, _ => new double[1]), Array.ConvertAll(process.Typical, value => new[] { value }));
        Shocks = [.. Enumerable.Range(-Reach, (2 * Reach) + 1).Select(step => step * Math.Sqrt(PastVariance) / Divisions)];
        Variances = [.. Shocks.Select(shock =>
        {
            filter.Rest(PastVariance, shock);
            filter.Predict(typical, 0);
            return filter.Variance;
        })];
    }

    /// <summary>Where every earlier variance is held: the long-run variance, or where there is none, that of the least-squares residuals.</summary>
    public double PastVariance { get; }

    /// <summary>The shocks, rising, to five standard deviations each way.</summary>
    public IReadOnlyList<double> Shocks { get; }

    /// <summary>The variance that follows each shock.</summary>
    public IReadOnlyList<double> Variances { get; }

    /// <inheritdoc/>
    public Description Describe() =>
        new("News impact", [new TableSection("news_impact", "News impact", Shocks.Count, [new("shock", "shock", i => Shocks[i]), new("variance", "next variance", i => Variances[i])])]);

    /// <summary>The curve as a table.</summary>
    public override string ToString() => Describe().ToString();

    internal Chart Chart() => new("last shock", "next variance", [new Layer(LayerKind.Line, "", [.. Shocks], [.. Variances])]);
}
