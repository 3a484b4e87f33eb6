using Backshift.Inference;

namespace Backshift.Arima;

/// <summary>
/// The estimators of an ARIMA model. One that cannot serve a model refuses it, and names one that can.
/// </summary>
public enum ArimaMethod
{
    /// <summary>
    /// Maximises the exact Gaussian likelihood of the differenced data. It serves every model, and takes missing
    /// values.
    /// </summary>
    Ml,

    /// <summary>
    /// Conditional least squares: minimises e'e by Gauss-Newton, given the first p values and with earlier shocks zero.
    /// For a pure autoregression it is ordinary least squares.
    /// </summary>
    Css,

    /// <summary>
    /// Unconditional least squares: minimises y' Omega^-1 y, which is the exact likelihood without its determinant.
    /// </summary>
    Uls,

    /// <summary>
    /// One Gauss-Newton step from the Hannan-Rissanen estimates, which makes them efficient in large samples.
    /// </summary>
    OneStep,

    /// <summary>Regresses the series on its own lags and on the lagged residuals of a long autoregression.</summary>
    HannanRissanen,

    /// <summary>Solves the Yule-Walker equations of a pure autoregression.</summary>
    YuleWalker,

    /// <summary>Burg's estimator of a pure autoregression.</summary>
    Burg,

    /// <summary>Matches the first p + q sample autocorrelations.</summary>
    Moments,
}

/// <summary>The names of the estimators.</summary>
internal static class ArimaMethods
{
    /// <summary>The method as a fit spells it, such as hannan-rissanen.</summary>
    public static string Spelling(this ArimaMethod method) => method.ToEstimationMethod().Spelling();

    /// <summary>The estimator as a fit records it.</summary>
    public static EstimationMethod ToEstimationMethod(this ArimaMethod method) =>
        method switch
        {
            ArimaMethod.Ml => EstimationMethod.Ml,
            ArimaMethod.Css => EstimationMethod.Css,
            ArimaMethod.Uls => EstimationMethod.Uls,
            ArimaMethod.OneStep => EstimationMethod.OneStep,
            ArimaMethod.HannanRissanen => EstimationMethod.HannanRissanen,
            ArimaMethod.YuleWalker => EstimationMethod.YuleWalker,
            ArimaMethod.Burg => EstimationMethod.Burg,
            ArimaMethod.Moments => EstimationMethod.Moments,
            _ => throw new InputException($"There is no ARIMA method {Wording.Integer((int)method)}."),
        };
}
