using Backshift.Numerics;

namespace Backshift.Arima;

/// <summary>
/// Maximises the likelihood of one structure from the starts that it is given, and keeps the local maxima. It gives up
/// on a start as soon as it is clear that nothing new will come of it.
/// </summary>
internal sealed class ArmaLocalOptimizer : IObjective
{
    /// <summary>Two points this close along every axis lead to the same maximum.</summary>
    private const double SameMaximum = 0.08;

    /// <summary>A second maximum must differ from the best by more than this in some coefficient.</summary>
    private const double DistinctMaximum = 0.2;

    /// <summary>The most runs from one start, each after the last was sent back into the invertible region.</summary>
    private const int MostRuns = 4;

    /// <summary>Past this AR variance a run is taken to be heading for a supremum on the AR boundary.</summary>
    private const double BoundaryConditioning = 1e4;

    /// <summary>On the way there each step gains less than the last, for ever, so the run stops at this gain.</summary>
    private const double BoundaryGain = 3e-5;

    /// <summary>A run is well below the best maximum when its log-likelihood is lower by more than this.</summary>
    private const double ClearGap = 0.1;

    /// <summary>Such a run is not worth finishing once it expects to close less than this share of the gap.</summary>
    private const double HopelessShare = 2e-3;

    /// <summary>
    /// A run that is below even a close second maximum will not be reported, so it ends once both its last gain and the
    /// one that it expects are under this share of the gap.
    /// </summary>
    private const double OutrankedShare = 0.03;

    /// <summary>Under the mapping, one observation carries about one unit of information on each coefficient.</summary>
    private const double InformationPerObservation = 1.1;

    /// <summary>The furthest that one coordinate of a point moves in one step.</summary>
    private const double LongestStep = 0.7;

    /// <summary>The information asks for long steps along a ridge, which soon curves away from them.</summary>
    private const double LongestInformedStep = 0.4;

    /// <summary>A run may take this many iterations, and more for each free coefficient.</summary>
    private const int BaseIterations = 100;
    private const int IterationsPerCoefficient = 40;

    private readonly ArmaStructure structure;
    private readonly ArmaParameterMapping mapping;
    private readonly ArmaObjective objective;
    private readonly Minimizer minimizer;
    private readonly LocalOptima<FoundMaximum> maxima = new(
        (found, earlier) => found.Optimum.Value < earlier.Optimum.Value
    );
    private EarlyStop earlyStop;

    /// <summary>What shapes the first steps of each run; without it they follow the gradient.</summary>
    private ArmaInformation? information;

    /// <summary>The value before the current run's last step.</summary>
    private double previousValue;

    /// <summary>The value past which a maximum would be neither the best nor a close second.</summary>
    private double outrankedValue = double.PositiveInfinity;

    /// <param name="likelihood">A workspace for a structure in which this one is nested.</param>
    /// <param name="structure">The model.</param>
    /// <param name="fixedValues">The value of each fixed coefficient, and NaN for the others; null fixes none.</param>
    /// <param name="tolerance">A run has converged when it expects to gain less log-likelihood than this.</param>
    /// <param name="cancellation">Stops a run.</param>
    public ArmaLocalOptimizer(
        ConcentratedLikelihood likelihood,
        ArmaStructure structure,
        double[]? fixedValues,
        double tolerance,
        CancellationToken cancellation
    )
    {
        this.structure = structure;
        mapping = new ArmaParameterMapping(structure, fixedValues);
        objective = new ArmaObjective(likelihood, structure, mapping);
        minimizer = new Minimizer(mapping.Size)
        {
            Curvature = InformationPerObservation * likelihood.Observations,
            MaxStep = LongestStep,
            Tolerance = tolerance,
            MaxIterations = BaseIterations + (IterationsPerCoefficient * mapping.Size),
            Cancellation = cancellation,
        };
    }

    /// <summary>Why a run was stopped before it converged.</summary>
    private enum EarlyStop
    {
        None,
        KnownMaximum,
        LowerMaximum,
        ArBoundary,
        FarFromInvertible,
    }

    /// <summary>The highest maximum so far.</summary>
    public ArmaOptimum? Best => maxima.Best?.Optimum;

    /// <summary>
    /// An optimiser for a likelihood that has ridges and many maxima, with no coefficient fixed. Its runs begin with
    /// the large-sample information, and those that are outranked end sooner.
    /// </summary>
    public static ArmaLocalOptimizer ForManyStarts(
        ConcentratedLikelihood likelihood,
        ArmaStructure structure,
        double tolerance,
        CancellationToken cancellation
    )
    {
        var optimizer = new ArmaLocalOptimizer(likelihood, structure, fixedValues: null, tolerance, cancellation)
        {
            information = new ArmaInformation(structure, likelihood.Observations),
        };
        optimizer.minimizer.MaxStep = LongestInformedStep;
        return optimizer;
    }

    /// <summary>The highest maximum, with the second where there is one.</summary>
    public ArmaOptimum? Result()
    {
        if (maxima.SecondBest(IsSecondMaximum) is not { } second)
        {
            return Best;
        }

        return Best! with
        {
            SecondMaximum = second.Optimum,
        };
    }

    /// <inheritdoc cref="ArmaObjective.Screen"/>
    public double[] Screen(IReadOnlyList<double[]> candidates) => objective.Screen(candidates);

