using Backshift.Inference;
using Backshift.Regression;

namespace Backshift.Panel;

/// <summary>Hands a panel's last regression to the inference layer.</summary>
/// <param name="model">The model.</param>
/// <param name="rows">The rows of the regression.</param>
/// <param name="regression">Least squares on them, or the second of two stages.</param>
internal sealed class PanelInference(PanelModel model, PanelRows rows, LinearFit regression)
{
    public const string RhoName = "ar1";

    /// <summary>
    /// White's estimator is inconsistent under fixed effects unless T grows (Stock and Watson 2008), and leverages mean
    /// what they should only in a pooled regression that has absorbed nothing.
    /// </summary>
    private CovarianceKind[] Offered
    {
        get
        {
            CovarianceKind[] ofOneSeries = model switch
            {
                { Effects: PanelEffects.Fixed } => [CovarianceKind.Classical, CovarianceKind.Hac],
                { Effects: PanelEffects.Pooled, TimeEffects: false } => LinearFit.CovarianceKinds,
                _ => [CovarianceKind.Classical, CovarianceKind.HC0, CovarianceKind.HC1, CovarianceKind.Hac],
            };
            return [.. ofOneSeries, CovarianceKind.Cluster, CovarianceKind.DriscollKraay];
        }
    }

    public Estimation WithRho(PanelRho rho)
    {
        int place = regression.Names.Length;
        var parameter = new SeparateParameter(RhoName, rho.Value, rho.Variance);
        return regression.ToEstimation(Offered, parameter) with
        {
            Caveats = [.. new string?[place], rho.Caveat],
            OwnDegreesOfFreedom = new() { [place] = rho.DegreesOfFreedom ?? regression.DegreesOfFreedom },
        };
    }

    /// <summary>
    /// Least squares maximises a likelihood unless the effects are random, there are instruments or the fit is exact.
    /// </summary>
    public Estimation WithWhiteNoise(bool isExact)
    {
        if (model.Effects == PanelEffects.Random || rows.HasInstruments || isExact)
        {
            return regression.ToEstimation(Offered);
        }

        if (model is { Effects: PanelEffects.Pooled, TimeEffects: false })
        {
            return regression.ToLikelihoodEstimation(Offered);
        }

        var likelihood = new WithinLikelihood(regression.Likelihood, rows, model.Effects == PanelEffects.Fixed);
        return regression.ToEstimation(Offered, regression.ErrorVariance(likelihood.Dimensions)) with
        {
            Names = regression.Names,
            Likelihood = likelihood,
        };
    }
}
