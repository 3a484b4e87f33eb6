using Backshift.Formulas;

namespace Backshift.Arima;

/// <summary>
/// The data that a fit was estimated on, and its filtering. A fit that was loaded from a file has none.
/// </summary>
/// <param name="design">The data.</param>
/// <param name="specification">The model.</param>
/// <param name="likelihood">What filters the data.</param>
/// <param name="estimates">The fit's parameters, as a point of an <see cref="ArimaEquation"/>.</param>
internal sealed class ArimaSample(
    Design design,
    ArimaSpecification specification,
    ArimaLikelihood likelihood,
    double[] estimates
)
{
    /// <summary>The result of <see cref="Filter"/>, once it has been needed. Threads that race get the same.</summary>
    private FilterResult? filtered;

    public Design Design => design;

    public ArimaLikelihood Likelihood => likelihood;

    /// <summary>The fitted constant, drift and regressors together, in levels.</summary>
    public double[] RegressionPart() => likelihood.RegressionPart(estimates);

    /// <summary>The response less its fitted regression part, in levels.</summary>
    public double[] RegressionErrors() => likelihood.Errors(estimates);

    /// <summary>The sample as the estimates filter it.</summary>
    public FilterResult Filter(CancellationToken cancellation)
    {
        filtered ??= likelihood.Until(cancellation).Filter(estimates);
        if (filtered is null)
        {
            throw new EstimationException(
                "The fitted AR part is not stationary, so the model has no exact residuals or forecasts. "
                    + "Difference the series."
            );
        }

        return filtered;
    }

    /// <summary>The predictor at the end of the sample, with shocks of the given variance.</summary>
    public ArimaPredictor Predictor(double variance, CancellationToken cancellation) =>
        PredictorFrom(estimates, Filter(cancellation).State, variance);

    /// <summary>The same at other parameters; null where their AR part is not stationary.</summary>
    public ArimaPredictor? PredictorAt(double[] parameters, double variance, CancellationToken cancellation)
    {
        FilterResult? result = likelihood.Until(cancellation).Filter(parameters);
        return result is null ? null : PredictorFrom(parameters, result.State, variance);
    }

    private ArimaPredictor PredictorFrom(double[] parameters, ArimaState state, double variance)
    {
        int firstLinear = specification.Structure.Count;
        int linearCount = specification.DeterministicCount + design.Regressors.Length;
        double[] linear = parameters[firstLinear..(firstLinear + linearCount)];
        var predictor = new ArimaPredictor(specification, linear, variance, state);

        RationalLag[] lags = RationalLag.Of(specification, design.Regressors);
        if (lags.Length == 0)
        {
            return predictor;
        }

        RationalFilter[] before = RationalLag.Starts(lags, parameters);
        RationalFilter[] after = RationalFilter.Apply(before, design.Time, design.Regressors).After;
        return predictor with { Rational = after };
    }
}
