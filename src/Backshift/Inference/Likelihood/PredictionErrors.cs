using Backshift.Numerics;

namespace Backshift.Inference;

/// <summary>
/// The prediction-error decomposition of a Gaussian sample: independent one-step errors v and their variances F.
/// </summary>
/// <param name="Errors">The errors v, none of them missing.</param>
/// <param name="Variances">Their variances F, in the squared units of the data.</param>
internal sealed record PredictionErrors(double[] Errors, double[] Variances)
{
    /// <summary>
    /// The number of observations w that each row stands for, or null for one each. A row that is only a placeholder
    /// has zero, and a row that pools several frequencies has more than one.
    /// </summary>
    public double[]? Counts { get; init; }

    public int Length => Errors.Length;

    /// <summary>The sum of -(w log(2 pi F) + v^2 / F) / 2.</summary>
    public double LogLikelihood()
    {
        double sum = 0;
        for (int t = 0; t < Length; t++)
        {
            double logVariance = Math.Log(2 * Math.PI * Variances[t]);
            double squaredError = Errors[t] * Errors[t] / Variances[t];
            sum += -0.5 * ((Count(t) * logVariance) + squaredError);
        }

        return sum;
    }

    /// <summary>Each row's score for one parameter: (v^2 / F - w) dF / (2 F) - v dv / F.</summary>
    /// <param name="derivatives">The derivatives dv and dF with respect to that parameter.</param>
    public double[] Scores(PredictionErrors derivatives)
    {
        var scores = new double[Length];
        for (int t = 0; t < Length; t++)
        {
            double weightedError = Errors[t] / Variances[t];
            double excess = (weightedError * Errors[t]) - Count(t);
            double throughVariance = 0.5 * excess * derivatives.Variances[t] / Variances[t];
            scores[t] = throughVariance - (weightedError * derivatives.Errors[t]);
        }

        return scores;
    }

    /// <summary>
    /// The sum of dv dv' / F + w dF dF' / (2 F^2), which is each row's information given the past (Harvey 1989).
    /// </summary>
    /// <param name="derivatives">The derivatives dv and dF with respect to each parameter.</param>
    public double[,] Information(PredictionErrors[] derivatives) =>
        Matrices.CrossProducts(Array.ConvertAll(derivatives, InformationFactor));

    /// <summary>dv / sqrt(F), followed by dF sqrt(w / 2) / F.</summary>
    private double[] InformationFactor(PredictionErrors derivatives)
    {
        var factor = new double[2 * Length];
        for (int t = 0; t < Length; t++)
        {
            factor[t] = derivatives.Errors[t] / Math.Sqrt(Variances[t]);
            factor[Length + t] = Math.Sqrt(Count(t)) * derivatives.Variances[t] / (Math.Sqrt(2) * Variances[t]);
        }

        return factor;
    }

    private double Count(int row) => Counts is null ? 1 : Counts[row];
}
