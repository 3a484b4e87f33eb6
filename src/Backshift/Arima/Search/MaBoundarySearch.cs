using System.Numerics;

namespace Backshift.Arima;

/// <summary>
/// Looks for a maximum on the MA boundary. The likelihood is the same for an MA root and its reciprocal, so its slope
/// is zero where the root crosses the unit circle.
/// </summary>
internal static class MaBoundarySearch
{
    /// <summary>A point on the MA boundary is a start unless it is lower than the best by this much.</summary>
    private const double BoundaryGap = 3;

    // From so many observations up, a point on the MA boundary is first tried on one row in so many.
    private const int LongSample = 10_000;
    private const int RowsPerEarlyRow = 16;

    /// <summary>A root is near the circle within this distance, over the number of periods in the sample.</summary>
    private const double NearCircle = 12;

    /// <summary>A scan along the circle takes this many steps of half a Fourier frequency to either side.</summary>
    private const int StepsAlongCircle = 8;

    /// <summary>The most starts from that scan, of which one is usually the known maximum.</summary>
    private const int RunsAlongCircle = 3;

    /// <summary>A point of that scan may be this far below the best, since the AR part has yet to follow.</summary>
    private const double GapAlongCircle = 8;

    /// <summary>
    /// Along the circle the likelihood rises and falls with each Fourier frequency, so a complex pair of roots near it
    /// has rival maxima at neighbouring angles. Starts from the highest of those.
    /// </summary>
    public static void AlongCircle(ArmaLocalOptimizer local, ArimaProblem problem, ArmaStructure structure)
    {
        foreach (ArmaFactor factor in structure.Factors)
        {
            if (factor.IsAr || factor.Order < 2 || local.Best is not { } best)
            {
                continue;
            }

            double periods = (double)problem.Observations / factor.Period;
            Complex[] roots = ArimaRoots.Of(factor, best.Coefficients);
            bool isPair = roots.Length > 1 && roots[0].Imaginary != 0 && roots[1] == Complex.Conjugate(roots[0]);
            if (isPair && (1 - roots[0].Magnitude) * periods < NearCircle)
            {
                List<double[]> scan = AtNeighboringAngles(factor, roots, best.Coefficients, Math.PI / periods);
                local.MaximizeFromScan(scan, RunsAlongCircle, ceiling: best.Value + GapAlongCircle);
            }
        }
    }

    /// <summary>Starts where a root crosses the circle, if that is a maximum on its path and near the best.</summary>
    public static void AcrossCircle(ArmaLocalOptimizer local, ArimaProblem problem, ArmaStructure structure)
    {
        if (local.Best is not { } best)
        {
            return;
        }

        List<double[]> probes = ArmaStarts.AtBoundary(structure, best.Coefficients);
        if (AreRuledOutEarly(problem, structure, probes, ceiling: best.Value + BoundaryGap))
        {
            return;
        }

        double[] values = local.Screen(probes);
        for (int i = 0; i < probes.Count; i += 2)
        {
            double onCircle = values[i];
            double justInside = values[i + 1];
            if (onCircle < justInside && onCircle < best.Value + BoundaryGap)
            {
                local.MaximizeFrom(probes[i]);
            }
        }
    }

    /// <summary>
    /// Whether the first rows of a long sample already put every probe on the circle above a ceiling. The filter never
    /// settles there, so a whole pass is slow. Further rows only add to the sum of squares S, and |Omega| is at least
    /// one, so a value is at least n log(S / n) / 2.
    /// </summary>
    private static bool AreRuledOutEarly(
        ArimaProblem problem,
        ArmaStructure structure,
        List<double[]> probes,
        double ceiling
    )
    {
        int n = problem.Observations;
        if (n < LongSample || problem.MissingCount > 0 || probes.Count == 0)
        {
            return false;
        }

        ConcentratedLikelihood firstRows = problem.LikelihoodOfFirst(n / RowsPerEarlyRow, structure);
        for (int i = 0; i < probes.Count; i += 2)
        {
            firstRows.Fill(probes[i]);
            firstRows.Evaluate(structure, lanes: 1);
            double leastValue = 0.5 * n * Math.Log(firstRows.SumOfSquares(0) / n);
            if (!(leastValue > ceiling))
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>Points with a factor's first pair of inverse roots on the circle, at angles about their own.</summary>
    private static List<double[]> AtNeighboringAngles(
        ArmaFactor factor,
        Complex[] roots,
        double[] coefficients,
        double spacing
    )
    {
        double center = Math.Abs(roots[0].Phase);
        Complex[] moved = [.. roots];
        List<double[]> scan = [];
        for (int step = -StepsAlongCircle; step < StepsAlongCircle; step++)
        {
            double angle = center + (step * spacing);
            if (angle is > 0 and < Math.PI)
            {
                moved[0] = Complex.FromPolarCoordinates(1, angle);
                moved[1] = Complex.Conjugate(moved[0]);
                double[] probe = [.. coefficients];
                ArimaRoots.SetMaRoots(factor, moved, probe);
                scan.Add(probe);
            }
        }

        return scan;
    }
}
