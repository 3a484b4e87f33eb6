using Backshift.Data;
using Backshift.Formulas;
using Backshift.Inference;

namespace Backshift.LongMemory;

/// <summary>
/// The long-memory model (1 - ar1 L - ...)(1 - L)^d (y - const - x'b) = (1 + ma1 L + ...)e with d between -0.5 and 0.5,
/// after any whole differences. The constant is the mean; after one difference its place is taken by a drift, which
/// "- 1" in the formula leaves out.
/// </summary>
/// <remarks>The model is that of Granger and Joyeux (1980) and Hosking (1981).</remarks>
/// <example>
/// <code>
/// ArfimaFit fit = new ArfimaModel(ar: 1, ma: 0).Fit(sales);
/// Interval memory = fit.Coefficients["d"].ConfidenceInterval();
/// </code>
/// </example>
[JsonConverter(typeof(BackshiftJsonConverter<ArfimaModel>))]
public sealed record ArfimaModel : ParametricModel
{
    /// <summary>
    /// A model whose orders are chosen by <see cref="Criterion"/>, with p + q up to <see cref="MaxOrder"/>.
    /// </summary>
    public ArfimaModel() { }

    /// <summary>
    /// A model with <paramref name="ar"/> AR and <paramref name="ma"/> MA coefficients, at most 20 of each.
    /// </summary>
    public ArfimaModel(int ar, int ma) => (Ar, Ma) = (ar, ma);

    /// <summary>The number of AR coefficients. Null is none where <see cref="Ma"/> is given.</summary>
    public int? Ar { get; init; }

    /// <summary>The number of MA coefficients. Null is none where <see cref="Ar"/> is given.</summary>
    public int? Ma { get; init; }

    /// <summary>The numbers of AR and MA coefficients; null where they are searched for.</summary>
    public (int Ar, int Ma)? Order => Ar is null && Ma is null ? null : (Ar ?? 0, Ma ?? 0);

    /// <summary>
    /// The whole differences, from 0 to 2, that are taken first. The coefficient d is then that of the differences, and
    /// forecasts are in levels.
    /// </summary>
    public int Differences { get; init; }

    /// <summary>
    /// The estimator. By default it is the exact likelihood up to 10,000 periods or where values are missing, and
    /// Whittle's otherwise.
    /// </summary>
    public ArfimaMethod? Method { get; init; }

    /// <summary>
    /// How a search compares orders. The default is BIC, because a needless AR term makes d far less precise.
    /// </summary>
    public InformationCriterion? Criterion { get; init; }

    /// <summary>The largest p + q of a search, at most 6; by default 2.</summary>
    public int? MaxOrder { get; init; }

    /// <summary>
    /// The number of frequencies of the log-periodogram and local Whittle estimates that are shown beside the fit; by
    /// default each has its own.
    /// </summary>
    public int? Frequencies { get; init; }

    internal override string Family => "arfima";

    /// <inheritdoc/>
    public override ArfimaFit Fit(Table data, CancellationToken cancellation = default) =>
        Observed(data, FitTo, cancellation);

    /// <summary>Fits the model to values, oldest first, whose periods are numbered from 1; NaN is missing.</summary>
    /// <inheritdoc cref="Model.Fit" path="/exception"/>
    public ArfimaFit Fit(ReadOnlySpan<double> values, CancellationToken cancellation = default) =>
        Fit(new Series(values), cancellation);

    private ArfimaFit FitTo(Table data, CancellationToken cancellation)
    {
        Design design = Design.Build(Formula, data, Family, DesignFeatures.Regressors);
        return new ArfimaEstimator(this, design, cancellation).Fit();
    }
}
