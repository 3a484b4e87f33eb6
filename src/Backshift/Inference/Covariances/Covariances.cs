using Backshift.Numerics;

namespace Backshift.Inference;

/// <summary>
/// Computes every kind of covariance, for every family, from what an <see cref="Estimation"/> supplies.
/// </summary>
internal static class Covariances
{
    public static CovarianceResult Compute(
        Estimation estimation,
        Covariance covariance,
        CancellationToken cancellation = default
    )
    {
        RequireSuitable(estimation, covariance);
        return covariance.Kind switch
        {
            CovarianceKind.Classical => new(Classical(estimation), "classical"),
            CovarianceKind.Hessian => new(estimation.Bread, "Hessian"),
            CovarianceKind.Opg => new(InverseOuterProduct(estimation, cancellation), "outer product of the scores"),
            CovarianceKind.Sandwich => new(
                Sandwich(estimation.Bread, estimation, cancellation),
                "sandwich (Hessian and outer product)"
            ),
            CovarianceKind.Information => new(InverseInformation(estimation), "expected information"),
            CovarianceKind.BollerslevWooldridge => new(
                Sandwich(InverseInformation(estimation), estimation, cancellation),
                "Bollerslev-Wooldridge (information and outer product)"
            ),
            _ => RobustCovariances.Compute(estimation, covariance, cancellation),
        };
    }

    private static void RequireSuitable(Estimation estimation, Covariance covariance)
    {
        CovarianceKind kind = covariance.Kind;
        if (!estimation.Offered.Contains(kind))
        {
            string offered = Wording.List(estimation.Offered.Select(Wording.Kebab));
            throw new InputException($"This fit has no {Wording.Kebab(kind)} standard errors; it has {offered}.");
        }

        if (covariance.ClusterColumn is not null && kind != CovarianceKind.Cluster)
        {
            throw new InputException(
                $"A column of clusters applies only to cluster standard errors, not to {Wording.Kebab(kind)}."
            );
        }

        bool hasSettings = covariance != new Covariance(kind) { ClusterColumn = covariance.ClusterColumn };
        if (hasSettings && !covariance.HasKernel)
        {
            throw new InputException(
                "Lags, a kernel and prewhitening apply only to hac and driscoll-kraay standard errors, "
                    + $"not to {Wording.Kebab(kind)}."
            );
        }
    }

    /// <summary>s^2 (X'X)^-1.</summary>
    private static double[,]? Classical(Estimation estimation) =>
        estimation.Bread is { } bread ? Matrices.Scale(bread, estimation.Dispersion) : null;

    /// <summary>(S'S)^-1, for the matrix S of the scores (Berndt, Hall, Hall and Hausman 1974).</summary>
    private static double[,]? InverseOuterProduct(Estimation estimation, CancellationToken cancellation) =>
        Matrices.Inverse(OuterProduct(estimation, cancellation), estimation.Held);

    private static double[,]? InverseInformation(Estimation estimation) =>
        Matrices.Inverse(estimation.Likelihood!.ExpectedInformation(estimation.Values), estimation.Held);

    /// <summary>B S'S B, for the bread B (White 1982).</summary>
    private static double[,]? Sandwich(double[,]? bread, Estimation estimation, CancellationToken cancellation) =>
        bread is null ? null : Matrices.Sandwich(bread, OuterProduct(estimation, cancellation));

    private static double[,] OuterProduct(Estimation estimation, CancellationToken cancellation) =>
        Matrices.CrossProducts(estimation.Scores!(), cancellation);
}