    /// <summary>Maximises from a vector of coefficients, and records the maximum unless it is already known.</summary>
    public void MaximizeFrom(double[] start)
    {
        double[] coefficients = start;
        for (int run = 1; run <= MostRuns; run++)
        {
            mapping.ImposeFixed(coefficients);
            if (mapping.ToPoint(coefficients) is not { } point)
            {
                return;
            }

            earlyStop = EarlyStop.None;
            previousValue = double.MaxValue;
            Minimum end = minimizer.Minimize(this, point);
            if (earlyStop == EarlyStop.KnownMaximum || !double.IsFinite(end.Value))
            {
                return;
            }

            mapping.MoveTo(point);
            coefficients = mapping.InvertibleCoefficients();
            if (earlyStop != EarlyStop.FarFromInvertible || run == MostRuns)
            {
                Record(coefficients, point, end);
                return;
            }
        }
    }

    /// <summary>Maximises from the <paramref name="count"/> starts at which the likelihood is highest.</summary>
    public void MaximizeFromBest(IReadOnlyList<double[]> starts, int count)
    {
        double[] values = starts.Count == 1 ? [0] : Screen(starts);
        MaximizeFromLowest(starts, values, count);
    }

    /// <summary>
    /// The same for a scan over frequencies. Neighbours in it lead to one maximum, so only a start that is at least as
    /// good as both of its neighbours is used, and none whose value is above the ceiling.
    /// </summary>
    public void MaximizeFromScan(IReadOnlyList<double[]> scan, int count, double ceiling = double.PositiveInfinity)
    {
        double[] values = Screen(scan);
        var localMinima = new double[values.Length];
        for (int i = 0; i < values.Length; i++)
        {
            bool previousIsBetter = i > 0 && values[i - 1] < values[i];
            bool nextIsBetter = i + 1 < values.Length && values[i + 1] < values[i];
            localMinima[i] =
                previousIsBetter || nextIsBetter || values[i] > ceiling ? double.PositiveInfinity : values[i];
        }

        MaximizeFromLowest(scan, localMinima, count);
    }

    double IObjective.Evaluate(ReadOnlySpan<double> point, Span<double> gradient) =>
        objective.Evaluate(point, gradient);

    bool IObjective.TryGuessInverseHessian(Span<double> inverseHessian) =>
        information is not null && information.TryInverse(mapping, inverseHessian);

    bool IObjective.Abandon(ReadOnlySpan<double> point, double value, double expectedFall)
    {
        earlyStop = ReasonToStop(point, value, expectedFall);
        return earlyStop != EarlyStop.None;
    }

    private static bool IsSecondMaximum(FoundMaximum other, FoundMaximum best) =>
        other.Optimum.Converged && !AreWithin(other.Optimum.Coefficients, best.Optimum.Coefficients, DistinctMaximum);

    /// <summary>Whether all matching entries differ by less than a distance.</summary>
    private static bool AreWithin(ReadOnlySpan<double> a, ReadOnlySpan<double> b, double distance)
    {
        for (int i = 0; i < a.Length; i++)
        {
            if (Math.Abs(a[i] - b[i]) >= distance)
            {
                return false;
            }
        }

        return true;
    }

    private void MaximizeFromLowest(IReadOnlyList<double[]> starts, double[] values, int count)
    {
        for (int used = 0; used < Math.Min(count, starts.Count); used++)
        {
            int lowest = 0;
            for (int i = 1; i < values.Length; i++)
            {
                if (values[i] < values[lowest])
                {
                    lowest = i;
                }
            }

            if (!double.IsFinite(values[lowest]))
            {
                return;
            }

            MaximizeFrom(starts[lowest]);
            values[lowest] = double.PositiveInfinity;
        }
    }

    private EarlyStop ReasonToStop(ReadOnlySpan<double> point, double value, double expectedFall)
    {
        foreach (FoundMaximum known in maxima.Ranked)
        {
            if (value >= known.Optimum.Value && AreWithin(point, known.Point, SameMaximum))
            {
                return EarlyStop.KnownMaximum;
            }
        }

        if (objective.Conditioning > BoundaryConditioning && expectedFall < BoundaryGain)
        {
            return EarlyStop.ArBoundary;
        }

        double gap = Best is null ? 0 : value - Best.Value;
        double lastFall = previousValue - value;
        previousValue = value;
        bool isOutranked = value > outrankedValue && Math.Max(expectedFall, lastFall) < OutrankedShare * gap;
        if (gap > ClearGap && (isOutranked || expectedFall < HopelessShare * gap))
        {
            return EarlyStop.LowerMaximum;
        }

        return mapping.IsFarFromInvertible() ? EarlyStop.FarFromInvertible : EarlyStop.None;
    }

    private void Record(double[] coefficients, double[] endPoint, Minimum end)
    {
        bool converged = end.Converged || earlyStop is EarlyStop.LowerMaximum or EarlyStop.ArBoundary;
        var optimum = new ArmaOptimum(structure, coefficients, end.Value, converged, objective.Conditioning);
        maxima.Add(new FoundMaximum(mapping.ToPoint(coefficients) ?? endPoint, optimum));
        if (information is not null)
        {
            double second = maxima.SecondBest(IsSecondMaximum)?.Optimum.Value ?? double.PositiveInfinity;
            outrankedValue = Math.Min(second, Best!.Value + ArmaOptimum.CloseGap);
        }
    }

    /// <summary>A maximum, with the optimiser's point at it.</summary>
    private sealed record FoundMaximum(double[] Point, ArmaOptimum Optimum);
}
