using Backshift.Numerics;

namespace Backshift.Volatility;

/// <summary>
/// A start for a search, in the terms of GARCH(1,1), from which any model's parameters are filled in.
/// </summary>
/// <param name="Alpha">The sum of the alphas.</param>
/// <param name="Beta">The first beta.</param>
/// <param name="Omega">Omega; null for that which gives the data's variance in the long run.</param>
internal sealed record VarianceStart(double Alpha, double Beta, double? Omega = null)
{
    /// <summary>The largest alpha of a model with no beta, which keeps the start stationary.</summary>
    private const double LargestArchAlpha = 0.9;

    /// <summary>The largest beta of EGARCH, for the same reason.</summary>
    private const double LargestEgarchBeta = 0.99;

    /// <summary>Starts spread over the stationary region. The first is typical of daily returns.</summary>
    public static VarianceStart[] Spread { get; } =
    [new(0.1, 0.85), new(0.02, 0.97), new(0.2, 0.05), new(0.05, 0.6), new(0.6, 0.35), new(0.002, 0.997)];

    /// <summary>
    /// Starts near the maxima that an outlier or a falling variance makes: a decay from the pre-sample value, and a
    /// huge alpha.
    /// </summary>
    public static VarianceStart[] Extremes(double dataVariance) =>
        [
            new(Alpha: 0, Beta: 0.995, Omega: 0),
            new(Alpha: 0, Beta: 0.98, Omega: 0),
            new(Alpha: 3, Beta: 0, Omega: 0.3 * dataVariance),
            new(Alpha: 1, Beta: 0.4, Omega: 1e-4 * dataVariance),
        ];

    /// <summary>All the parameters, with those that are not NaN in <paramref name="held"/> at those values.</summary>
    public double[] Parameters(GarchLikelihood likelihood, double[] held)
    {
        GarchSpecification model = likelihood.Model;
        VarianceStart suited = SuitedTo(model);
        var start = new double[held.Length];
        likelihood.StartingValues.MeanStart.AsSpan(0, model.Omega).CopyTo(start);
        start.AsSpan(model.FirstAlpha, model.Arch).Fill(suited.Alpha / model.Arch);
        if (model.Garch > 0 && !model.IsIntegrated)
        {
            start[model.FirstBeta] = model.IsLogarithmic
                ? Math.Min(LargestEgarchBeta, suited.Alpha + suited.Beta)
                : suited.Beta;
        }

        Array.ConvertAll(model.Shapes, shape => shape.Start).CopyTo(start, model.FirstShape);
        double sumOfBetas = 0;
        for (int i = 0; i < start.Length; i++)
        {
            if (!double.IsNaN(held[i]))
            {
                start[i] = held[i];
            }

            sumOfBetas += model.IsBeta(i) ? start[i] : 0;
        }

        double variance = likelihood.StartingValues.Variance;
        double intercept = model.IsLogarithmic
            ? (1 - sumOfBetas) * Math.Log(variance)
            : suited.Omega ?? ((1 - suited.Alpha - suited.Beta) * variance);
        SetIntercept(likelihood, held, start, intercept);
        return start;
    }

    /// <summary>
    /// Sets the start so that omega and the variance's regressors, at their means, add up to
    /// <paramref name="intercept"/>.
    /// </summary>
    private static void SetIntercept(GarchLikelihood likelihood, double[] held, double[] start, double intercept)
    {
        GarchSpecification model = likelihood.Model;
        double[] means = likelihood.StartingValues.VarianceTermMeans;
        double wantedOmega = intercept - Vectors.Dot(start.AsSpan(model.VarianceTermRange), means);
        double fixedOmega = held[model.Omega];
        if (double.IsNaN(fixedOmega))
        {
            start[model.Omega] = wantedOmega;
            return;
        }

        if (fixedOmega >= 0 || model.IsLogarithmic)
        {
            return;
        }

        // An omega that is fixed below zero leaves no variance positive, unless a regressor makes up for it.
        for (int k = 0; k < model.VarianceTerms.Length; k++)
        {
            int place = model.FirstVarianceTerm + k;
            if (double.IsNaN(held[place]) && means[k] != 0)
            {
                start[place] = (wantedOmega - fixedOmega) / means[k];
                return;
            }
        }
    }

    /// <summary>
    /// The start without the terms that the model lacks. With no beta, the alphas take over a third of it.
    /// </summary>
    private VarianceStart SuitedTo(GarchSpecification model)
    {
        if (model.Arch == 0)
        {
            return new(Alpha: 0, Beta: 0);
        }

        return model.Garch == 0 ? new(Math.Min(LargestArchAlpha, Alpha + (Beta / 3)), Beta: 0) : this;
    }
}
