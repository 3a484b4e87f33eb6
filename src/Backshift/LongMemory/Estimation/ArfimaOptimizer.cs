using Backshift.Numerics;
using Backshift.StateSpace;

namespace Backshift.LongMemory;

/// <summary>
/// Finds the maxima of an ARFIMA likelihood. A coarse Whittle likelihood, whose cost does not grow with the sample, is
/// maximised from many starts. The real one is maximised only from the best of those maxima, preconditioned by the
/// coarse one's curvature.
/// </summary>
/// <param name="likelihoodFor">The likelihood to maximise, for a given number of AR coefficients.</param>
/// <param name="coarseSpectrum">The spectrum of the first fit's residuals.</param>
/// <param name="cancellation">Stops the search.</param>
internal sealed class ArfimaOptimizer(
    Func<int, ArfimaLikelihood> likelihoodFor,
    PooledSpectrum coarseSpectrum,
    CancellationToken cancellation
)
{
    /// <summary>Up to this length the exact likelihood is cheap, and Whittle's a poor guide to it.</summary>
    private const int LongestShortSample = 500;

    /// <summary>Up to this p + q, a search also starts from the maxima of the models nested in it.</summary>
    private const int LargestNestingOrder = 6;

    private const double CoarseTolerance = 1e-6;

    /// <summary>The longest step of the coarse search, in radians of its sines.</summary>
    private const double LongestCoarseStep = 0.5;

    /// <summary>
    /// The real search stops at this gain, plus <see cref="RoundingPerObservation"/> for each observation.
    /// </summary>
    private const double FinalTolerance = 1e-9;
    private const double RoundingPerObservation = 1e-13;

    /// <summary>A search could never leave the flat limit of a sine, so a start is pulled back to this.</summary>
    private const double LargestStartingSine = 0.999;

    /// <summary>Maxima whose log-likelihoods are closer than this count as one.</summary>
    private const double DistinctGap = 1e-3;

    /// <summary>A maximum that converged outranks one that did not and is higher by less than this.</summary>
    private const double ConvergenceBonus = 1e-7;

    private static readonly Shortlist ShortSampleShortlist = new(MostMaxima: 4, LogLikelihoodGap: 6);
    private static readonly Shortlist LongSampleShortlist = new(MostMaxima: 3, LogLikelihoodGap: 3);

    private readonly Dictionary<(int Ar, int Ma), LocalMaximum[]> knownCoarseMaxima = [];
    private readonly Dictionary<(int Ar, int Ma), LocalMaximum[]> knownMaxima = [];

    private bool IsShortSample => coarseSpectrum.Length <= LongestShortSample;

    /// <summary>The distinct maxima, highest first; none where no start is admissible.</summary>
    public LocalMaximum[] Maxima(ArfimaMapping model)
    {
        if (!knownMaxima.TryGetValue(model.Orders, out LocalMaximum[]? maxima))
        {
            maxima = FindMaxima(model);
            knownMaxima[model.Orders] = maxima;
        }

        return maxima;
    }

    private static LocalMaximum[] Distinct(IEnumerable<LocalMaximum> found)
    {
        static double Merit(LocalMaximum maximum) => maximum.Value + (maximum.Converged ? ConvergenceBonus : 0);

        var ranking = new LocalOptima<LocalMaximum>(isBetter: (maximum, earlier) => Merit(maximum) > Merit(earlier));
        foreach (LocalMaximum maximum in found.Where(maximum => double.IsFinite(maximum.Value)))
        {
            ranking.Add(maximum);
        }

        return ranking.Distinct((maximum, above) => maximum.Value < above.Value - DistinctGap);
    }

    private static double AwayFromLimit(double angle) =>
        Math.Asin(Math.Clamp(Math.Sin(angle), -LargestStartingSine, LargestStartingSine));

    private LocalMaximum[] FindMaxima(ArfimaMapping model)
    {
        Func<double[], double> objective = Objective(likelihoodFor(model.ArOrder), model);
        Func<double[], double> guide = CoarseObjective(model);
        double tolerance = FinalTolerance + (RoundingPerObservation * coarseSpectrum.Length);
        LocalMaximum MaximizeFrom(double[] start) =>
            Maximizer.MaximizePreconditioned(objective, guide, start, tolerance, cancellation);

        List<LocalMaximum> found = [.. PromisingStarts(model).Select(MaximizeFrom)];
        foreach (NestedArfima nested in model.Nested())
        {
            LocalMaximum? smaller = NestedMaximum(model, nested);
            if (smaller is null)
            {
                continue;
            }

            // In a long sample another search is costly, and is made only if the smaller model would otherwise fit
            // better.
            if (IsShortSample || found.TrueForAll(maximum => maximum.Value < smaller.Value))
            {
                found.Add(MaximizeFrom(nested.Embed(smaller.Point)));
            }
        }

        return Distinct(found);
    }

    /// <summary>The best maxima of the coarse likelihood, as starts for the real one.</summary>
    private IEnumerable<double[]> PromisingStarts(ArfimaMapping model)
    {
        Shortlist shortlist = IsShortSample ? ShortSampleShortlist : LongSampleShortlist;
        LocalMaximum[] coarse = CoarseMaxima(model);
        return coarse
            .Where(maximum => maximum.Value > coarse[0].Value - shortlist.LogLikelihoodGap)
            .Take(shortlist.MostMaxima)
            .Select(maximum => model.HasFixedTerms ? maximum.Point : Array.ConvertAll(maximum.Point, AwayFromLimit));
    }

    /// <summary>The best maximum of a nested model, if that is cheap to find or is already known.</summary>
    private LocalMaximum? NestedMaximum(ArfimaMapping model, NestedArfima nested)
    {
        if (IsShortSample && model.ArmaOrder <= LargestNestingOrder)
        {
            return Maxima(nested.Mapping).FirstOrDefault();
        }

        return knownMaxima.GetValueOrDefault(nested.Mapping.Orders)?.FirstOrDefault();
    }

    private LocalMaximum[] CoarseMaxima(ArfimaMapping model)
    {
        if (knownCoarseMaxima.TryGetValue(model.Orders, out LocalMaximum[]? known))
        {
            return known;
        }

        Func<double[], double> objective = CoarseObjective(model);
        double curvature = coarseSpectrum.Length;
        LocalMaximum MaximizeFrom(double[] start) =>
            Maximizer.Maximize(objective, start, curvature, CoarseTolerance, LongestCoarseStep, cancellation);

        LocalMaximum[] maxima = Distinct(model.Starts().Concat(NestedCoarseStarts(model)).Select(MaximizeFrom));
        knownCoarseMaxima[model.Orders] = maxima;
        return maxima;
    }

    private IEnumerable<double[]> NestedCoarseStarts(ArfimaMapping model)
    {
        if (model.ArmaOrder > LargestNestingOrder)
        {
            yield break;
        }

        foreach (NestedArfima nested in model.Nested())
        {
            LocalMaximum[] maxima = CoarseMaxima(nested.Mapping);
            if (maxima.Length > 0)
            {
                yield return nested.Embed(maxima[0].Point);
            }
        }
    }

    private Func<double[], double> CoarseObjective(ArfimaMapping model)
    {
        var likelihood = new WhittleLikelihood(model.ArOrder, coarseSpectrum, initialCoefficients: [], isFixed: []);
        return Objective(likelihood, model);
    }

    /// <summary>
    /// The log-likelihood at a point of the search, with the regression and the variance concentrated out.
    /// </summary>
    private Func<double[], double> Objective(ArfimaLikelihood likelihood, ArfimaMapping model) =>
        point =>
        {
            double[]? parameters = model.ToParameters(point);
            GlsFit? fit = parameters is null ? null : likelihood.Concentrate(parameters, cancellation);
            return fit?.ScaledLogLikelihood ?? double.NegativeInfinity;
        };

    /// <summary>How many coarse maxima are followed up, and how far below the best they may lie.</summary>
    private sealed record Shortlist(int MostMaxima, double LogLikelihoodGap);
}
