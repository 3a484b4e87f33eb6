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
    public VarSystem Generator(BootstrapEstimate estimate) =>
        CorrectedWithin(estimate, bound: 1 + RootRounding, system => CompanionRoots.Of(system)[0].Magnitude);

    /// <summary>
    /// The responses of a draw of the second round, as <see cref="MovingAverage.Paths"/> lays them out.
    /// </summary>
    /// <param name="draw">Its estimates.</param>
    /// <param name="observations">The length of its sample, n.</param>
    /// <param name="steps">The last step.</param>
    public double[][] Responses(BootstrapEstimate draw, int observations, int steps)
    {
        // The size is biased once in the residuals that are drawn, and again in the fit to the draw.
        double Unbiased(int series, int shock) => draw.Impact[series, shock] / (sizeRatios[shock] * sizeRatios[shock]);
        double[,] impact = Matrices.Create(layout.Width, layout.Width, Unbiased);

        // With Kilian's bound of 1 the bands would seldom reach a unit root, and with none they would soon explode.
        double bound = 1 + (1.0 / observations);
        VarSystem corrected = CorrectedWithin(draw, bound, system => GrowthRate.Of(system, impact));
        return MovingAverage.Paths(corrected, impact, steps);
    }

    /// <summary>
    /// The estimates less as much of their bias as takes the largest root no further than a bound, or than it is
    /// already.
    /// </summary>
    private VarSystem CorrectedWithin(BootstrapEstimate estimate, double bound, Func<VarSystem, double> largestRoot)
    {
        VarSystem whole = Corrected(estimate, share: 1);
        double rootOfWhole = largestRoot(whole);
        if (rootOfWhole <= bound)
        {
            return whole;
        }

        VarSystem allowed = Corrected(estimate, share: 0);
        double furthest = Math.Max(bound, largestRoot(allowed));
        if (rootOfWhole <= furthest)
        {
            return whole;
        }

        double share = 0;
        for (double step = 0.5; step >= ShareResolution; step /= 2)
        {
            VarSystem trial = Corrected(estimate, share + step);
            if (largestRoot(trial) <= furthest)
            {
                share += step;
                allowed = trial;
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
