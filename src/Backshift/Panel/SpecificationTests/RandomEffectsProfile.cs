using Backshift.Numerics;

namespace Backshift.Panel;

/// <summary>
/// The likelihood of random effects with white-noise errors, as a function of the ratio of the effects' variance to the
/// errors'. The coefficients and the errors' variance are concentrated out, which leaves the deviance
/// n log(GLS sum of squares) + the sum of log(1 + T(i) ratio).
/// </summary>
internal sealed class RandomEffectsProfile
{
    /// <summary>The grid of log ratios runs from effects that are as good as absent to errors that are.</summary>
    private const int LeastLogRatio = -20;
    private const int GreatestLogRatio = 35;
    private const double LogRatioTolerance = 1e-7;

    private readonly int observations;
    private readonly double[] sizes;
    private readonly CancellationToken cancellation;

    /// <summary>
    /// The triangular factor of the deviations from unit means, for the columns and last the response. The within
    /// variation enters only through it, so a trial costs one row a unit and not one an observation.
    /// </summary>
    private readonly double[][] withinFactor;
    private readonly double[][] between;

    public RandomEffectsProfile(PanelRows rows, CancellationToken cancellation)
    {
        this.cancellation = cancellation;
        observations = rows.Count;
        sizes = rows.Sizes();
        between = rows.Between();

        PanelRows within = rows.Within(cancellation);
        double[][] deviations = [.. within.Regressors, within.Response];
        double[][] basis = LeastSquares.Fit(deviations, within.Response, cancellation).Basis;
        double[][] factor = Array.ConvertAll(deviations, column => Projection.InnerProducts(basis, column));
        withinFactor = rows.HasConstant ? [new double[basis.Length], .. factor] : factor;
    }

    /// <summary>The ratio that maximises the likelihood, and the GLS fit there.</summary>
    public (double Ratio, LeastSquares Fit) Maximize()
    {
        double pooledSquares = Gls(ratio: 0).SumOfSquares;

        // The likelihood can have two local maxima, so a grid picks the higher.
        IEnumerable<int> grid = Enumerable.Range(LeastLogRatio, GreatestLogRatio - LeastLogRatio + 1);
        double start = grid.MinBy(logRatio => Deviance(logRatio));
        double best = Math.Exp(GoldenSection.Minimize(Deviance, start - 1, start + 1, LogRatioTolerance));
        return (best, Gls(best));

        // Measuring against the pooled sum of squares keeps the data's units out of the search.
        double Deviance(double logRatio)
        {
            double ratio = Math.Exp(logRatio);
            double logDeterminant = sizes.Sum(size => Math.Log(1 + (size * ratio)));
            return (observations * Math.Log(Gls(ratio).SumOfSquares / pooledSquares)) + logDeterminant;
        }
    }

    /// <summary>Least squares on the within variation, stacked on the between variation at its GLS weight.</summary>
    private LeastSquares Gls(double ratio)
    {
        double[] weights = Array.ConvertAll(sizes, size => 1 / Math.Sqrt(1 + (size * ratio)));
        var stacked = new double[between.Length][];
        for (int j = 0; j < stacked.Length; j++)
        {
            stacked[j] = [.. withinFactor[j], .. between[j].WeightedBy(weights)];
        }

        return LeastSquares.Fit(stacked[..^1], stacked[^1], cancellation);
    }
}
