using Backshift.Inference;
using Backshift.Numerics;

namespace Backshift.Multivariate;

/// <summary>Johansen's likelihood-ratio tests of the cointegrating rank, and the checks of what they assume.</summary>
internal static class JohansenTest
{
    /// <summary>The size at which the rank is chosen, and at which drift must show.</summary>
    private const double Size = 0.05;

    /// <summary>A sample is short where a test at 5% is expected to reject a true rank more often than this.</summary>
    private const double LargestActualSize = 0.1;

    /// <param name="sample">A sample whose first exogenous column is the constant.</param>
    /// <param name="exogenousNames">The names of those columns.</param>
    /// <param name="cancellation">Stops the work.</param>
    public static JohansenResult Run(
        VarSample sample,
        IReadOnlyList<string> exogenousNames,
        CancellationToken cancellation
    )
    {
        int width = Limits.Check("The number of series", sample.Width, least: 1, JohansenDistribution.MostTrends);
        double[] odds = ReducedRankRegression.Of(sample, cancellation).Odds;
        double[] ratios = LikelihoodRatios(odds, sample.Count);
        var terms = new JohansenTerms(sample.Exogenous, exogenousNames);

        JohansenStatistics At(int rank)
        {
            int trends = width - rank;
            double trace = ratios[rank..].Sum();
            return new JohansenStatistics
            {
                Rank = rank,
                Eigenvalue = odds[rank] / (1 + odds[rank]),
                Trace = trace,
                TracePValue = terms.AllowPValues ? JohansenDistribution.Trace(trace, trends) : null,
                MaxEigenvalue = ratios[rank],
                MaxEigenvaluePValue = terms.AllowPValues ? JohansenDistribution.Largest(ratios[rank], trends) : null,
            };
        }

        JohansenStatistics[] statistics = [.. Enumerable.Range(0, width).Select(At)];
        if (!terms.AllowPValues)
        {
            return new JohansenResult { Statistics = statistics, Warnings = [terms.Warning!] };
        }

        int chosen = statistics.TakeWhile(test => test.TracePValue < Size).Count();

        // Drift is a property of the common trends, so it is judged with at least one.
        int rankWithTrend = Math.Min(chosen, width - 1);
        Warning?[] warnings =
        [
            terms.Warning,
            NoDrift(sample, ratios, rankWithTrend, cancellation),
            ShortSample(sample),
        ];
        return new JohansenResult
        {
            Statistics = statistics,
            Rank = chosen,
            Warnings = [.. warnings.OfType<Warning>()],
        };
    }

    /// <summary>-n log(1 - lambda) for each eigenvalue.</summary>
    private static double[] LikelihoodRatios(double[] odds, int observations) =>
        Array.ConvertAll(odds, value => observations * MathNet.Numerics.SpecialFunctions.Log1p(value));

    /// <summary>
    /// The series have no drift where the constant lies within the cointegrating relations. The likelihood ratio of
    /// that restriction is the difference of the two models' trace statistics, and is chi-square with K - r degrees.
    /// </summary>
    private static Warning? NoDrift(VarSample sample, double[] ratios, int rank, CancellationToken cancellation)
    {
        var layout = ErrorCorrectionLayout.Of(sample);
        double[][] columns = layout.Columns(sample);

        // Seasonal dummies are centred, or they would bring a drift of their own.
        IEnumerable<double[]> centred = columns[1..layout.ExogenousCount].Select(column => Vectors.Centered(column));
        double[][] differences = columns[layout.ExogenousCount..layout.FirstLevel];
        double[][] reordered = [.. centred, .. differences, columns[0], .. columns[layout.FirstLevel..]];
        var restricted = ReducedRankRegression.Of(reordered, layout.FirstLevel - 1, layout.Width, cancellation);

        double statistic = LikelihoodRatios(restricted.Odds, sample.Count)[rank..].Sum() - ratios[rank..].Sum();
        double pValue = Tails.ChiSquare(statistic, layout.Width - rank);
        if (pValue < Size)
        {
            return null;
        }

        string text =
            $"The series show no clear drift (p = {Wording.Number(pValue, digits: 2)}), which Johansen's p-values "
            + "assume. Without drift they are too small, above all in the last row, and the tests find too many "
            + "relations.";
        return new Warning(WarningCode.InvalidTest, text);
    }

    /// <summary>
    /// Reinsel and Ahn's correction multiplies the statistics by (n - Kp) / n. It is not applied, but it tells roughly
    /// how often the uncorrected test of rank 0 rejects.
    /// </summary>
    private static Warning? ShortSample(VarSample sample)
    {
        double Tail(double trace) => JohansenDistribution.Trace(trace, sample.Width);
        double correction = 1 - ((double)sample.Width * sample.Lags / sample.Count);
        if (Tail(correction * Tails.Invert(Tail, Size)) <= LargestActualSize)
        {
            return null;
        }

        string text =
            Invariant($"With {sample.Count} observations for {sample.Width} series and ")
            + $"{Wording.Count(sample.Lags, "lag")}, Johansen's asymptotic p-values are too small, and the tests find "
            + "too many relations. Reinsel and Ahn's correction would multiply the statistics by "
            + $"{Wording.Number(correction, digits: 2)}.";
        return new Warning(WarningCode.SmallSample, text);
    }
}
