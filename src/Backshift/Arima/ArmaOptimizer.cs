using System.Numerics;

namespace Backshift.Arima;

/// <summary>
/// Looks for the highest of an ARMA likelihood's maxima, from deterministic starts. Nearly all the extra maxima are a smaller model plus an AR and an MA root
/// that almost cancel, or lie on the MA boundary; so mixed models climb from the optima of the models nested in them, and from those with such pairs added.
/// Optima are remembered, so that a search over orders fits each model once.
/// </summary>
internal sealed class ArmaOptimizer(ArimaProblem problem, ArmaStructure largest, CancellationToken cancellation)
{
    /// <summary>The most work, in nested models times observations times states, that the full exploration may take.</summary>
    private const double ExplorationBudget = 4e7;

    private readonly Dictionary<long, ArmaOptimum> optima = [];

    public ConcentratedLikelihood Likelihood { get; } = problem.Likelihood(largest);

    private double Tolerance => 1e-11 * (problem.Observations + 100);

    /// <summary>The best maximum of a structure nested in the largest.</summary>
    public ArmaOptimum Maximize(ArmaStructure structure) => Confirm(Explore(structure), null);

    /// <summary>The best maximum with some coefficients held; NaN marks the free ones.</summary>
    public ArmaOptimum Maximize(ArmaStructure structure, double[] fixedValues)
    {
        var climber = new ArmaClimber(Likelihood, structure, fixedValues, Tolerance, cancellation);
        ClimbFromBest(climber, [new double[structure.Count], .. ArmaStarts.Scattered(structure, 255)], 8);
        return Confirm(climber.Result() ?? throw new InputException("No stationary model has the fixed AR coefficients. Fix other values, or difference the series."), fixedValues);
    }

    /// <summary>One climb, to a looser tolerance, from the best of the given starts: for searches that need a good model more than the highest peak.</summary>
    public ArmaOptimum? ClimbOnce(ArmaStructure structure, IReadOnlyList<double[]> starts, double tolerance)
    {
        var climber = new ArmaClimber(Likelihood, structure, null, tolerance, cancellation);
        ClimbFromBest(climber, starts, 1);
        return climber.Best;
    }

    private static void ClimbFromBest(ArmaClimber climber, IReadOnlyList<double[]> starts, int count, bool valleysOnly = false)
    {
        double[] values = starts.Count == 1 ? [0] : climber.Screen(starts);
        if (valleysOnly)
        {
            // Neighbours in a scan over frequencies lead to the same peak.
            values = [.. values.Select((value, i) => (i > 0 && values[i - 1] < value) || (i + 1 < values.Length && values[i + 1] < value) ? double.PositiveInfinity : value)];
        }

        for (int climb = 0; climb < count; climb++)
        {
            int best = 0;
            for (int i = 1; i < values.Length; i++)
            {
                best = values[i] < values[best] ? i : best;
            }

            if (double.IsFinite(values[best]))
            {
                climber.Climb(starts[best]);
                values[best] = double.PositiveInfinity;
            }
        }
    }

    private ArmaOptimum Explore(ArmaStructure structure)
    {
        long key = 0, nested = 1;
        bool simple = true;
        for (int f = 0; f < structure.Orders.Length; f++)
        {
            key = (key * (largest.Orders[f] + 1)) + structure.Orders[f];
            nested = Math.Min(1_000_000, nested * (structure.Orders[f] + 1));
            simple &= f % 2 == 0 || structure.Orders[f] == 0 || (structure.Orders[f] == 1 && structure.Orders[f - 1] == 0);
        }

        if (optima.TryGetValue(key, out ArmaOptimum? known))
        {
            return known;
        }

        // A nested model is only a start or a candidate, and needs fewer digits.
        var climber = new ArmaClimber(Likelihood, structure, null, structure == largest ? Tolerance : 1e-4, cancellation);
        ClimbFromBest(climber, ArmaStarts.FromMoments(structure, problem.Standardized), 1);
        if (climber.Best is null)
        {
            climber.Climb(new double[structure.Count]);
        }

        if (!simple && !IsDecisive(climber.Best))
        {
            double cost = (double)problem.Observations * (structure.StateSize + 4) * (1 + problem.Rank) * (Likelihood is FilterLikelihood ? structure.StateSize + 8 : 1 + problem.Holes);
            bool affordable = nested <= 200 && nested * cost <= ExplorationBudget;
            if (affordable)
            {
                ClimbFromNested(climber, structure);
            }

            // With no AR root to cancel against, or no time for the nested models, there is no better guide than an even spread.
            if (structure.ArDegree == 0 || !affordable)
            {
                ClimbFromBest(climber, ArmaStarts.Scattered(structure, 16), count: affordable ? 2 : 4);
            }
        }

        ProbeBoundary(climber, structure);
        return optima[key] = climber.Result() ?? throw new EstimationException("The likelihood is not finite at any starting point.");
    }

