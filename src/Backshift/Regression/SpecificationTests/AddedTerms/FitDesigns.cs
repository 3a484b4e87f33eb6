using Backshift.Arima;
using Backshift.Formulas;
using Backshift.Inference;

namespace Backshift.Regression;

/// <summary>A fit of a later family that lends its data to the tests of a regression.</summary>
internal interface IHasDesign
{
    /// <summary>The formula on the estimation sample.</summary>
    Design Design { get; }
}

/// <summary>What the tests that serve several families share.</summary>
internal static class FitDesigns
{
    /// <summary>The formula on the estimation sample; null for a family that lends none.</summary>
    public static Design? DesignOrNull(this Fit fit) =>
        fit switch
        {
            RegressionFit regression => regression.Data.Design,
            ArimaFit arima => arima.Design,
            _ => (fit as IHasDesign)?.Design,
        };

    /// <summary>Whether the residuals are only rounding.</summary>
    public static bool IsExact(this Fit fit) =>
        fit is ArimaFit { InnovationVariance: 0 }
        || fit.Summary.Warnings.Any(warning => warning.Code == WarningCode.ExactFit);

    /// <summary>The result with the sentence that goes with its verdict; an undefined one has none.</summary>
    public static TestResult Meaning(this TestResult result, Message ifRejected, Message otherwise) =>
        result.PValue is null ? result : result.Meaning(result.Rejects ? ifRejected : otherwise);
}
