using Backshift.Inference;
using Backshift.Numerics;

namespace Backshift.Arima;

/// <summary>
/// The likelihood term by term, which the inference layer needs, at any point of an <see cref="ArimaEquation"/>: ARMA
/// coefficients, regression coefficients, denominators of rational terms and innovation variance, in that order.
/// </summary>
/// <param name="specification">The model.</param>
/// <param name="response">The levels, with NaN for missing values.</param>
/// <param name="regressors">The levels of the constant, the drift and the regressors.</param>
internal sealed class ArimaLikelihood(ArimaSpecification specification, double[] response, double[][] regressors)
    : PredictionErrorLikelihood
{
    /// <summary>
    /// The step of a difference in an ARMA coefficient or a denominator's, neither of which has units.
    /// </summary>
    private const double PolynomialStep = 1e-6;

    /// <summary>
    /// Whether the likelihood is that given the first p values and zero earlier shocks, not the exact one.
    /// </summary>
    public bool IsConditional { get; init; }

    /// <summary>Where there are rational terms, the regressors as the parameters' denominators make them.</summary>
    public Func<double[], double[][]>? ColumnsAt { get; init; }

    protected override string WhyUndefined => "the AR part is not stationary";

    private int FirstLinear => specification.Structure.Count;

    /// <summary>Filters the sample; null where the likelihood is exact and its AR part is not stationary.</summary>
    public FilterResult? Filter(double[] parameters)
    {
        // Differencing removes the level, but only after a large one has rounded the regression part. That noise would
        // spoil every derivative, so the level is taken out first, and put back into the state afterwards.
        double level = specification.Differences.Length > 0 && regressors.Length > 0 ? response[0] : 0;
        FilterResult? filtered = Filter(parameters, Errors(parameters, level));
        if (filtered is null || level == 0)
        {
            return filtered;
        }

        return new FilterResult(filtered.Innovations, filtered.Variances, filtered.State.Raised(level));
    }

    /// <summary>The same for any regression errors.</summary>
    public FilterResult? Filter(double[] parameters, double[] errors)
    {
        var dynamics = new ArimaDynamics(specification.Structure, parameters[..FirstLinear], specification.Differences);
        return IsConditional ? ConditionalResiduals.Filter(dynamics, errors) : dynamics.Filter(errors, Cancellation);
    }

    /// <inheritdoc cref="ILikelihood.Until"/>
    public ArimaLikelihood Until(CancellationToken cancellation) => (ArimaLikelihood)CopyUntil(cancellation);

    /// <summary>
    /// The response less its regression part, in levels. A constant <paramref name="level"/> is taken off first.
    /// </summary>
    public double[] Errors(double[] parameters, double level = 0)
    {
        if (regressors.Length == 0)
        {
            return response;
        }

        double[] errors = Array.ConvertAll(response, value => value - level);
        LinearCombination.Subtract(errors, Columns(parameters), parameters.AsSpan(FirstLinear));
        return errors;
    }

    /// <summary>X b in levels, with the columns of any rational terms divided by their denominators.</summary>
    public double[] RegressionPart(double[] parameters)
    {
        var part = new double[response.Length];
        LinearCombination.Add(part, Columns(parameters), parameters.AsSpan(FirstLinear));
        return part;
    }

    public override RegressorBlock[] Regressors(double[] parameters)
    {
        double[][] whitened = Array.ConvertAll(Columns(parameters), column => Whiten(parameters, column));
        return [new RegressorBlock(FirstLinear, whitened)];
    }

    /// <summary>
    /// Steps for central differences. The errors are linear in the regression coefficients, and the variances in
    /// sigma2, so theirs can be large.
    /// </summary>
    public override double[] Steps(double[] parameters)
    {
        double variance = parameters[^1];
        double[] steps = Vectors.Filled(parameters.Length, PolynomialStep);
        for (int j = 0; j < regressors.Length; j++)
        {
            double worthOneShock = Math.Sqrt(variance) / Vectors.Unit(regressors[j]);
            steps[FirstLinear + j] = Math.Max(Math.Abs(parameters[FirstLinear + j]), worthOneShock);
        }

        steps[^1] = variance / 2;
        return steps;
    }

    protected override PredictionErrors? Decompose(double[] parameters)
    {
        double variance = parameters[^1];
        if (!(variance > 0) || Filter(parameters) is not { } filtered)
        {
            return null;
        }

        double[] variances = Vectors.Scaled(WithoutMissing(filtered.Variances), variance);
        return new PredictionErrors(WithoutMissing(filtered.Innovations), variances);
    }

    private static double[] WithoutMissing(IEnumerable<double> values) =>
        [.. values.Where(value => !double.IsNaN(value))];

    private double[][] Columns(double[] parameters) => ColumnsAt?.Invoke(parameters) ?? regressors;

    /// <summary>A column's standardised innovations, in the periods that enter the likelihood.</summary>
    private double[] Whiten(double[] parameters, double[] column)
    {
        double[] whereObserved = [.. column.Select((value, t) => double.IsNaN(response[t]) ? double.NaN : value)];
        (double[] innovations, double[] variances, _) = Filter(parameters, whereObserved)!;
        return WithoutMissing(innovations.Zip(variances, (innovation, variance) => innovation / Math.Sqrt(variance)));
    }
}
