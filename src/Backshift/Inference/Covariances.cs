using Backshift.Numerics;

namespace Backshift.Inference;

/// <summary>A covariance matrix over all of an estimation's parameters (null where none exists), and the choices behind it in words.</summary>
internal sealed record CovarianceResult(double[,]? Matrix, string Choices)
{
    /// <summary>The degrees of freedom of a covariance that has its own: one less than the sums that it is made of.</summary>
    public double? DegreesOfFreedom { get; init; }

    /// <summary>Why this covariance cannot be trusted for a coefficient, by the coefficient's position.</summary>
    public Dictionary<int, string> Caveats { get; init; } = [];

    public Warning[] Warnings { get; init; } = [];
}

/// <summary>Computes every kind of covariance, for every family, from what an <see cref="Estimation"/> supplies.</summary>
internal static class Covariances
{
    public static CovarianceResult Compute(Estimation estimation, Covariance covariance, CancellationToken cancellation = default)
    {
        if (!estimation.Offered.Contains(covariance.Kind))
        {
            throw new InputException($"This fit has no {Wording.Kebab(covariance.Kind)} standard errors; it has {Wording.List(estimation.Offered.Select(Wording.Kebab))}.");
        }

        if (covariance.Kind is not (CovarianceKind.Hac or CovarianceKind.DriscollKraay) && covariance != new Covariance(covariance.Kind))
        {
            throw new InputException($"Lags, a kernel and prewhitening apply only to hac and driscoll-kraay standard errors, not to {Wording.Kebab(covariance.Kind)}.");
        }

        double[,]? Invert(double[,] information) => Matrices.Inverse(information, estimation.Held);
        double[,] OuterProduct() => Matrices.CrossProducts(estimation.Scores!(), cancellation);
        double[,]? Around(double[,]? bread) => bread is null ? null : Matrices.Sandwich(bread, OuterProduct());
        double[,] Expected() => estimation.Likelihood!.ExpectedInformation(estimation.Values);
        return covariance.Kind switch
        {
            CovarianceKind.Classical => new(estimation.Bread is { } bread ? Matrices.Scale(bread, estimation.Dispersion) : null, "classical"),
            CovarianceKind.Hessian => new(estimation.Bread, "Hessian"),
            CovarianceKind.Opg => new(Invert(OuterProduct()), "outer product of the scores"),
            CovarianceKind.Sandwich => new(Around(estimation.Bread), "sandwich (Hessian and outer product)"),
            CovarianceKind.Information => new(Invert(Expected()), "expected information"),
            CovarianceKind.BollerslevWooldridge => new(Around(Invert(Expected())), "Bollerslev-Wooldridge (information and outer product)"),
            _ => RobustCovariances.Compute(estimation, covariance, cancellation),
        };
    }
}
