using Backshift.Numerics;

namespace Backshift.Arima;

/// <summary>A local maximum of the likelihood. <paramref name="Value"/> is minus the log-likelihood, up to a constant; the MA part is invertible.</summary>
internal sealed record ArmaOptimum(ArmaStructure Structure, double[] Coefficients, double Value, bool Converged, double Conditioning)
{
    /// <summary>The best maximum with clearly other coefficients, where the search met one.</summary>
    public ArmaOptimum? Rival { get; init; }
}

/// <summary>
/// Climbs the likelihood of one structure from given starts, with the value and its gradient in the lanes of one pass. AR factors move as the inverse
/// hyperbolic tangents of their partial autocorrelations, so that they stay stationary. MA coefficients move freely: the exact likelihood is the same on
/// both sides of the unit circle, which makes a maximum on it an ordinary one.
/// </summary>
internal sealed class ArmaClimber : IObjective
{
    /// <summary>Two points this close in every coordinate are on the same peak.</summary>
    private const double SamePeak = 0.08;

    private readonly ConcentratedLikelihood likelihood;
    private readonly ArmaStructure structure;
    private readonly Minimizer minimizer;
    private readonly double[] held, coordinates, coefficients;
    private readonly int[] free;

    /// <summary>Whether each coefficient belongs to an AR factor that moves as partial autocorrelations, which one with a fixed coefficient cannot.</summary>
    private readonly bool[] isPartial;
    private readonly List<(double[] Point, ArmaOptimum Optimum)> peaks = [];
    private double conditioning;
    private Verdict verdict;

    /// <summary>Sets up the climbs. In <paramref name="fixedValues"/>, NaN marks a free coefficient.</summary>
    public ArmaClimber(ConcentratedLikelihood likelihood, ArmaStructure structure, double[]? fixedValues, double tolerance, CancellationToken cancellation)
    {
        this.likelihood = likelihood;
        this.structure = structure;
        held = fixedValues ?? Vectors.Filled(structure.Count, double.NaN);
        coordinates = new double[structure.Count];
        coefficients = new double[structure.Count];
        isPartial = new bool[structure.Count];
        free = new int[structure.Count - Vectors.Observed(held)];
        for (int i = 0, next = 0; i < held.Length; i++)
        {
            if (double.IsNaN(held[i]))
            {
                free[next++] = i;
            }
        }

        foreach (ArmaFactor factor in structure.Factors)
        {
            isPartial.AsSpan(factor.Range).Fill(factor.IsAr && Vectors.Observed(held.AsSpan(factor.Range)) == 0);
        }

        // In these coordinates one observation carries about one unit of information on each coefficient.
        minimizer = new Minimizer(free.Length) { Curvature = 1.1 * likelihood.Observations, MaxStep = 0.7, Tolerance = tolerance, MaxIterations = 100 + (40 * free.Length), Cancellation = cancellation };
    }

    private enum Verdict
    {
        None,
        KnownPeak,
        LowerPeak,
        AtBoundary,
        FarSide,
    }

    /// <summary>The highest peak so far.</summary>
    public ArmaOptimum? Best { get; private set; }

    /// <summary>The highest peak with its rival.</summary>
    public ArmaOptimum? Result()
    {
        ArmaOptimum? rival = null;
        foreach ((_, ArmaOptimum peak) in peaks)
        {
            rival = peak.Converged && Distance(peak.Coefficients, Best!.Coefficients) > 0.2 && !(rival?.Value <= peak.Value) ? peak : rival;
        }

        return rival is null ? Best : Best! with { Rival = rival };
    }

