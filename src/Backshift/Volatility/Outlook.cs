using Backshift.Data;
using Backshift.Formulas;
using Backshift.Numerics;

namespace Backshift.Volatility;

/// <summary>
/// A process at the end of its data: the filter's <paramref name="State"/>, the periods ahead with their regressors, and the filter through which
/// lagged responses feed back. It gives the moments that have a formula.
/// </summary>
internal sealed record Outlook(VarianceProcess Process, double[] State, TimeIndex Time, GarchSample Future, ResponseFeedback Feedback)
{
    /// <summary>Whether <see cref="Moments"/> has the mean beyond the first period: a term in the mean must be linear in the level.</summary>
    public bool HasExactMean => Process.Model.InMean == InMean.None || Process.Model is { InMean: InMean.Variance, IsLogarithmic: false };

    /// <summary>Whether every forecast error is symmetric about zero.</summary>
    public bool IsSymmetric => Process.Density.Mode == 0 && Process.Model.InMean == InMean.None && (!Process.Model.IsAsymmetric || Process.Model.Ar + Process.Model.Ma + Feedback.StateSize == 0);

    /// <summary>The expected response and conditional variance of each period; the variance is NaN where it does not exist.</summary>
    public (double[] Means, double[] Variances) Moments()
    {
        GarchFilter filter = GarchFilter.Create(Process.Model, Process.Parameters);
        filter.LoadState(State);
        double[] means = new double[Time.Length], variances = new double[Time.Length];
        double[]? excess = Process.Model.IsLogarithmic && Process.HasForecastVariance ? Process.LogMoments(1, Time.Length) : null;
        double share = Process.NegativeShare, logFactor = 0;
        for (int t = 0; t < Time.Length; t++)
        {
            filter.Predict(Future, t);
            RequirePositive(filter.Variance, t);
            (means[t], variances[t]) = (filter.Mean, t == 0 || Process.HasForecastVariance ? filter.Variance * Math.Exp(logFactor) : double.NaN);
            logFactor += excess?[t] ?? 0;
            filter.Skip(share);
        }

        return (Feedback.Forecast(means), variances);
    }

    /// <summary>The variance of each forecast error where the mean has no term in the variance: the sum of psi(j)^2 E h(t - j).</summary>
    public double[] ErrorVariances(double[] variances)
    {
        Specification model = Process.Model;
        double[] ar = Polynomials.Factor(Process.Parameters.AsSpan(model.FirstAr, model.Ar), -1);
        double[] ma = Polynomials.Factor(Process.Parameters.AsSpan(model.FirstMa, model.Ma), 1);
        double[] weights = Feedback.PsiWeights(ar, ma, model.Ar + Feedback.StateSize > 0 ? Time.Length : ma.Length);
        var errors = new double[Time.Length];
        for (int j = 0; j < Math.Min(weights.Length, errors.Length); j++)
        {
            Vectors.AddScaled(errors.AsSpan(j), variances, weights[j] * weights[j]);
        }

        return errors;
    }

    public void RequirePositive(double variance, int period)
    {
        if (variance <= 0 && Process.Model is { VarianceTerms.Length: > 0, IsLogarithmic: false })
        {
            throw new EstimationException($"The regressors of the variance can make it negative at {Time.Label(period)}. The family egarch keeps it positive whatever they are.");
        }
    }
}
