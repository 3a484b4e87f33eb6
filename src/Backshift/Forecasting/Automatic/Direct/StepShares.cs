using Backshift.Numerics;
using Backshift.Persistence;

namespace Backshift.Forecasting;

/// <summary>The errors of the direct regression and of the other members, from the same origins at one step.</summary>
/// <param name="Direct">The direct regression's.</param>
/// <param name="Others">The other members'.</param>
/// <param name="Independent">How many of them do not overlap.</param>
internal sealed record PairedErrors(double[] Direct, double[] Others, double Independent);

/// <summary>
/// The direct regression's share of the forecast at steps 1, 2, 4 and so on, and on a line in the logarithm of the step
/// between. Each is the posterior mean of the share w, from a flat prior and Laplace errors: the likelihood is
/// (sum |w direct + (1 - w) others|)^-n, for n errors that do not overlap. So a short record leaves it near a half.
/// </summary>
internal sealed record StepShares(double[] AtDoublings)
{
    /// <summary>The posterior is worked out at shares this many even steps apart.</summary>
    private const int GridSteps = 20;

    /// <summary>No record proves either side worthless.</summary>
    private const double LeastShare = 0.001;

    /// <summary>The steps on either side count for this much of a step's own record.</summary>
    private const double NeighbourWeight = 0.5;

    /// <summary>The share fades to nothing over this last part of the reach, so that no jump shows.</summary>
    private const double FadingPart = 0.25;

    /// <summary>The shares from the errors at steps 1, 2, 4 and so on.</summary>
    public static StepShares Of(IReadOnlyList<PairedErrors> records)
    {
        double[][] own = [.. records.Select(LogLikelihoods)];
        var shares = new double[own.Length];
        for (int k = 0; k < own.Length; k++)
        {
            double[] pooled = [.. own[k]];
            Vectors.AddScaled(pooled, k > 0 ? own[k - 1] : [], NeighbourWeight);
            Vectors.AddScaled(pooled, k + 1 < own.Length ? own[k + 1] : [], NeighbourWeight);
            shares[k] = PosteriorMean(pooled);
        }

        return new StepShares(shares);
    }

    public static StepShares Load(DocumentNode saved)
    {
        double[] shares = saved.Numbers("shares");
        if (shares.Length == 0 || Array.Exists(shares, share => share is < 0 or > 1))
        {
            throw DocumentNode.Damaged("shares");
        }

        return new StepShares(shares);
    }

    public void Save(DocumentNode saved) => saved.Add("shares", AtDoublings);

    /// <summary>The share at a step from 1. Beyond the last step that has a record, it stays as it is there.</summary>
    public double At(int step)
    {
        double place = Math.Min(Math.Log2(step), AtDoublings.Length - 1);
        int below = (int)place;
        int above = Math.Min(below + 1, AtDoublings.Length - 1);
        return double.Lerp(AtDoublings[below], AtDoublings[above], place - below);
    }

    /// <summary>The same for a regression that reaches only so many steps.</summary>
    public double At(int step, int reach) => At(step) * Math.Clamp((reach + 1 - step) / (FadingPart * reach), 0, 1);

    private static double[] LogLikelihoods(PairedErrors errors)
    {
        var logLikelihoods = new double[GridSteps + 1];
        for (int g = 0; g <= GridSteps; g++)
        {
            double loss = double.Epsilon;
            for (int i = 0; i < errors.Direct.Length; i++)
            {
                loss += Math.Abs(double.Lerp(errors.Others[i], errors.Direct[i], (double)g / GridSteps));
            }

            logLikelihoods[g] = -errors.Independent * Math.Log(loss);
        }

        return logLikelihoods;
    }

    private static double PosteriorMean(double[] logLikelihoods)
    {
        double best = logLikelihoods.Max();
        double[] weights = Array.ConvertAll(logLikelihoods, logLikelihood => Math.Exp(logLikelihood - best));
        double mean = weights.Select((weight, g) => weight * g).Sum() / weights.Sum() / GridSteps;
        return Math.Clamp(mean, LeastShare, 1 - LeastShare);
    }
}