    /// <summary>The values at many points, a pass for each <see cref="ConcentratedLikelihood.Width"/> of them; infinite where one is infeasible. Fixed coefficients are put into the points.</summary>
    public double[] Screen(IReadOnlyList<double[]> points)
    {
        var values = new double[points.Count];
        for (int first = 0; first < values.Length; first += likelihood.Width)
        {
            for (int lane = 0; lane < likelihood.Width; lane++)
            {
                likelihood.Set(lane, Hold(points[Math.Min(first + lane, values.Length - 1)]));
            }

            likelihood.Evaluate(structure);
            for (int lane = 0; lane < likelihood.Width && first + lane < values.Length; lane++)
            {
                values[first + lane] = likelihood.Value(lane) is var value && double.IsNaN(value) ? double.PositiveInfinity : value;
            }
        }

        return values;
    }

    /// <summary>Climbs from a start, and records the peak unless it is one already met.</summary>
    public void Climb(double[] start)
    {
        for (int round = 0; round < 4 && ToPoint(Hold(start)) is { } point; round++)
        {
            verdict = Verdict.None;
            Minimum end = minimizer.Minimize(this, point);
            if (verdict == Verdict.KnownPeak || !double.IsFinite(end.Value))
            {
                return;
            }

            Decode(point);
            ToCoefficients();
            start = Invertible([.. coefficients]);
            if (verdict != Verdict.FarSide || round == 3)
            {
                var peak = new ArmaOptimum(structure, start, end.Value, end.Converged || verdict is Verdict.LowerPeak or Verdict.AtBoundary, conditioning);
                peaks.Add((ToPoint(start) ?? point, peak));
                Best = Best?.Value <= peak.Value ? Best : peak;
                return;
            }
        }
    }

    double IObjective.Evaluate(ReadOnlySpan<double> point, Span<double> gradient)
    {
        // Rounding grows with the AR variance, and the step of the differences must grow with its root.
        double step = Math.Clamp(4e-9 * Math.Sqrt(Decode(point)), 1e-7 * Math.Pow(likelihood.Observations, 0.25), 1e-4), value = 0, squares = 0, logDeterminant = 0;
        int width = likelihood.Width, n = likelihood.Observations;
        for (int first = 0; first <= free.Length; first += width)
        {
            int count = Math.Min(width, free.Length + 1 - first);
            ToCoefficients();
            likelihood.Fill(coefficients);
            for (int lane = first == 0 ? 1 : 0; lane < count; lane++)
            {
                int i = free[first + lane - 1];
                double center = coordinates[i];
                coordinates[i] += isPartial[i] ? step * (1 - (center * center)) : step;
                ToCoefficients();
                likelihood.Set(lane, coefficients);
                coordinates[i] = center;
            }

            likelihood.Evaluate(structure);
            if (first == 0)
            {
                (value, squares, logDeterminant, conditioning) = (likelihood.Value(0), likelihood.SumOfSquares(0), likelihood.LogDeterminant(0), likelihood.Conditioning(0));
            }

            for (int lane = first == 0 ? 1 : 0; lane < count; lane++)
            {
                // The ratio is all but 1, so two terms of its logarithm's series are exact enough.
                double ratio = (likelihood.SumOfSquares(lane) - squares) / squares;
                double slope = 0.5 * ((n * ratio * (1 - (ratio / 2))) + likelihood.LogDeterminant(lane) - logDeterminant) / step;
                gradient[first + lane - 1] = slope;
                value = double.IsNaN(slope + likelihood.Conditioning(lane)) ? double.NaN : value;
            }
        }

        return value;
    }

    bool IObjective.Abandon(ReadOnlySpan<double> point, double value, double expectedFall)
    {
        foreach ((double[] known, ArmaOptimum peak) in peaks)
        {
            verdict = value >= peak.Value && Distance(point, known) < SamePeak ? Verdict.KnownPeak : verdict;
        }

        if (verdict == Verdict.None)
        {
            // Towards a supremum on the AR boundary each step gains less than the last, for ever; and a climb that has all but stopped well below the best is not worth finishing.
            verdict = conditioning > 1e4 && expectedFall < 3e-5 ? Verdict.AtBoundary
                : value - Best?.Value is > 0.1 and var gap && expectedFall < 2e-3 * gap ? Verdict.LowerPeak
                : IsFarSide() ? Verdict.FarSide
                : Verdict.None;
        }

        return verdict != Verdict.None;
    }

