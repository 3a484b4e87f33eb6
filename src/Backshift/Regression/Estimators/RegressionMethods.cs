using Backshift.Inference;

namespace Backshift.Regression;

/// <summary>Translates the public choice of an estimator.</summary>
internal static class RegressionMethods
{
    /// <summary>The estimator as a fit records it.</summary>
    public static EstimationMethod ToEstimationMethod(this RegressionMethod method) =>
        method switch
        {
            RegressionMethod.Ols => EstimationMethod.Ols,
            RegressionMethod.PraisWinsten => EstimationMethod.PraisWinsten,
            RegressionMethod.CochraneOrcutt => EstimationMethod.CochraneOrcutt,
            RegressionMethod.Fgls => EstimationMethod.Fgls,
            RegressionMethod.Ml => EstimationMethod.Ml,
            RegressionMethod.Nls => EstimationMethod.Nls,
            RegressionMethod.Hatanaka => EstimationMethod.Hatanaka,
            RegressionMethod.Gmm => EstimationMethod.Gmm,
            _ => throw new ArgumentOutOfRangeException(nameof(method)),
        };
}
