using Backshift.Inference;
using Backshift.Numerics;

namespace Backshift.Multivariate;

/// <summary>
/// Percentile bands of the responses from a bias-corrected residual bootstrap. A VAR is fitted again by least squares
/// in each draw, and an error-correction model by Johansen's method at the same rank, relations included. The draws
/// come from one seeded stream on the calling thread, and no sum depends on the processor's vectors.
/// </summary>
internal sealed class ResponseBands
{
    /// <summary>
    /// The first round has this fraction of the draws of the second. The error of the bias is then about as large as
    /// that of a percentile.
    /// </summary>
    private const int FirstRoundDivisor = 4;

    /// <summary>Bands need this share of the draws, since those that fail are the most extreme.</summary>
    private const double LeastFittedShare = 0.99;

    private readonly int width;

    /// <summary>For each shock, and each place in its path, the value in every draw.</summary>
    private readonly double[][][] values;

    private ResponseBands(int width, int steps, int draws)
    {
        this.width = width;
        double[][] OfShock(int shock) => [.. Enumerable.Range(0, (steps + 1) * width).Select(_ => new double[draws])];
        values = [.. Enumerable.Range(0, width).Select(OfShock)];
    }

    /// <summary>The number of draws that could be fitted.</summary>
    public int Count { get; private set; }

    /// <summary>
    /// Draws the responses; null where too many samples cannot be fitted, as those of an explosive model.
    /// </summary>
    /// <param name="system">The fitted model.</param>
    /// <param name="sample">Its data.</param>
    /// <param name="rank">The rank of an error-correction model; null for a VAR.</param>
    /// <param name="steps">The last step.</param>
    /// <param name="options">The draws and their seed.</param>
    public static ResponseBands? Draw(
        VarSystem system,
        VarSample sample,
        int? rank,
        int steps,
        ImpulseResponseOptions options
    )
    {
        var layout = ErrorCorrectionLayout.Of(sample);
        int relations = rank ?? layout.Width;
        BootstrapEstimate? Estimate(ReducedRankRegression regression) => BootstrapEstimate.Of(regression, relations);

        var random = new SeededRandom(options.Seed);
        var resampler = new VarResampler(sample, system, options.Cancellation);
        IEnumerable<BootstrapEstimate> Round(VarSystem generator, int count) =>
            resampler.Draw(generator, count, random).Select(Estimate).OfType<BootstrapEstimate>();

        if (Estimate(ReducedRankRegression.Of(sample, options.Cancellation)) is not { } estimate)
        {
            return null;
        }

        IEnumerable<BootstrapEstimate> firstRound = Round(system, options.Draws / FirstRoundDivisor);
        var correction = BiasCorrection.Measure(firstRound, estimate, layout, relations);
        if (correction is null)
        {
            return null;
        }

        var bands = new ResponseBands(layout.Width, steps, options.Draws);
        VarSystem corrected = correction.Generator(estimate);
        foreach (BootstrapEstimate draw in Round(corrected, options.Draws))
        {
            bands.Add(correction.Responses(draw, sample.Count, steps));
        }

        return bands.Count >= LeastFittedShare * options.Draws ? bands : null;
    }

    /// <summary>
    /// The band of one response at each step, for a level in per cent. The draws are corrected for bias and the
    /// estimates are not, so the band is widened where it would not hold them.
    /// </summary>
    public Interval[] Around(double[] estimates, int shock, int series, double level)
    {
        double tail = (100 - level) / 200;
        var band = new Interval[estimates.Length];
        for (int step = 0; step < band.Length; step++)
        {
            Span<double> draws = values[shock][(step * width) + series].AsSpan(0, Count);
            double lower = Math.Min(estimates[step], Quantile(draws, tail));
            double upper = Math.Max(estimates[step], Quantile(draws, 1 - tail));
            band[step] = new Interval(level, lower, upper);
        }

        return band;
    }

    /// <summary>
    /// The value whose rank is the probability times one more than the number of draws, interpolated.
    /// </summary>
    private double Quantile(Span<double> draws, double probability)
    {
        double place = Math.Clamp(((Count + 1) * probability) - 1, 0, Count - 1);
        int below = Math.Min((int)place, Count - 2);
        double low = OrderStatistics.Select(draws, below);
        double high = OrderStatistics.Select(draws[(below + 1)..], rank: 0);
        return low + ((place - below) * (high - low));
    }

    private void Add(double[][] paths)
    {
        // An overflow at any step carries on to the last.
        if (!Array.TrueForAll(paths, path => double.IsFinite(path[^1])))
        {
            return;
        }

        for (int shock = 0; shock < width; shock++)
        {
            for (int place = 0; place < paths[shock].Length; place++)
            {
                values[shock][place][Count] = paths[shock][place];
            }
        }

        Count++;
    }
}