    private static double Distance(ReadOnlySpan<double> a, ReadOnlySpan<double> b)
    {
        double distance = 0;
        for (int i = 0; i < a.Length; i++)
        {
            distance = Math.Max(distance, Math.Abs(a[i] - b[i]));
        }

        return distance;
    }

    /// <summary>Whether an MA factor is far outside the invertible region, where the surface is stretched and the climb crawls.</summary>
    private bool IsFarSide()
    {
        foreach (ArmaFactor factor in structure.Factors)
        {
            if (!factor.IsAr && factor.Order > 0 && CanFlip(factor) && (Math.Abs(coordinates[factor.Offset + factor.Order - 1]) > 1.3 || Math.Abs(coordinates[factor.Offset]) > factor.Order + 0.3))
            {
                return true;
            }
        }

        return false;
    }

    private bool CanFlip(ArmaFactor factor) => free.Length == held.Length || Vectors.Observed(held.AsSpan(factor.Range)) == 0;

    private double[] Hold(double[] point)
    {
        for (int i = 0; free.Length < held.Length && i < held.Length; i++)
        {
            point[i] = double.IsNaN(held[i]) ? point[i] : held[i];
        }

        return point;
    }

    /// <summary>Sets <see cref="coordinates"/> to partial autocorrelations and plain coefficients, and returns the AR variance that they imply factor by factor.</summary>
    private double Decode(ReadOnlySpan<double> point)
    {
        double rest = 1;
        held.CopyTo(coordinates, 0);
        for (int j = 0; j < free.Length; j++)
        {
            double value = coordinates[free[j]] = isPartial[free[j]] ? 1 - (2 / (Math.Exp(2 * point[j]) + 1)) : point[j];
            rest *= isPartial[free[j]] ? 1 - (value * value) : 1;
        }

        return 1 / rest;
    }

    private void ToCoefficients()
    {
        for (int i = 0; i < coordinates.Length; i++)
        {
            coefficients[i] = coordinates[i];
        }

        for (int f = 0; f < structure.Factors.Length; f += 2)
        {
            if (structure.Factors[f] is { Order: > 1 } factor && isPartial[factor.Offset])
            {
                Polynomials.FromPartials(coefficients.AsSpan(factor.Offset, factor.Order));
            }
        }
    }

    private double[]? ToPoint(double[] start)
    {
        start.CopyTo(coordinates, 0);
        foreach (ArmaFactor factor in structure.Factors)
        {
            if (factor.Order > 0 && isPartial[factor.Offset] && !Polynomials.ToPartials(coordinates.AsSpan(factor.Range)))
            {
                return null;
            }
        }

        var point = new double[free.Length];
        for (int j = 0; j < free.Length; j++)
        {
            point[j] = isPartial[free[j]] ? Math.Atanh(coordinates[free[j]]) : coordinates[free[j]];
        }

        return point;
    }

    /// <summary>Replaces each MA root inside the unit circle by its reciprocal, which leaves the likelihood as it is.</summary>
    private double[] Invertible(double[] values)
    {
        foreach (ArmaFactor factor in structure.Factors)
        {
            if (!factor.IsAr && CanFlip(factor) && ArmaStructure.LargestPartial(factor, values) >= 1)
            {
                System.Numerics.Complex[] roots = Polynomials.InverseRoots(Polynomials.Factor(values.AsSpan(factor.Range), 1));
                Array.Clear(values, factor.Offset, factor.Order);
                Polynomials.FromInverseRoots(Array.ConvertAll(roots, root => root.Magnitude > 1 ? 1 / root : root)).AsSpan(1).CopyTo(values.AsSpan(factor.Offset));
            }
        }

        return values;
    }
}