    /// <summary>
    /// In a long sample, a peak whose roots are all well apart, and well away from zero and the circle, stands too far above the nested models for a
    /// cancelling real pair to catch up. A complex pair can, by fitting a cycle that the model missed, so a model with room for one is never decided.
    /// </summary>
    private bool IsDecisive(ArmaOptimum? peak)
    {
        if (problem.Observations < 500 || peak is not { Converged: true })
        {
            return false;
        }

        double margin = 5 / Math.Sqrt(problem.Observations);
        for (int f = 0; f < peak.Structure.Factors.Length; f += 2)
        {
            Complex[] ar = ArimaRoots.Of(peak.Structure.Factors[f], peak.Coefficients), ma = ArimaRoots.Of(peak.Structure.Factors[f + 1], peak.Coefficients);
            if (Math.Min(ar.Length, ma.Length) > 1 || ma.Any(root => root.Magnitude > 0.97 || ar.Any(other => (root - other).Magnitude < margin)) || (ar.Length > 0 && ma.Length > 0 && Math.Max(ar[^1].Magnitude, ma[^1].Magnitude) < margin))
            {
                return false;
            }
        }

        return true;
    }

    private void ClimbFromNested(ArmaClimber climber, ArmaStructure structure)
    {
        for (int f = 0; f < structure.Orders.Length; f++)
        {
            if (structure.Orders[f] > 0)
            {
                // A climb never descends, so starting from any nested optimum that is higher keeps the larger model above it.
                ArmaOptimum nested = Explore(structure.Changed(f, -1));
                if (nested.Value < climber.Best?.Value + 1 || climber.Best is null)
                {
                    climber.Climb(structure.Embed(nested.Structure, nested.Coefficients));
                }
            }
        }

        for (int f = 0; f < structure.Orders.Length; f += 2)
        {
            int shared = Math.Min(structure.Orders[f], structure.Orders[f + 1]);
            if (shared >= 1)
            {
                ArmaOptimum nested = Explore(structure.Changed(f, -1, count: 2));
                foreach (int sign in (ReadOnlySpan<int>)[1, -1])
                {
                    ClimbFromBest(climber, ArmaStarts.WithRealPair(structure, f, nested, sign), count: 1);
                }
            }

            if (shared >= 2)
            {
                ArmaOptimum nested = Explore(structure.Changed(f, -2, count: 2));
                int cycles = problem.Observations / structure.Periods[f / 2];

                // A notch, then a peak, as narrow as the scan can resolve. A long sample has room for narrow ones as well as broad.
                foreach (int count in cycles > 80 ? [40, Math.Min(cycles, 512)] : (int[])[Math.Max(cycles, 24)])
                {
                    ClimbFromBest(climber, ArmaStarts.WithComplexPair(structure, f, nested, count, 1 - (6.0 / count), 1 - (0.2 / count)), count: 4, valleysOnly: true);
                    ClimbFromBest(climber, ArmaStarts.WithComplexPair(structure, f, nested, count, 1 - (0.4 / count), 1 - (2.8 / count)), count: 3, valleysOnly: true);
                }
            }
        }
    }

    /// <summary>The likelihood is always level where an MA root crosses the unit circle. Climbs from there where that is a ridge, not a trough, and not far below the best.</summary>
    private static void ProbeBoundary(ArmaClimber climber, ArmaStructure structure)
    {
        if (climber.Best is not { } best || ArmaStarts.AtBoundary(structure, best.Coefficients) is not { Count: > 0 } probes)
        {
            return;
        }

        double[] values = climber.Screen(probes);
        for (int i = 0; i < probes.Count; i += 2)
        {
            if (values[i] < values[i + 1] && values[i] < best.Value + 3)
            {
                climber.Climb(probes[i]);
            }
        }
    }

    /// <summary>Near the AR boundary doubles overstate the likelihood, so a winner there climbs again in 32 digits.</summary>
    private ArmaOptimum Confirm(ArmaOptimum optimum, double[]? fixedValues)
    {
        if (optimum.Conditioning <= ConcentratedLikelihood.TrustedConditioning)
        {
            return optimum;
        }

        var climber = new ArmaClimber(problem.Likelihood(largest, extended: true), optimum.Structure, fixedValues, 1e-6, cancellation);
        climber.Climb(optimum.Coefficients);
        return (climber.Best ?? optimum) with { Rival = optimum.Rival };
    }
}
