namespace Backshift.Inference;

/// <summary>An estimated covariance.</summary>
/// <param name="Matrix">The covariance of all of an estimation's parameters; null where none exists.</param>
/// <param name="Choices">The choices behind it, in words.</param>
internal sealed record CovarianceResult(double[,]? Matrix, string Choices)
{
    /// <summary>
    /// The degrees of freedom of a covariance that has its own: one less than the sums that it is made of.
    /// </summary>
    public double? DegreesOfFreedom { get; init; }

    /// <summary>Why this covariance cannot be trusted for a coefficient, by the coefficient's position.</summary>
    public Dictionary<int, string> Caveats { get; init; } = [];

    public Warning[] Warnings { get; init; } = [];
}
