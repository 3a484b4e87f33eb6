using Backshift.Numerics;

namespace Backshift.Inference;

/// <summary>
/// A Gaussian likelihood by the prediction-error decomposition (Harvey 1989). A family supplies the one-step errors and
/// their variances at any parameters. Those are differentiated numerically, and the scores and the information follow
/// by the chain rule.
/// </summary>
internal abstract class PredictionErrorLikelihood : ILikelihood
{
    /// <summary>Why <see cref="Decompose"/> gives null, as the end of a sentence.</summary>
    protected virtual string WhyUndefined => "the parameters are outside their range";

    /// <summary>Stops the family's filter. Only a copy that <see cref="ILikelihood.Until"/> made has a token.</summary>
    protected CancellationToken Cancellation { get; private set; }

    ILikelihood ILikelihood.Until(CancellationToken cancellation) => CopyUntil(cancellation);

    public double Value(double[] parameters) => Decompose(parameters)?.LogLikelihood() ?? double.NaN;

    public virtual double[][] Scores(double[] parameters)
    {
        PredictionErrors center = RequireDefined(parameters);
        return Array.ConvertAll(Differentiate(parameters, center.Length), center.Scores);
    }

    public virtual double[,] ExpectedInformation(double[] parameters)
    {
        PredictionErrors center = RequireDefined(parameters);
        return center.Information(Differentiate(parameters, center.Length));
    }

    public abstract RegressorBlock[] Regressors(double[] parameters);

    /// <summary>
    /// The two sides of the Gauss-Newton regression: v / sqrt(F), and dv / sqrt(F) for each parameter. Rows that are
    /// only placeholders are left out.
    /// </summary>
    public (double[] Errors, double[][] Jacobian) Linearize(double[] parameters)
    {
        PredictionErrors center = RequireDefined(parameters);
        int[] rows = [.. Enumerable.Range(0, center.Length).Where(t => center.Counts?[t] != 0)];
        double[] Standardize(PredictionErrors errors) =>
            Array.ConvertAll(rows, t => errors.Errors[t] / Math.Sqrt(center.Variances[t]));

        return (Standardize(center), Array.ConvertAll(Differentiate(parameters, center.Length), Standardize));
    }

    /// <summary>The step of a central difference in each parameter. A zero step gives zero derivatives.</summary>
    public abstract double[] Steps(double[] parameters);

    /// <summary>
    /// The errors and variances that enter the likelihood, as many at any parameters; null outside the parameter space.
    /// </summary>
    protected abstract PredictionErrors? Decompose(double[] parameters);

    /// <summary>A copy, of the same type, whose evaluations a token stops.</summary>
    protected PredictionErrorLikelihood CopyUntil(CancellationToken cancellation)
    {
        var copy = (PredictionErrorLikelihood)MemberwiseClone();
        copy.Cancellation = cancellation;
        return copy;
    }

    private PredictionErrors RequireDefined(double[] parameters) =>
        Decompose(parameters)
        ?? throw new EstimationException($"The likelihood has no scores here, because {WhyUndefined}.");

    /// <summary>The derivatives of the errors and variances with respect to each parameter.</summary>
    private PredictionErrors[] Differentiate(double[] parameters, int length)
    {
        double[][] jacobian = Derivatives.Jacobian(ErrorsThenVariances, parameters, Steps(parameters));
        return Array.ConvertAll(jacobian, column => new PredictionErrors(column[..length], column[length..]));

        double[] ErrorsThenVariances(double[] point)
        {
            PredictionErrors? moved = Decompose(point);
            return moved is null ? Vectors.Filled(2 * length, double.NaN) : [.. moved.Errors, .. moved.Variances];
        }
    }
}
