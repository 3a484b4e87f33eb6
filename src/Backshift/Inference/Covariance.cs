using System.ComponentModel;

namespace Backshift.Inference;

/// <summary>A choice of covariance estimator. A <see cref="CovarianceKind"/> converts to one implicitly.</summary>
/// <param name="Kind">The estimator.</param>
[TypeConverter(typeof(TextSettingConverter))]
[JsonConverter(typeof(BackshiftJsonConverter<Covariance>))]
public sealed record Covariance(CovarianceKind Kind)
{
    /// <summary>
    /// The number of lags of a HAC or Driscoll-Kraay covariance; the bandwidth is one more. Null takes
    /// floor(4 (n / 100)^(2/9)).
    /// </summary>
    public int? Lags { get; init; }

    /// <summary>Whether the bandwidth comes from Andrews' AR(1) plug-in rule, in place of <see cref="Lags"/>.</summary>
    public bool AndrewsBandwidth { get; init; }

    /// <summary>The weights of the lags.</summary>
    public HacKernel Kernel { get; init; }

    /// <summary>Whether the scores are prewhitened by a first-order vector autoregression.</summary>
    public bool Prewhiten { get; init; }

    /// <summary>
    /// The column, of text or numbers, whose values name the clusters of a clustered covariance. Null takes a panel's
    /// units. A name that the formula defines may take the column's place.
    /// </summary>
    public string? ClusterColumn { get; init; }

    /// <summary>Whether the estimator weighs lags by a kernel, so that the other settings apply.</summary>
    internal bool HasKernel => Kind is CovarianceKind.Hac or CovarianceKind.DriscollKraay;

    /// <summary>The estimator with its default settings.</summary>
    public static implicit operator Covariance(CovarianceKind kind) => new(kind);

    /// <summary>The HAC covariance with Bartlett's weights, no prewhitening and no small-sample factor.</summary>
    public static Covariance NeweyWest(int? lags = null) => new(CovarianceKind.Hac) { Lags = lags };

    /// <summary>
    /// The covariance that allows any correlation among the rows that share a value of <paramref name="column"/>.
    /// </summary>
    public static Covariance ClusteredBy(string column) =>
        new(CovarianceKind.Cluster) { ClusterColumn = Guard.NotNull(column) };
}
