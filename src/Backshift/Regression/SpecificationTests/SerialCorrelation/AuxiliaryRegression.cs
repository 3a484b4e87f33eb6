namespace Backshift.Regression;

/// <summary>The sums of squares in the regression of residuals on the regressors and their own lags.</summary>
/// <param name="Observations">The number of rows.</param>
/// <param name="Restrictions">What the lags add to the rank.</param>
/// <param name="DegreesOfFreedom">The rows less the rank.</param>
/// <param name="Total">The residuals' own sum of squares.</param>
/// <param name="ExplainedByLags">What the lags explain beyond the regressors.</param>
/// <param name="Unexplained">What the regressors and the lags leave.</param>
internal sealed record AuxiliaryRegression(
    int Observations,
    int Restrictions,
    int DegreesOfFreedom,
    double Total,
    double ExplainedByLags,
    double Unexplained
)
{
    /// <summary>The uncentred R^2.</summary>
    public double RSquared => 1 - (Unexplained / Total);

    /// <summary>The share that the lags explain of what the regressors leave.</summary>
    public double PartialRSquared => ExplainedByLags / (ExplainedByLags + Unexplained);

    /// <summary>The F statistic of the lags.</summary>
    public double F => ExplainedByLags / Restrictions / (Unexplained / DegreesOfFreedom);
}
