using Backshift.Numerics;

namespace Backshift.Multivariate;

/// <summary>
/// The bias of a model's estimates, as a first round of bootstrap draws shows it (Kilian's bootstrap after the
/// bootstrap). Least squares understates persistence, and a plain bootstrap does so a second time. The size of each
/// shock is biased down too, by the degrees of freedom that the fit and the earlier shocks take.
/// </summary>
internal sealed class BiasCorrection
{
    /// <summary>The share of the bias that may be taken out is found to within this.</summary>
    private const double ShareResolution = 1.0 / 16;

    /// <summary>The unit roots of an error-correction model are computed only to within this.</summary>
    private const double RootRounding = 1e-6;

    private readonly ErrorCorrectionLayout layout;
    private readonly int rank;
    private readonly GrowthRate growthRate;

    /// <summary>For each equation, the mean of its drawn coefficients less the estimates.</summary>
    private readonly double[][] bias;

    /// <summary>For each shock, its mean drawn size over its estimated size.</summary>
    private readonly double[] sizeRatios;

    private BiasCorrection(ErrorCorrectionLayout layout, int rank, double[][] bias, double[] sizeRatios)
    {
        this.layout = layout;
        this.rank = rank;
        this.bias = bias;
        this.sizeRatios = sizeRatios;
        growthRate = new GrowthRate(layout.Width, layout.Lags);
    }

    /// <summary>The bias of the draws about the estimates; null where there are no draws.</summary>
    public static BiasCorrection? Measure(
        IEnumerable<BootstrapEstimate> draws,
        BootstrapEstimate estimate,
        ErrorCorrectionLayout layout,
        int rank
    )
    {
        double[][] sums = Array.ConvertAll(estimate.Equations, equation => new double[equation.Length]);
        var ratioSums = new double[layout.Width];
        int count = 0;
        foreach (BootstrapEstimate draw in draws)
        {
            count++;
            for (int i = 0; i < layout.Width; i++)
            {
                Vectors.AddScaled(sums[i], draw.Equations[i], 1);
                Vectors.AddScaled(sums[i], estimate.Equations[i], -1);
                ratioSums[i] += draw.Impact[i, i] / estimate.Impact[i, i];
            }
        }

        double[] Mean(double[] sum) => Vectors.Scaled(sum, 1.0 / count);
        return count == 0 ? null : new BiasCorrection(layout, rank, Array.ConvertAll(sums, Mean), Mean(ratioSums));
    }

    /// <summary>
    /// The model that the second round draws from. Its correction takes no root past the unit circle.
    /// </summary>
    public VarSystem Generator(BootstrapEstimate estimate)
    {
        static double[] LargestRoot(VarSystem[] systems) => [CompanionRoots.Of(systems[0])[0].Magnitude];
        return CorrectedWithin([estimate], bound: 1 + RootRounding, LargestRoot)[0];
    }

    /// <summary>The impact matrix of a draw of the second round.</summary>
    public double[,] Impact(BootstrapEstimate draw)
    {
        // The size is biased once in the residuals that are drawn, and again in the fit to the draw.
        double Unbiased(int series, int shock) => draw.Impact[series, shock] / (sizeRatios[shock] * sizeRatios[shock]);
        return Matrices.Create(layout.Width, layout.Width, Unbiased);
    }

    /// <summary>The models of draws of the second round.</summary>
    /// <param name="draws">Their estimates, at most one for each lane.</param>
    /// <param name="impacts">The <see cref="Impact"/> of each.</param>
    /// <param name="observations">The length of a sample, n.</param>
    public VarSystem[] Systems(BootstrapEstimate[] draws, double[][,] impacts, int observations)
    {
        // With Kilian's bound of 1 the bands would seldom reach a unit root, and with none they would soon explode.
        double bound = 1 + (1.0 / observations);
        return CorrectedWithin(draws, bound, systems => growthRate.Of(systems, impacts));
    }

    /// <summary>
    /// Each of the estimates less as much of its bias as takes the largest root no further than a bound, or than it is
    /// already. Their bisections go in step, since the roots of all cost no more than those of one.
    /// </summary>
    private VarSystem[] CorrectedWithin(
        BootstrapEstimate[] estimates,
        double bound,
        Func<VarSystem[], double[]> largestRoots
    )
    {
        VarSystem[] allowed = Array.ConvertAll(estimates, estimate => Corrected(estimate, share: 1));
        double[] rootsOfWhole = largestRoots(allowed);
        List<int> tooFar = [];
        VarSystem[] trials = [.. allowed];
        for (int i = 0; i < estimates.Length; i++)
        {
            if (rootsOfWhole[i] > bound)
            {
                tooFar.Add(i);
                trials[i] = Corrected(estimates[i], share: 0);
            }
        }

        if (tooFar.Count == 0)
        {
            return allowed;
        }

        double[] rootsOfNone = largestRoots(trials);
        tooFar.RemoveAll(i => rootsOfWhole[i] <= rootsOfNone[i]);
        tooFar.ForEach(i => allowed[i] = trials[i]);
        var shares = new double[estimates.Length];
        for (double step = 0.5; step >= ShareResolution && tooFar.Count > 0; step /= 2)
        {
            tooFar.ForEach(i => trials[i] = Corrected(estimates[i], shares[i] + step));
            double[] roots = largestRoots(trials);
            foreach (int i in tooFar)
            {
                if (roots[i] <= Math.Max(bound, rootsOfNone[i]))
                {
                    shares[i] += step;
                    allowed[i] = trials[i];
                }
            }
        }

        return allowed;
    }

    /// <summary>
    /// The estimates less a share of the bias, at the same rank, with the exogenous terms fitted again.
    /// </summary>
    private VarSystem Corrected(BootstrapEstimate estimate, double share)
    {
        var equations = new double[layout.Width][];
        for (int i = 0; i < equations.Length; i++)
        {
            equations[i] = [.. estimate.Equations[i]];
            Vectors.AddScaled(equations[i], bias[i], -share);
            estimate.Regression.ReduceRank(equations[i], rank);
            estimate.Regression.RefitFirst(equations[i], i, layout.ExogenousCount);
        }

        return layout.InLevels(equations, estimate.Covariance);
    }
}
