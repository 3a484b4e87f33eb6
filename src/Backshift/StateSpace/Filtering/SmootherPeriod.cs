using Backshift.Numerics;

namespace Backshift.StateSpace;

/// <summary>
/// What the smoother keeps of one period. In the diffuse phase each quantity is a series in the reciprocal of the
/// infinite variance, and its terms are numbered from 0 as in Durbin and Koopman (2012, chapter 5). An absent vector is
/// zero.
/// </summary>
/// <param name="IsDiffusePhase">Whether some direction of the state is still diffuse.</param>
/// <param name="Innovation">The innovation v; zero where the period tells nothing.</param>
/// <param name="Weights0">The weights k of the innovation in the filtered state.</param>
internal readonly record struct SmootherPeriod(bool IsDiffusePhase, double Innovation, double[] Weights0)
{
    /// <summary>The next term of k, which only a diffuse observation has.</summary>
    public double[]? Weights1 { get; init; }

    /// <summary>1 / F where the observation is not diffuse.</summary>
    public double Precision0 { get; init; }

    /// <summary>1 / F-infinity where it is diffuse.</summary>
    public double Precision1 { get; init; }

    /// <summary>-F / F-infinity^2 where it is diffuse.</summary>
    public double Precision2 { get; init; }

    /// <summary>The weighted sum r of the innovations from this period on.</summary>
    public double[]? Score0 { get; init; }

    /// <summary>The next term of r.</summary>
    public double[]? Score1 { get; init; }

    public bool IsDiffuseObservation => Weights1 is not null;

    /// <summary>The period whose <paramref name="value"/> the filter is about to take, without its scores.</summary>
    public static SmootherPeriod Of(KalmanRecursion filter, double value)
    {
        bool isDiffusePhase = filter.Diffuse.Rank > 0;
        if (double.IsNaN(value) || filter.PredictedVariance == 0)
        {
            return new SmootherPeriod(isDiffusePhase, Innovation: 0, Weights0: []);
        }

        var weights0 = new double[filter.CrossCovariance.Length];
        filter.WriteUpdateWeights(weights0);
        var period = new SmootherPeriod(isDiffusePhase, value - filter.PredictedMean(0), weights0);
        if (filter.DiffuseVariance == 0)
        {
            return period with { Precision0 = 1 / filter.FiniteVariance };
        }

        double precision1 = 1 / filter.DiffuseVariance;
        double precision2 = -filter.FiniteVariance * precision1 * precision1;
        double[] weights1 = Vectors.Scaled(filter.CrossCovariance, precision1);
        Vectors.AddScaled(weights1, weights0, -filter.FiniteVariance * precision1);
        return period with { Weights1 = weights1, Precision1 = precision1, Precision2 = precision2 };
    }
}
