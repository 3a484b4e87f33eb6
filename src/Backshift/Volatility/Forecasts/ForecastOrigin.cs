using Backshift.Data;
using Backshift.Formulas;
using Backshift.Inference;
using Backshift.Numerics;

namespace Backshift.Volatility;

/// <summary>
/// A process at the end of its data: the filter's <paramref name="State"/>, the periods ahead with their regressors,
/// and the filter through which lagged responses feed back. It gives the moments that have a formula.
/// </summary>
internal sealed record ForecastOrigin(
    VarianceProcess Process,
    double[] State,
    TimeIndex Time,
    GarchSample Future,
    ResponseFeedback Feedback
)
{
    /// <summary>
    /// Whether <see cref="Moments"/> has the mean beyond the first period: a term in the mean must be linear in the
    /// level.
    /// </summary>
    public bool HasExactMean =>
        Process.Model.InMean == InMean.None || Process.Model is { InMean: InMean.Variance, IsLogarithmic: false };

    /// <summary>Whether every forecast error is symmetric about zero.</summary>
    public bool IsSymmetric
    {
        get
        {
            // Where a shock's sign moves later variances, a sum of several shocks is skewed.
            GarchSpecification model = Process.Model;
            bool errorIsOneShock = !model.HasArma && Feedback.StateSize == 0;
            return Process.Density.Mode == 0 && model.InMean == InMean.None && (!model.IsAsymmetric || errorIsOneShock);
        }
    }

    /// <summary>
    /// The expected response and conditional variance of each period; the variance is NaN where it does not exist.
    /// </summary>
    public (double[] Means, double[] Variances) Moments()
    {
        GarchFilter filter = GarchFilter.Create(Process.Model, Process.Parameters);
        filter.LoadState(State);
        double[] means = new double[Time.Length];
        double[] variances = new double[Time.Length];

        // EGARCH's filter gives exp(E log h). E h is larger by a factor for each shock that is yet to come.
        double[]? logMoments =
            Process.Model.IsLogarithmic && Process.HasForecastVariance
                ? Process.LogMoments(power: 1, Time.Length)
                : null;
        double logFactor = 0;
        double negativeShare = Process.NegativeShare;
        for (int t = 0; t < Time.Length; t++)
        {
            filter.Predict(Future, t);
            RequirePositive(filter.Variance, t);
            bool hasVariance = t == 0 || Process.HasForecastVariance;
            means[t] = filter.Mean;
            variances[t] = hasVariance ? filter.Variance * Math.Exp(logFactor) : double.NaN;
            logFactor += logMoments?[t] ?? 0;
            filter.Skip(negativeShare);
        }

        return (Feedback.Forecast(means), variances);
    }

    /// <summary>
    /// The variance of each forecast error where the mean has no term in the variance: the sum of psi(j)^2 E h(t - j).
    /// </summary>
    public double[] ErrorVariances(double[] variances)
    {
        GarchSpecification model = Process.Model;
        double[] ar = Polynomials.Factor(Process.Parameters.AsSpan(model.ArRange), sign: -1);
        double[] ma = Polynomials.Factor(Process.Parameters.AsSpan(model.MaRange), sign: 1);
        bool isMovingAverage = model.Ar + Feedback.StateSize == 0;
        double[] psi = Feedback.PsiWeights(ar, ma, isMovingAverage ? ma.Length : Time.Length);
        var errors = new double[Time.Length];
        for (int j = 0; j < Math.Min(psi.Length, errors.Length); j++)
        {
            Vectors.AddScaled(errors.AsSpan(j), variances, psi[j] * psi[j]);
        }

        return errors;
    }

    /// <summary>Why a forecast from here lacks some of its values.</summary>
    /// <param name="firstExploded">The first period with a value that ought to be finite and is not, or -1.</param>
    public List<Warning> Warnings(int firstExploded)
    {
        List<Warning> warnings = [];
        if (Time.Length > 1 && !Process.HasForecastVariance)
        {
            const string Text =
                "Under EGARCH with shocks of such heavy tails, the variance has no finite mean beyond the first "
                + "period, so no moment is given there. Use the quantiles.";
            warnings.Add(new(WarningCode.Undefined, Text));
        }

        if (firstExploded >= 0)
        {
            string message =
                $"By {Time.Label(firstExploded)} the variance has exploded, and what is unbounded is left empty. "
                + "Shorten the horizon.";
            warnings.Add(new(WarningCode.Undefined, message));
        }

        return warnings;
    }

    /// <summary>Refuses a variance that its regressors have taken to zero or below.</summary>
    public void RequirePositive(double variance, int period)
    {
        if (variance <= 0 && Process.Model is { VarianceTerms.Length: > 0, IsLogarithmic: false })
        {
            throw new EstimationException(
                $"The regressors of the variance can make it negative at {Time.Label(period)}. "
                    + "The family egarch keeps it positive whatever they are."
            );
        }
    }
}
