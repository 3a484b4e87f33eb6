using System.Numerics;
using Backshift.Numerics;

namespace Backshift.Arima;

/// <summary>
/// Looks for the highest of an ARMA likelihood's maxima, from deterministic starts. Nearly all the extra maxima are a
/// smaller model plus an AR and an MA root that almost cancel, or lie on the MA boundary. So a mixed model starts from
/// the optima of the models nested in it, and from those with such pairs of roots added. Optima are remembered, so that
/// a search over orders fits each model once.
/// </summary>
/// <param name="problem">The data.</param>
/// <param name="largest">The structure in which every one to be fitted is nested.</param>
/// <param name="cancellation">Stops the search.</param>
internal sealed class ArmaOptimizer(ArimaProblem problem, ArmaStructure largest, CancellationToken cancellation)
{
    /// <summary>The most work, in nested models times observations times states, for fitting them all.</summary>
    private const double ExplorationBudget = 4e7;

    /// <summary>The most nested models that are all fitted, however short the sample.</summary>
    private const int MostNestedModels = 200;

    /// <summary>With fixed coefficients, this many scattered starts are screened, besides white noise.</summary>
    private const int ScreenedWithFixed = 255;

    /// <summary>The number of those, best first, that are followed to a maximum.</summary>
    private const int RunsWithFixed = 8;

    /// <summary>A nested model is only a start or a candidate, and needs fewer digits.</summary>
    private const double NestedTolerance = 1e-4;

    /// <summary>A pass in 32 digits is slow, and only confirms a maximum that is already found.</summary>
    private const double ExtendedTolerance = 1e-6;

    /// <summary>A nested optimum is a start unless its log-likelihood is lower than the best by this much.</summary>
    private const double NestedGap = 1;

    /// <summary>In a shorter sample than this, no maximum is taken to be the highest without a search.</summary>
    private const int DecisiveObservations = 500;

    /// <summary>Roots count as well apart at this many times 1 / sqrt(n), the order of their standard errors.</summary>
    private const double DecisiveDistance = 5;

    /// <summary>An inverse MA root is well clear of the unit circle up to this modulus.</summary>
    private const double DecisiveModulus = 0.97;

    // The number of frequencies in a scan for a cycle that the nested model missed.
    private const int FewestFrequencies = 24;
    private const int CoarseFrequencies = 40;
    private const int MostFrequencies = 512;

    private readonly Dictionary<long, ArmaOptimum> optima = [];

    /// <summary>The workspace, made for the largest structure.</summary>
    public ConcentratedLikelihood Likelihood { get; } = problem.Likelihood(largest);

    /// <summary>The log-likelihood is a sum over the observations, and its rounding grows with their number.</summary>
    private double Tolerance => 1e-11 * (problem.Observations + 100);

    /// <summary>The best maximum of a structure nested in the largest.</summary>
    public ArmaOptimum Maximize(ArmaStructure structure) => Confirm(Explore(structure), fixedValues: null);

    /// <summary>The best maximum with any coefficients fixed; NaN marks the free ones.</summary>
    public ArmaOptimum Maximize(ArmaStructure structure, double[] fixedValues)
    {
        if (Vectors.CountObserved(fixedValues) == 0)
        {
            return Maximize(structure);
        }

        var local = new ArmaLocalOptimizer(Likelihood, structure, fixedValues, Tolerance, cancellation);
        double[] whiteNoise = new double[structure.Count];
        local.MaximizeFromBest([whiteNoise, .. ArmaStarts.Scattered(structure, ScreenedWithFixed)], RunsWithFixed);
        if (local.Result() is not { } optimum)
        {
            throw new InputException(
                "No stationary model has the fixed AR coefficients. Fix other values, or difference the series."
            );
        }

        return Confirm(optimum, fixedValues);
    }

    /// <summary>
    /// One run, to a looser tolerance, from the best of the given starts: for searches that need a good model more
    /// than the highest maximum.
    /// </summary>
    public ArmaOptimum? MaximizeOnce(ArmaStructure structure, IReadOnlyList<double[]> starts, double tolerance)
    {
        var local = new ArmaLocalOptimizer(Likelihood, structure, fixedValues: null, tolerance, cancellation);
        local.MaximizeFromBest(starts, count: 1);
        return local.Best;
    }

