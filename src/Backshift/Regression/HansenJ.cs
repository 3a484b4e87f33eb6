using Backshift.Inference;

namespace Backshift.Regression;

/// <summary>
/// Hansen's test of the overidentifying restrictions: the minimum of the GMM criterion. After two-stage least squares its weight follows
/// the fit's covariance, and under the classical one it is Sargan's n R^2.
/// </summary>
public sealed record HansenJ : RegressionTest
{
    internal override Finding Finding => Finding.InvalidInstruments;

    private protected override string Name => "hansen-j";

    private protected override TestResult Run(RegressionFit fit, RegressionEstimate estimate, CancellationToken cancellation) =>
        estimate.Overidentification?.Invoke(fit.Covariance, cancellation) ?? throw new InputException($"The {Name} test needs instruments: write the formula as response ~ terms | instruments.");
}
