using Backshift.Arima;
using Backshift.Data;
using Backshift.Numerics;

namespace Backshift.Forecasting;

/// <summary>
/// Estimates a long cycle as sines and cosines, by a regression with ARIMA(1,1,1) errors, which judges each harmonic
/// against the noise at its own frequency. AIC says how many to keep, and BIC whether there is a season at all.
/// </summary>
internal static class HarmonicRegression
{
    private const int MostHarmonics = 20;

    /// <summary>
    /// A long cycle is fitted to the means of at least this many blocks of it, which keep 99% of the highest harmonic.
    /// </summary>
    private const int FewestBlocks = 300;

    /// <summary>Two cycles of data are needed, less a little, so that 104 weeks count as two years.</summary>
    private const double LeastCycles = 1.95;

    /// <summary>The observations needed beyond one for each sine and cosine.</summary>
    private const int SpareObservations = 10;

    /// <summary>The errors' model only scales the F statistics, so a rough maximum will do.</summary>
    private const double Tolerance = 1e-2;

    /// <summary>
    /// An exact fit has infinite F statistics, which are capped so that sums of them can be compared.
    /// </summary>
    private const double LargestF = 1e12;

    private const double AicPenalty = 2;

    /// <summary>The shrunken harmonics; none where there is no season, or too little data to tell.</summary>
    public static SeasonalPattern[] Fit(double[] values, TimeIndex time, double period, CancellationToken cancellation)
    {
        int observations = Vectors.CountObserved(values);
        int harmonics = Math.Min(MostHarmonics, (int)((period - 1) / 2));
        if (observations < LeastCycles * period || harmonics < 1)
        {
            return [];
        }

        int block = Math.Max(1, (int)(period / FewestBlocks));
        double[] means = block == 1 ? values : BlockMeans(values, block);
        double firstMiddle = time.Start + ((block - 1) / 2.0);
        observations = Vectors.CountObserved(means);
        double[][] columns = SeasonalPattern.HarmonicColumns(firstMiddle, block, means.Length, period, harmonics);
        ArimaProblem problem = Gaps.Problem(means, columns, differences: [1], cancellation);
        if (Estimate(problem, observations - 1, harmonics, cancellation) is not { } estimates)
        {
            return [];
        }

        IEnumerable<int> counts = Enumerable.Range(1, harmonics);
        double bicPenalty = Math.Log(observations);
        if (!counts.Any(count => estimates.Gain(count, bicPenalty) > 0))
        {
            return [];
        }

        int kept = counts.MaxBy(count => estimates.Gain(count, AicPenalty));
        double[] shares = Array.ConvertAll(estimates.FStatistics[..kept], SeasonFinder.Shrinkage);
        double[] shrunken = [.. estimates.Coefficients[..(2 * kept)].Select((value, j) => value * shares[j / 2])];
        return [new SeasonalPattern(period, shrunken, Harmonic: true) { Parameters = 2 * shares.Sum() }];
    }

    /// <summary>The mean of each whole block of values; NaN where all of it is missing.</summary>
    private static double[] BlockMeans(double[] values, int block) =>
        [.. Enumerable.Range(0, values.Length / block).Select(i => Vectors.Mean(values.AsSpan(i * block, block)))];

    /// <summary>The regression, in which only so many <paramref name="changes"/> were observed.</summary>
    private static Estimates? Estimate(ArimaProblem problem, int changes, int harmonics, CancellationToken cancellation)
    {
        if (problem.IsExact)
        {
            return new Estimates(problem.Coefficients([]), Vectors.Filled(harmonics, double.PositiveInfinity));
        }

        if (changes < (2 * harmonics) + SpareObservations)
        {
            return null;
        }

        var structure = new ArmaStructure(orders: [1, 1], periods: [1]);
        if (RoughFit.Of(problem, structure, Tolerance, cancellation) is not (var optimum, var likelihood) fit)
        {
            return null;
        }

        if (!fit.IsEvaluated)
        {
            likelihood.Fill(optimum.Coefficients);
            likelihood.Evaluate(structure, lanes: 1);
        }

        ArimaEstimate estimate = ArimaEstimate.FromLane(problem, structure, likelihood, lane: 0, optimum.Coefficients);
        double[,]? inverse = problem.InverseCrossProducts(likelihood.CrossProducts(lane: 0, problem.Rank));
        double SquaredT(int column)
        {
            double variance = estimate.Variance * (inverse?[column, column] ?? 0);
            return variance > 0 ? estimate.Linear[column] * estimate.Linear[column] / variance : 0;
        }

        // The likelihood's variance makes no allowance for the coefficients that were fitted, or for filled values.
        double correction = (changes - problem.Rank) / (double)problem.Observations;
        double FStatistic(int harmonic) => correction * (SquaredT(2 * harmonic) + SquaredT((2 * harmonic) + 1)) / 2;

        return new Estimates(estimate.Linear, [.. Enumerable.Range(0, harmonics).Select(FStatistic)]);
    }

    /// <summary>The coefficients of each harmonic's sine and cosine in turn, and its F statistic.</summary>
    private sealed record Estimates(double[] Coefficients, double[] FStatistics)
    {
        /// <summary>
        /// How far the first harmonics lower a criterion that has the given penalty for a parameter. Twice F is a
        /// harmonic's likelihood-ratio statistic, and it has two parameters.
        /// </summary>
        public double Gain(int count, double penalty) =>
            FStatistics.Take(count).Sum(f => (2 * Math.Min(f, LargestF)) - (2 * penalty));
    }
}