    /// <summary>Whether every pair of factors is a pure AR or a lone MA(1), and so has no roots to cancel.</summary>
    private static bool IsSimple(ArmaStructure structure)
    {
        for (int pair = 0; pair < structure.Periods.Length; pair++)
        {
            int ar = structure.ArFactor(pair).Order;
            int ma = structure.MaFactor(pair).Order;
            if (ma > 1 || (ma == 1 && ar > 0))
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>
    /// Whether the inverse roots of a pair of factors, largest first, are well apart and well away from zero and the
    /// unit circle, and leave no room for a cancelling complex pair.
    /// </summary>
    private static bool AreWellSeparated(Complex[] ar, Complex[] ma, double distance)
    {
        int shared = Math.Min(ar.Length, ma.Length);
        if (shared > 1 || ma.Any(root => root.Magnitude > DecisiveModulus))
        {
            return false;
        }

        if (shared == 0)
        {
            return true;
        }

        bool nearlyCancel = ma.Any(root => ar.Any(other => (root - other).Magnitude < distance));
        bool bothNearZero = Math.Max(ar[^1].Magnitude, ma[^1].Magnitude) < distance;
        return !nearlyCancel && !bothNearZero;
    }

    /// <summary>The best maximum of a structure, searched for the first time that it is asked for.</summary>
    private ArmaOptimum Explore(ArmaStructure structure)
    {
        long key = Key(structure);
        if (optima.TryGetValue(key, out ArmaOptimum? known))
        {
            return known;
        }

        double tolerance = structure == largest ? Tolerance : NestedTolerance;
        ArmaLocalOptimizer local = IsSimple(structure)
            ? new ArmaLocalOptimizer(Likelihood, structure, fixedValues: null, tolerance, cancellation)
            : ArmaLocalOptimizer.ForManyStarts(Likelihood, structure, tolerance, cancellation);
        local.MaximizeFromBest(ArmaStarts.FromMoments(structure, problem.Standardized), count: 1);
        if (local.Best is null)
        {
            local.MaximizeFrom(new double[structure.Count]);
        }

        if (!IsSimple(structure) && !IsClearlyHighest(local.Best))
        {
            LookForOtherMaxima(local, structure);
        }

        MaBoundarySearch.AcrossCircle(local, problem, structure);
        MaBoundarySearch.AlongCircle(local, problem, structure);
        if (local.Result() is not { } optimum)
        {
            throw new EstimationException("The likelihood is not finite at any starting point.");
        }

        optima[key] = optimum;
        return optimum;
    }

    /// <summary>The orders, as the digits of one number whose radices the largest structure gives.</summary>
    private long Key(ArmaStructure structure)
    {
        long key = 0;
        for (int f = 0; f < structure.Orders.Length; f++)
        {
            key = (key * (largest.Orders[f] + 1)) + structure.Orders[f];
        }

        return key;
    }

    /// <summary>
    /// In a long sample, a maximum whose roots are well separated stands too far above the nested models for a
    /// cancelling real pair to catch up. A complex pair can, by fitting a cycle that the model missed, so a model with
    /// room for one is always searched further.
    /// </summary>
    private bool IsClearlyHighest(ArmaOptimum? optimum)
    {
        if (problem.Observations < DecisiveObservations || optimum is not { Converged: true })
        {
            return false;
        }

        double distance = DecisiveDistance / Math.Sqrt(problem.Observations);
        for (int pair = 0; pair < optimum.Structure.Periods.Length; pair++)
        {
            Complex[] ar = ArimaRoots.Of(optimum.Structure.ArFactor(pair), optimum.Coefficients);
            Complex[] ma = ArimaRoots.Of(optimum.Structure.MaFactor(pair), optimum.Coefficients);
            if (!AreWellSeparated(ar, ma, distance))
            {
                return false;
            }
        }

        return true;
    }

    private void LookForOtherMaxima(ArmaLocalOptimizer local, ArmaStructure structure)
    {
        bool fitsNested = CanAffordNestedModels(structure);
        if (fitsNested)
        {
            StartFromOneTermFewer(local, structure);
            for (int pair = 0; pair < structure.Periods.Length; pair++)
            {
                StartFromCancellingRoots(local, structure, pair);
            }
        }

        // With no AR root to cancel against, or no time for the nested models, the best guide is an even spread.
        if (structure.ArDegree == 0 || !fitsNested)
        {
            local.MaximizeFromBest(ArmaStarts.Scattered(structure, count: 16), count: fitsNested ? 2 : 4);
        }
    }

    private bool CanAffordNestedModels(ArmaStructure structure)
    {
        double models = 1;
        foreach (int order in structure.Orders)
        {
            models *= order + 1;
        }

        // The general filter costs a further factor of the state's size, and the fast one a column for each dummy.
        double overhead = Likelihood is FilterLikelihood ? structure.StateSize + 8 : 1 + problem.MissingCount;
        double costOfPass = (double)problem.Observations * (structure.StateSize + 4) * (1 + problem.Rank) * overhead;
        return models <= MostNestedModels && models * costOfPass <= ExplorationBudget;
    }

    /// <summary>
    /// A run never loses likelihood, so starting from any nested optimum that is higher keeps the larger model above
    /// it.
    /// </summary>
    private void StartFromOneTermFewer(ArmaLocalOptimizer local, ArmaStructure structure)
    {
        for (int f = 0; f < structure.Factors.Length; f++)
        {
            ArmaFactor factor = structure.Factors[f];
            if (factor.Order == 0)
            {
                continue;
            }

            int pair = f / 2;
            ArmaStructure smaller = factor.IsAr
                ? structure.WithMoreTerms(pair, ar: -1)
                : structure.WithMoreTerms(pair, ma: -1);
            ArmaOptimum nested = Explore(smaller);
            if (local.Best is null || nested.Value < local.Best.Value + NestedGap)
            {
                local.MaximizeFrom(structure.Embed(nested.Structure, nested.Coefficients));
            }
        }
    }

    /// <summary>
    /// Starts from smaller models, with AR and MA roots that almost cancel added to one pair of factors.
    /// </summary>
    private void StartFromCancellingRoots(ArmaLocalOptimizer local, ArmaStructure structure, int pair)
    {
        int shared = Math.Min(structure.ArFactor(pair).Order, structure.MaFactor(pair).Order);
        if (shared >= 1)
        {
            ArmaOptimum nested = Explore(structure.WithMoreTerms(pair, ar: -1, ma: -1));
            local.MaximizeFromBest(ArmaStarts.WithRealPair(structure, pair, nested, sign: 1), count: 1);
            local.MaximizeFromBest(ArmaStarts.WithRealPair(structure, pair, nested, sign: -1), count: 1);
        }

        if (shared >= 2)
        {
            ArmaOptimum nested = Explore(structure.WithMoreTerms(pair, ar: -2, ma: -2));
            foreach (int frequencies in ScanSizes(structure.Periods[pair]))
            {
                local.MaximizeFromScan(ArmaStarts.WithNotch(structure, pair, nested, frequencies), count: 4);
                local.MaximizeFromScan(ArmaStarts.WithSpectralPeak(structure, pair, nested, frequencies), count: 3);
            }
        }
    }

    /// <summary>
    /// A long sample has room for narrow features in its spectrum as well as broad, so it gets two scans.
    /// </summary>
    private int[] ScanSizes(int period)
    {
        int cycles = problem.Observations / period;
        if (cycles > 2 * CoarseFrequencies)
        {
            return [CoarseFrequencies, Math.Min(cycles, MostFrequencies)];
        }

        return [Math.Max(cycles, FewestFrequencies)];
    }

    /// <summary>
    /// Near the AR boundary doubles overstate the likelihood, so a winner there runs again in 32 digits.
    /// </summary>
    private ArmaOptimum Confirm(ArmaOptimum optimum, double[]? fixedValues)
    {
        if (optimum.Conditioning <= ConcentratedLikelihood.TrustedConditioning)
        {
            return optimum;
        }

        ConcentratedLikelihood extended = problem.Likelihood(largest, extended: true);
        var local = new ArmaLocalOptimizer(extended, optimum.Structure, fixedValues, ExtendedTolerance, cancellation);
        local.MaximizeFrom(optimum.Coefficients);
        ArmaOptimum confirmed = local.Best ?? optimum;
        return confirmed with { SecondMaximum = optimum.SecondMaximum };
    }
}
