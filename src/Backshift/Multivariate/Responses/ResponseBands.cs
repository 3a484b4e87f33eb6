using Backshift.Inference;
using Backshift.Numerics;
using static Backshift.Multivariate.LaneVector;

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
    private readonly int draws;

    /// <summary>For each shock, and each place in its path, the value in every draw.</summary>
    private readonly double[][] values;

    private ResponseBands(int width, int steps, int draws)
    {
        this.width = width;
        this.draws = draws;
        values = new double[width][];
        for (int shock = 0; shock < width; shock++)
        {
            values[shock] = GC.AllocateUninitializedArray<double>((steps + 1) * width * draws);
        }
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
        IEnumerable<BootstrapEstimate[]> Round(VarSystem generator, int count) =>
            resampler
                .Draw(generator, count, random)
                .Select(regressions => regressions.Select(Estimate).OfType<BootstrapEstimate>().ToArray());

        if (Estimate(ReducedRankRegression.Of(sample, options.Cancellation)) is not { } estimate)
        {
            return null;
        }

        IEnumerable<BootstrapEstimate[]> firstRound = Round(system, options.Draws / FirstRoundDivisor);
        var correction = BiasCorrection.Measure(firstRound.SelectMany(batch => batch), estimate, layout, relations);
        if (correction is null)
        {
            return null;
        }

        var bands = new ResponseBands(layout.Width, steps, options.Draws);
        VarSystem corrected = correction.Generator(estimate);
        var responses = new LaneResponses(layout.Width, layout.Lags, steps);
        foreach (BootstrapEstimate[] batch in Round(corrected, options.Draws))
        {
            double[][,] impacts = Array.ConvertAll(batch, correction.Impact);
            responses.Trace(correction.Systems(batch, impacts, sample.Count), impacts);
            bands.Add(responses, batch.Length);
        }

        return bands.Count >= LeastFittedShare * options.Draws ? bands : null;
    }

    /// <summary>
    /// The band of one response at each step, for a level in per cent. The draws are corrected for bias and the
    /// estimates are not, so the band is widened where it would not hold them.
    /// </summary>
    public Interval[] Around(double[] estimates, int shock, int series, double level)
    {
        var quantiles = new TailQuantiles(Count, tail: (100 - level) / 200);
        var band = new Interval[estimates.Length];
        for (int step = 0; step < band.Length; step++)
        {
            ReadOnlySpan<double> drawn = values[shock].AsSpan(((step * width) + series) * draws, Count);
            double lower = Math.Min(estimates[step], quantiles.Lower(drawn));
            double upper = Math.Max(estimates[step], quantiles.Upper(drawn));
            band[step] = new Interval(level, lower, upper);
        }

        return band;
    }

    /// <summary>Keeps those of the first lanes that have not overflowed.</summary>
    private void Add(LaneResponses responses, int used)
    {
        Span<int> kept = stackalloc int[Lanes];
        int count = 0;
        for (int lane = 0; lane < used; lane++)
        {
            if (responses.IsFinite(lane))
            {
                kept[count++] = lane;
            }
        }

        for (int shock = 0; shock < width; shock++)
        {
            ReadOnlySpan<double> path = responses.Paths[shock].Span;
            for (int place = 0; place * Lanes < path.Length; place++)
            {
                Span<double> target = values[shock].AsSpan((place * draws) + Count, count);
                for (int i = 0; i < target.Length; i++)
                {
                    target[i] = path[(place * Lanes) + kept[i]];
                }
            }
        }

        Count += count;
    }
}
