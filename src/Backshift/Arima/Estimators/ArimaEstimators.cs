using Backshift.Formulas;

namespace Backshift.Arima;

/// <summary>Hands a model to its estimator, having refused what that estimator cannot serve.</summary>
internal static class ArimaEstimators
{
    /// <summary>
    /// Only the method, the fixed coefficients and the covariance are read from <paramref name="model"/>.
    /// </summary>
    public static ArimaFit Fit(
        Design design,
        ArimaSpecification specification,
        ArimaModel model,
        CancellationToken cancellation
    )
    {
        var equation = new ArimaEquation(design, specification, model, cancellation);
        if (model.Method == ArimaMethod.Ml && equation.Rationals.Length == 0)
        {
            return ExactMaximumLikelihood.Fit(equation, cancellation);
        }

        ArimaRequirements.RequireEstimable(equation, model.Method);
        return model.Method switch
        {
            ArimaMethod.Ml => TransferFunctionLikelihood.Fit(equation, cancellation),
            ArimaMethod.Css => new LeastSquaresEstimators(equation, cancellation).Conditional(),
            ArimaMethod.Uls => new LeastSquaresEstimators(equation, cancellation).Unconditional(),
            ArimaMethod.OneStep => new LeastSquaresEstimators(equation, cancellation).OneStep(),
            _ => DirectEstimators.Fit(equation, model.Method, cancellation),
        };
    }
}
