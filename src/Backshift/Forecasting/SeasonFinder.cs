using Backshift.Arima;
using Backshift.Data;
using Backshift.Diagnostics;
using Backshift.Numerics;

namespace Backshift.Forecasting;

/// <summary>Estimates fixed seasons. Each estimate is shrunk by 1 - 1/F, the share of its apparent size that noise does not explain.</summary>
internal static class SeasonFinder
{
    /// <summary>Below this F, seasonal indices are taken for noise.</summary>
    private const double LeastF = 2;

    private const int MostHarmonics = 20;

    /// <summary>The shrunken indices of a decomposition of values that start at the first period of <paramref name="time"/>; none where there is no season.</summary>
    public static SeasonalPattern[] Indices(SeasonalDecomposition? decomposition, TimeIndex time) => decomposition is { F: >= LeastF } ? [Shrunken(decomposition, time)] : [];

    /// <summary>The same for a long season. With so many degrees of freedom even a small F is real, so it is judged by its p-value.</summary>
    public static SeasonalPattern[] LongIndices(double[] values, TimeIndex time, int period) =>
        SeasonalDecomposition.Of(values, period) is { PValue: < 0.01 } decomposition ? [Shrunken(decomposition, time)] : [];

    /// <summary>
    /// A long cycle as harmonics, by a regression with ARIMA(1,1,1) errors, which judges each harmonic against the noise at its own frequency.
    /// AIC says how many to keep, and BIC whether there is a season at all. None where there is not, or with under two cycles of data.
    /// </summary>
    public static SeasonalPattern[] Harmonics(double[] values, TimeIndex time, double period, CancellationToken cancellation)
    {
        int n = Vectors.Observed(values), pairs = Math.Min(MostHarmonics, (int)((period - 1) / 2));
        if (n < 1.95 * period || pairs < 1)
        {
            return [];
        }

        var problem = new ArimaProblem(values, SeasonalPattern.Harmonics(time, period, pairs), [1], cancellation);
        var structure = new ArmaStructure([1, 1], [1]);
        double[] estimates = problem.Coefficients([]), ratios = Vectors.Filled(pairs, double.PositiveInfinity);
        if (!problem.IsExact)
        {
            var optimizer = new ArmaOptimizer(problem, structure, cancellation);
            if (problem.Observations < (2 * pairs) + 10 || optimizer.ClimbOnce(structure, ArmaStarts.FromMoments(structure, problem.Standardized), 1e-2) is not { } optimum)
            {
                return [];
            }

            ArimaEstimate estimate = ArimaEstimate.WithCovariance(problem, structure, optimizer.Likelihood, optimum, [true, true]);
            double unbiased = (problem.Observations - problem.Rank) / (double)problem.Observations;
            double Squared(int j) => estimate.Bread?[2 + j, 2 + j] is > 0 and var variance ? estimate.Linear[j] * estimate.Linear[j] / variance : 0;
            (estimates, ratios) = (estimate.Linear, [.. Enumerable.Range(0, pairs).Select(k => unbiased * (Squared(2 * k) + Squared((2 * k) + 1)) / 2)]);
        }

        // Twice F is a harmonic's likelihood-ratio statistic, and it has two parameters.
        double Gain(int count, double penalty) => ratios.Take(count).Sum(f => (2 * Math.Min(f, 1e12)) - (2 * penalty));
        int kept = Enumerable.Range(1, pairs).MaxBy(count => Gain(count, 2));
        double[] shares = Array.ConvertAll(ratios[..kept], f => Math.Max(0, 1 - (1 / f)));
        return Enumerable.Range(1, pairs).Any(count => Gain(count, Math.Log(n)) > 0)
            ? [new SeasonalPattern(period, [.. estimates[..(2 * kept)].Select((value, j) => value * shares[j / 2])], Harmonic: true) { Parameters = 2 * shares.Sum() }]
            : [];
    }

    private static SeasonalPattern Shrunken(SeasonalDecomposition decomposition, TimeIndex time)
    {
        int period = decomposition.Indices.Length;
        double share = 1 - (1 / decomposition.F);
        var indices = new double[period];
        for (int t = 0; t < period; t++)
        {
            indices[(time.Start + t) % period] = share * decomposition.Indices[t];
        }

        return new SeasonalPattern(period, indices, Harmonic: false) { Parameters = share * (period - 1) };
    }
}
