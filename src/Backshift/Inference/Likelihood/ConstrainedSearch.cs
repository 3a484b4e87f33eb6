using Backshift.Numerics;

namespace Backshift.Inference;

/// <summary>
/// Maximises any likelihood subject to equations, by reduced gradients. Each equation is solved for one parameter, its
/// pivot, and BFGS moves the others in coordinates that make the information the identity, so that the units of the
/// data do not matter.
/// </summary>
/// <param name="likelihood">The likelihood.</param>
/// <param name="isFixed">Which parameters never move.</param>
/// <param name="admits">Rules out parameters that the likelihood itself allows.</param>
/// <param name="cancellation">Stops the search.</param>
internal sealed class ConstrainedSearch(
    ILikelihood likelihood,
    bool[] isFixed,
    Func<double[], bool> admits,
    CancellationToken cancellation
)
{
    /// <summary>A parameter is at the boundary of its range if this many standard errors take it outside.</summary>
    public const double BoundaryProbe = 1e-5;

    private const int MostStages = 40;

    /// <summary>A stage that closes a smaller share of the gaps is getting nowhere.</summary>
    private const double ShortestStride = 1e-4;

    private const int MostRounds = 30;

    /// <summary>Early rounds are short, since their coordinates soon go out of date.</summary>
    private const int FirstRoundIterations = 5;

    private const int MoreIterationsEachRound = 10;

    /// <summary>In standard errors, so in effect no limit: a restriction may put the maximum very far away.</summary>
    private const double LongestStep = 1e8;

    /// <summary>A round that adds less to the log-likelihood is the last.</summary>
    private const double LeastGain = 1e-9;

    /// <summary>
    /// The maximum that a path from <paramref name="start"/> leads to; null where the equations hold nowhere on it.
    /// Where a direct step leaves the parameter space, the equations are tightened by stages.
    /// </summary>
    public ConstrainedMaximum? Maximize(Constraints constraints, double[] start)
    {
        double[] gaps = constraints.Gaps(start);
        double[] point = start;

        // Both are shares of the gaps at the start.
        double open = 1;
        double stride = 1;
        for (int stage = 0; stage < MostStages && stride > ShortestStride; stage++)
        {
            double stillOpen = Math.Max(0, open - stride);
            double[] targets = [.. constraints.Targets.Select((target, i) => target + (stillOpen * gaps[i]))];
            ConstrainedMaximum? maximum = MaximizeDirectly(constraints with { Targets = targets }, point);
            if (maximum is null)
            {
                stride = (open - stillOpen) / 2;
                continue;
            }

            if (stillOpen == 0)
            {
                return maximum;
            }

            point = maximum.Point;
            open = stillOpen;
            stride *= 2;
        }

        return null;
    }

    /// <summary>
    /// The maximum that one direct step from <paramref name="start"/> leads to; null where that step leaves the
    /// parameter space.
    /// </summary>
    public ConstrainedMaximum? MaximizeDirectly(Constraints constraints, double[] start)
    {
        double[]? point = FeasiblePoint(constraints, start);
        if (point is null)
        {
            return null;
        }

        // Each round finds the coordinates, and the parameters at a boundary, afresh.
        ConstrainedMaximum? best = null;
        double value = likelihood.Value(point);
        for (int round = 0; round < MostRounds; round++)
        {
            int iterations = FirstRoundIterations + (MoreIterationsEachRound * round);
            ConstrainedMaximum? reached = SearchOnce(constraints, point, iterations);
            if (reached is null)
            {
                break;
            }

            if (reached.Value - value < LeastGain)
            {
                return reached;
            }

            best = reached with { Converged = false };
            point = reached.Point;
            value = reached.Value;
        }

        return best;
    }

    /// <summary>The inverse of an information matrix, with as much added to its diagonal as makes one exist.</summary>
    private static double[,] RegularizedInverse(double[,] information)
    {
        const double SingularTolerance = 1e-12;
        const double LeastRidge = 1e-4;
        const double MostRidge = 1e3;

        double[,]? inverse = Matrices.Inverse(information, SingularTolerance);
        for (double ridge = LeastRidge; inverse is null && ridge < MostRidge; ridge *= 100)
        {
            var inflated = (double[,])information.Clone();
            for (int i = 0; i < inflated.GetLength(0); i++)
            {
                inflated[i, i] = information[i, i] > 0 ? information[i, i] * (1 + ridge) : 1;
            }

            inverse = Matrices.Inverse(inflated);
        }

        return inverse ?? Matrices.Identity(information.GetLength(0));
    }

    /// <summary>
    /// The metric in which only the pivots move. The scales are powers of two, so that "a = 0" gives exactly zero.
    /// </summary>
    private static double[,] PivotMetric(List<int> pivots, double[] scales)
    {
        var metric = new double[scales.Length, scales.Length];
        foreach (int pivot in pivots)
        {
            metric[pivot, pivot] = scales[pivot] * scales[pivot];
        }

        return metric;
    }

    /// <summary>
    /// Each parameter's standard error were the others known, to a power of two; zero for a fixed one.
    /// </summary>
    private double[] Scales(double[,] information, double[] point)
    {
        var scales = new double[point.Length];
        for (int i = 0; i < scales.Length; i++)
        {
            bool isInformative = information[i, i] > 0 && double.IsFinite(information[i, i]);
            double size = isInformative ? 1 / Math.Sqrt(information[i, i]) : point[i];
            scales[i] = isFixed[i] ? 0 : Vectors.Unit([size]);
        }

        return scales;
    }

    /// <summary>
    /// A feasible point of the surface: the nearest in standard errors, or the one where only the pivots have moved if
    /// that is likelier.
    /// </summary>
    private double[]? FeasiblePoint(Constraints constraints, double[] start)
    {
        double[,] information = likelihood.ExpectedInformation(start);
        double[] scales = Scales(information, start);
        double[,] pivotMetric = PivotMetric(constraints.Pivots(start, scales), scales);
        double[,]? covariance = Matrices.Inverse(information, isFixed);
        double[]? nearest = covariance is null ? null : constraints.Project(start, covariance);
        double[][] origins = nearest is null ? [start] : [nearest, start];

        double[]? best = null;
        double bestValue = double.NegativeInfinity;
        foreach (double[] origin in origins)
        {
            double[]? candidate = constraints.Project(origin, pivotMetric);
            double value = candidate is null ? double.NaN : Value(candidate);
            if (double.IsFinite(value) && value > bestValue)
            {
                best = candidate;
                bestValue = value;
            }
        }

        return best;
    }

    /// <summary>
    /// One run of BFGS along the surface, in the coordinates of a point on it; null where it has none or the run fails.
    /// </summary>
    private ConstrainedMaximum? SearchOnce(Constraints constraints, double[] point, int iterations)
    {
        double[,] information = likelihood.ExpectedInformation(point);
        TangentSpace? space = TangentsAt(constraints, point, information);
        if (space is null)
        {
            return null;
        }

        int dimension = space.Tangents.GetLength(1);
        double[,] curvature = Matrices.Sandwich(Matrices.Transpose(space.Tangents), information);
        double[,] whitening = Matrices.Cholesky(RegularizedInverse(curvature), 0) ?? Matrices.Identity(dimension);
        double[,] axes = Matrices.Multiply(space.Tangents, whitening);
        var surface = new Surface(this, constraints, point, axes, space.PivotMetric);
        var minimizer = new Minimizer(dimension)
        {
            MaxIterations = iterations,
            MaxStep = LongestStep,
            Cancellation = cancellation,
        };
        var coordinates = new double[dimension];
        Minimum minimum = minimizer.Minimize(surface, coordinates);
        double[]? reached = surface.At(coordinates);
        if (reached is null || !double.IsFinite(minimum.Value))
        {
            return null;
        }

        double[,]? inverseCurvature = Matrices.Inverse(curvature);
        double[,]? bread = inverseCurvature is null ? null : Matrices.Sandwich(space.Tangents, inverseCurvature);
        return new ConstrainedMaximum(reached, -minimum.Value, minimum.Converged, space.Held, bread);
    }

    /// <summary>
    /// The directions in which a point may move along the surface; null where the equations are singular there.
    /// </summary>
    private TangentSpace? TangentsAt(Constraints constraints, double[] point, double[,] information)
    {
        double[] scales = Scales(information, point);
        List<int> pivots = constraints.Pivots(point, scales);
        double[,] metric = PivotMetric(pivots, scales);
        double[,] jacobian = constraints.Jacobian(point);
        double[,]? corrector = Constraints.Corrector(jacobian, metric);
        if (corrector is null)
        {
            return null;
        }

        double[,] correction = Matrices.Multiply(corrector, jacobian);
        double[] score = Score(point);
        bool[] held = [.. isFixed];
        List<double[]> tangents = [];
        foreach (int j in Enumerable.Range(0, point.Length).Where(j => !isFixed[j] && !pivots.Contains(j)))
        {
            // Tangent j moves parameter j by one, and the pivots as the equations then require.
            double[] tangent = [.. point.Select((_, i) => (i == j ? 1 : 0) - correction[i, j])];
            double[] uphill = [.. point];
            Vectors.AddScaled(uphill, tangent, Math.CopySign(BoundaryProbe * scales[j], Vectors.Dot(score, tangent)));
            held[j] = !double.IsFinite(Value(uphill));
            if (!held[j])
            {
                tangents.Add(tangent);
            }
        }

        return new TangentSpace(Matrices.Create(point.Length, tangents.Count, (i, j) => tangents[j][i]), held, metric);
    }

    private double Value(double[] point) => admits(point) ? likelihood.Value(point) : double.NaN;

    private double[] Score(double[] point) =>
        [.. likelihood.Scores(point).Select((terms, i) => isFixed[i] ? 0 : terms.Sum())];

    /// <param name="Tangents">One column for each parameter that is neither held nor a pivot.</param>
    /// <param name="Held">Which parameters are fixed, or pressed against the boundary of their range.</param>
    /// <param name="PivotMetric">The metric that brings a point back to the surface.</param>
    private sealed record TangentSpace(double[,] Tangents, bool[] Held, double[,] PivotMetric);

    /// <summary>
    /// Minus the log-likelihood on the surface, at a displacement from <paramref name="origin"/> along
    /// <paramref name="axes"/>.
    /// </summary>
    private sealed class Surface(
        ConstrainedSearch search,
        Constraints constraints,
        double[] origin,
        double[,] axes,
        double[,] metric
    ) : IObjective
    {
        public double[]? At(ReadOnlySpan<double> coordinates)
        {
            double[] point = Matrices.Multiply(axes, coordinates);
            Vectors.AddScaled(point, origin, 1);
            return constraints.Project(point, metric);
        }

        public double Evaluate(ReadOnlySpan<double> point, Span<double> gradient)
        {
            double[]? parameters = At(point);
            if (parameters is null)
            {
                return double.PositiveInfinity;
            }

            double value = search.Value(parameters);
            if (!double.IsFinite(value))
            {
                return double.PositiveInfinity;
            }

            double[] alongAxes = Matrices.Multiply(Matrices.Transpose(axes), ReducedScore(parameters));
            Vectors.Scaled(alongAxes, -1).CopyTo(gradient);
            return -value;
        }

        /// <summary>The score less the part that the Lagrange multipliers account for.</summary>
        private double[] ReducedScore(double[] parameters)
        {
            double[,] jacobian = constraints.Jacobian(parameters);
            double[] score = search.Score(parameters);
            double[,]? corrector = Constraints.Corrector(jacobian, metric);
            if (corrector is not null)
            {
                double[] multipliers = Matrices.Multiply(Matrices.Transpose(corrector), score);
                Vectors.AddScaled(score, Matrices.Multiply(Matrices.Transpose(jacobian), multipliers), -1);
            }

            return score;
        }
    }
}
