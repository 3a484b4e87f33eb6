using Backshift.Inference;
using Backshift.Numerics;

namespace Backshift.Arima;

/// <summary>The exact likelihood, term by term, at any ARMA coefficients, regression coefficients and innovation variance, in that order.</summary>
internal sealed class ArimaLikelihood(ArimaSpecification specification, double[] response, double[][] regressors) : ILikelihood
{
    /// <summary>The one-step errors, their variances under unit shocks, and the last state; null where the AR part is not stationary.</summary>
    public (double[] Innovations, double[] Variances, ArimaState State)? Filter(double[] parameters)
    {
        int k = specification.Structure.Count;
        double[] errors = regressors.Length == 0 ? response : [.. response];
        for (int j = 0; j < regressors.Length; j++)
        {
            Vectors.AddScaled(errors, regressors[j], -parameters[k + j]);
        }

        return new ArimaDynamics(specification.Structure, parameters[..k], specification.Differences).Filter(errors);
    }

    public double Value(double[] parameters) => Moments(parameters) is { } moments ? Terms(moments).Sum() : double.NaN;

    public double[][] Scores(double[] parameters)
    {
        (double[] moments, double[][] slopes, int n) = Differentiate(parameters);
        return Array.ConvertAll(slopes, slope => Enumerable.Range(0, n).Select(t =>
        {
            double weighted = moments[t] / moments[n + t];
            return (0.5 * ((weighted * moments[t]) - 1) * slope[n + t] / moments[n + t]) - (weighted * slope[t]);
        }).ToArray());
    }

    /// <summary>The sum of dv dv' / F + dF dF' / (2 F^2), for errors v with variances F: each term's information given the past (Harvey 1989).</summary>
    public double[,] ExpectedInformation(double[] parameters)
    {
        (double[] moments, double[][] slopes, int n) = Differentiate(parameters);
        return Matrices.CrossProducts(Array.ConvertAll(slopes, slope => slope.Select((value, i) => value / (i < n ? Math.Sqrt(moments[n + i]) : Math.Sqrt(2) * moments[i])).ToArray()));
    }

    private static IEnumerable<double> Terms(double[] moments) => Enumerable.Range(0, moments.Length / 2).Select(t =>
        -0.5 * (Math.Log(2 * Math.PI * moments[(moments.Length / 2) + t]) + (moments[t] * moments[t] / moments[(moments.Length / 2) + t])));

    /// <summary>The errors that enter the likelihood, followed by their variances.</summary>
    private double[]? Moments(double[] parameters) => parameters[^1] > 0 && Filter(parameters) is var (errors, variances, _)
        ? [.. errors.Where(value => !double.IsNaN(value)), .. variances.Where(value => !double.IsNaN(value)).Select(value => value * parameters[^1])]
        : null;

    private (double[] Moments, double[][] Slopes, int Count) Differentiate(double[] parameters)
    {
        double[] moments = Moments(parameters) ?? throw new EstimationException("The likelihood has no scores here, because the AR part is not stationary.");
        int k = specification.Structure.Count;

        // The errors are linear in the regression coefficients and the variances in sigma2, so their steps can be large.
        double[] steps = [.. parameters.Select((value, i) => i < k ? 1e-6 : i == parameters.Length - 1 ? value / 2 : Math.Max(Math.Abs(value), Math.Sqrt(parameters[^1]) / Vectors.Unit(regressors[i - k])))];
        return (moments, Derivatives.Jacobian(point => Moments(point) ?? Vectors.Filled(moments.Length, double.NaN), parameters, steps), moments.Length / 2);
    }
}
