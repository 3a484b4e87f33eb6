namespace Backshift.Inference;

/// <summary>The estimator that made a fit, whatever its family. <see cref="Fit.Method"/> is its spelling.</summary>
internal enum EstimationMethod
{
    /// <summary>Maximum likelihood.</summary>
    Ml,

    /// <summary>Ordinary least squares.</summary>
    Ols,

    /// <summary>Weighted least squares.</summary>
    Wls,

    /// <summary>Generalised least squares, with a known covariance of the errors.</summary>
    Gls,

    /// <summary>Generalised least squares, with an estimated covariance of the errors.</summary>
    Fgls,

    PraisWinsten,

    CochraneOrcutt,

    /// <summary>Nonlinear least squares.</summary>
    Nls,

    Hatanaka,

    TwoStageLeastSquares,

    /// <summary>The generalised method of moments.</summary>
    Gmm,

    /// <summary>The conditional sum of squares.</summary>
    Css,

    /// <summary>Unconditional least squares.</summary>
    Uls,

    /// <summary>One step of a search, from consistent estimates.</summary>
    OneStep,

    /// <summary>Least squares for the mean, and then for the variance.</summary>
    TwoStep,

    HannanRissanen,

    YuleWalker,

    Burg,

    /// <summary>The method of moments.</summary>
    Moments,

    /// <summary>Whittle's approximation to the likelihood, in the frequency domain.</summary>
    Whittle,
}

/// <summary>Estimators as results and saved files spell them.</summary>
internal static class EstimationMethods
{
    /// <summary>Such as ml, prais-winsten or 2sls.</summary>
    public static string Spelling(this EstimationMethod method) =>
        method == EstimationMethod.TwoStageLeastSquares ? "2sls" : Wording.Kebab(method);

    /// <summary>The estimator of that spelling, or null where there is none.</summary>
    public static EstimationMethod? Find(string spelling)
    {
        foreach (EstimationMethod method in Enum.GetValues<EstimationMethod>())
        {
            if (method.Spelling() == spelling)
            {
                return method;
            }
        }

        return null;
    }
}
