using Backshift.Inference;
using Backshift.Numerics;

namespace Backshift.Arima;

/// <summary>The likelihood, term by term, at any ARMA coefficients, regression coefficients, denominators of rational terms and innovation variance, in that order.</summary>
internal sealed class ArimaLikelihood(ArimaSpecification specification, double[] response, double[][] regressors) : ILikelihood
{
    /// <summary>Whether the likelihood is that given the first p values and zero earlier shocks, not the exact one.</summary>
    public bool IsConditional { get; init; }

    /// <summary>Where there are rational terms, the regressors as the parameters' denominators make them.</summary>
    public Func<double[], double[][]>? Divided { get; init; }

    /// <summary>The one-step errors, their variances under unit shocks, and the last state; null where the exact likelihood's AR part is not stationary.</summary>
    public (double[] Innovations, double[] Variances, ArimaState State)? Filter(double[] parameters)
    {
        // Differencing removes the level, but only after a large one has rounded the regression part; that noise would spoil every derivative.
        double level = specification.Differences.Length > 0 && regressors.Length > 0 ? response[0] : 0;
        return Filter(parameters, Errors(parameters, level)) is var (errors, variances, state) ? (errors, variances, level == 0 ? state : state.Raised(level)) : null;
    }

    /// <summary>The same for any regression errors.</summary>
    public (double[] Innovations, double[] Variances, ArimaState State)? Filter(double[] parameters, double[] errors)
    {
        var dynamics = new ArimaDynamics(specification.Structure, parameters[..specification.Structure.Count], specification.Differences);
        return IsConditional ? ConditionalResiduals.Filter(dynamics, errors) : dynamics.Filter(errors);
    }

    /// <summary>The response less its regression part, in levels, from which a constant <paramref name="level"/> may be taken first.</summary>
    public double[] Errors(double[] parameters, double level = 0)
    {
        double[][] columns = Divided?.Invoke(parameters) ?? regressors;
        double[] errors = regressors.Length == 0 ? response : Array.ConvertAll(response, value => value - level);
        for (int j = 0; j < regressors.Length; j++)
        {
            Vectors.AddScaled(errors, columns[j], -parameters[specification.Structure.Count + j]);
        }

        return errors;
    }

    public RegressorBlock[] Regressors(double[] parameters)
    {
        double[][] columns = Divided?.Invoke(parameters) ?? regressors;
        return [new RegressorBlock(specification.Structure.Count, Array.ConvertAll(columns, Whiten))];

        double[] Whiten(double[] column)
        {
            double[] withHoles = [.. column.Select((value, t) => double.IsNaN(response[t]) ? double.NaN : value)];
            (double[] innovations, double[] variances, _) = Filter(parameters, withHoles)!.Value;
            return [.. innovations.Zip(variances, (v, f) => v / Math.Sqrt(f)).Where(value => !double.IsNaN(value))];
        }
    }

    /// <summary>Steps for central differences. The errors are linear in the regression coefficients and the variances in sigma2, so theirs can be large.</summary>
    public double[] Steps(double[] parameters) => [.. parameters.Select((value, i) =>
        i == parameters.Length - 1 ? value / 2
        : i - specification.Structure.Count is >= 0 and var j && j < regressors.Length ? Math.Max(Math.Abs(value), Math.Sqrt(parameters[^1]) / Vectors.Unit(regressors[j]))
        : 1e-6)];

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
        return (moments, Derivatives.Jacobian(point => Moments(point) ?? Vectors.Filled(moments.Length, double.NaN), parameters, Steps(parameters)), moments.Length / 2);
    }
}
