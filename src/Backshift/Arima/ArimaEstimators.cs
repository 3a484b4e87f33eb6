using Backshift.Formulas;

namespace Backshift.Arima;

/// <summary>Hands a model to its estimator, having refused what that estimator cannot serve.</summary>
internal static class ArimaEstimators
{
    /// <summary>Only the method, the fixed coefficients and the covariance are read from <paramref name="model"/>.</summary>
    public static ArimaFit Fit(Design design, ArimaSpecification specification, ArimaModel model, CancellationToken cancellation)
    {
        ArimaMethod method = model.Method;
        if (method == ArimaMethod.Ml && !Array.Exists(design.Regressors, column => column.DenominatorOrder > 0))
        {
            return ExactMaximumLikelihood.Fit(design, specification, model, cancellation);
        }

        string name = method.Spelling();
        var equation = new ArimaEquation(design, specification, model);
        if (Unsuited(equation, method) is { } reason)
        {
            throw new InputException($"The method {name} cannot {reason}.");
        }

        if (method is not (ArimaMethod.Ml or ArimaMethod.Uls))
        {
            design.RequireNoHoles($"The method {name}", "Use ml or uls, which can.");
        }

        equation.RequireEstimable(name, spent: method is ArimaMethod.Css or ArimaMethod.OneStep ? specification.Structure.ArDegree : 0);
        var search = new LeastSquaresEstimators(equation, cancellation);
        return method switch
        {
            ArimaMethod.Ml => search.ExactLikelihood(),
            ArimaMethod.Css => search.Conditional(),
            ArimaMethod.Uls => search.Unconditional(),
            ArimaMethod.OneStep => search.OneStep(),
            _ => DirectEstimators.Fit(equation, method, cancellation),
        };
    }

    /// <summary>What the method cannot do that the model asks of it, with the methods that can; null where it serves.</summary>
    private static string? Unsuited(ArimaEquation equation, ArimaMethod method)
    {
        ArmaStructure structure = equation.Structure;
        return method switch
        {
            ArimaMethod.Ml or ArimaMethod.Css or ArimaMethod.Uls => null,
            _ when equation.Rationals.Length > 0 => "fit a rational lag. Use css or ml",
            _ when Array.Exists(equation.Design.Regressors, column => column.IsLaggedResponse) => "take a lagged response, since the least squares that it starts from is then inconsistent. Use css or ml",
            ArimaMethod.OneStep or ArimaMethod.HannanRissanen => null,
            _ when structure.Orders.Skip(2).Any(order => order > 0) => "fit seasonal AR or MA terms. Use hannan-rissanen, css or ml",
            _ when equation.FixedValues[..structure.Count].Any(double.IsFinite) => "hold an AR or MA coefficient fixed. Use hannan-rissanen, css or ml",
            not ArimaMethod.Moments when structure.MaDegree > 0 => "fit MA terms. Use moments, hannan-rissanen, css or ml",
            _ => null,
        };
    }
}
