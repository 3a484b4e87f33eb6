using Backshift.Numerics;

namespace Backshift.LongMemory;

/// <summary>
/// Finds the maxima of an ARFIMA likelihood. A coarse Whittle likelihood, whose cost does not grow with the sample, is climbed from many starts;
/// the real one is climbed only from the best of those peaks, with the coarse one's curvature as its guide.
/// </summary>
/// <param name="likelihood">The likelihood to maximise, for a given number of AR coefficients.</param>
/// <param name="coarse">The spectrum of the first fit's residuals.</param>
/// <param name="cancellation">Stops the search.</param>
internal sealed class ArfimaOptimizer(Func<int, ArfimaLikelihood> likelihood, Spectrum coarse, CancellationToken cancellation)
{
    /// <summary>Up to this length the exact likelihood is cheap, and Whittle's a poor guide to it.</summary>
    private const int Short = 500;

    /// <summary>Up to this p + q, a search also starts from the maxima of the models nested in it.</summary>
    private const int MostNested = 6;

    private readonly Dictionary<(int, int), LocalMaximum[]> coarsePeaks = [], peaks = [];

    /// <summary>The distinct maxima, highest first; none where no start is admissible.</summary>
    public LocalMaximum[] Maxima(ArfimaCoordinates model)
    {
        if (peaks.TryGetValue((model.ArOrder, model.MaOrder), out LocalMaximum[]? known))
        {
            return known;
        }

        Func<double[], double> function = Objective(likelihood(model.ArOrder), model), guide = Guide(model);
        bool isShort = coarse.Length <= Short;
        LocalMaximum Polish(double[] start) => Maximizer.MaximizePreconditioned(function, guide, start, 1e-9 + (1e-13 * coarse.Length), cancellation);
        LocalMaximum[] rough = CoarseMaxima(model);

        // A sine is flat at its limit, so a start there could never leave it.
        List<LocalMaximum> found = [.. rough.Where(peak => peak.Value > rough[0].Value - (isShort ? 6 : 3)).Take(isShort ? 4 : 3)
            .Select(peak => Polish(model.HasFixedTerms ? peak.Point : Array.ConvertAll(peak.Point, x => Math.Asin(Math.Clamp(Math.Sin(x), -0.999, 0.999)))))];
        foreach ((ArfimaCoordinates nested, int place) in model.Nested())
        {
            LocalMaximum[] smaller = isShort && model.ArOrder + model.MaOrder <= MostNested ? Maxima(nested) : peaks.GetValueOrDefault((nested.ArOrder, nested.MaOrder), []);
            if (smaller is [var best, ..] && (isShort || found.All(peak => peak.Value < best.Value)))
            {
                found.Add(Polish([.. best.Point[..place], 0, .. best.Point[place..]]));
            }
        }

        return peaks[(model.ArOrder, model.MaOrder)] = Distinct(found);
    }

    private static LocalMaximum[] Distinct(IEnumerable<LocalMaximum> all)
    {
        LocalMaximum[] sorted = [.. all.Where(peak => double.IsFinite(peak.Value)).OrderByDescending(peak => peak.Value + (peak.Converged ? 1e-7 : 0))];
        return [.. sorted.Where((peak, i) => i == 0 || peak.Value < sorted[i - 1].Value - 1e-3)];
    }

    private Func<double[], double> Objective(ArfimaLikelihood of, ArfimaCoordinates model) =>
        point => (model.Decode(point) is { } shape ? of.Concentrate(shape, cancellation) : null)?.ScaledLogLikelihood ?? double.NegativeInfinity;

    private Func<double[], double> Guide(ArfimaCoordinates model) => Objective(new WhittleLikelihood(model.ArOrder, coarse, [], []), model);

    private LocalMaximum[] CoarseMaxima(ArfimaCoordinates model)
    {
        if (!coarsePeaks.TryGetValue((model.ArOrder, model.MaOrder), out LocalMaximum[]? found))
        {
            IEnumerable<double[]> nested = model.Nested().Where(_ => model.ArOrder + model.MaOrder <= MostNested)
                .SelectMany(smaller => CoarseMaxima(smaller.Model).Take(1).Select(peak => (double[])[.. peak.Point[..smaller.Place], 0, .. peak.Point[smaller.Place..]]));
            Func<double[], double> guide = Guide(model);
            coarsePeaks[(model.ArOrder, model.MaOrder)] = found = Distinct(model.Starts().Concat(nested).Select(start => Maximizer.Maximize(guide, start, coarse.Length, 1e-6, longestStep: 0.5, cancellation)));
        }

        return found;
    }
}
