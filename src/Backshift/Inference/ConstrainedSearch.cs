using Backshift.Numerics;

namespace Backshift.Inference;

/// <summary>
/// A maximum under constraints. <paramref name="Held"/> marks the parameters that are fixed or pressed against the edge of their range,
/// and <paramref name="Bread"/> is the inverse of the information along the surface, where it exists.
/// </summary>
internal sealed record ConstrainedMaximum(double[] Point, double Value, bool Converged, bool[] Held, double[,]? Bread);

/// <summary>
/// Maximises any likelihood subject to equations. Each equation is solved for one parameter, and BFGS moves the others in coordinates that
/// make the information the identity, so that the units of the data do not matter.
/// </summary>
internal sealed class ConstrainedSearch(ILikelihood likelihood, bool[] isFixed, Func<double[], bool> admits, CancellationToken cancellation)
{
    /// <summary>
    /// The maximum that a path from <paramref name="start"/> leads to; null where the equations hold nowhere on it. Where a direct step
    /// leaves the parameter space, the equations are tightened by stages.
    /// </summary>
    public ConstrainedMaximum? Maximize(Constraints constraints, double[] start)
    {
        double[] gaps = constraints.Gaps(start), point = start;
        double left = 1, stride = 1;
        for (int attempt = 0; attempt < 40 && stride > 1e-4; attempt++)
        {
            double next = Math.Max(0, left - stride);
            Constraints stage = constraints with { Targets = [.. constraints.Targets.Select((target, i) => target + (next * gaps[i]))] };
            if (Step(stage, point) is not { } maximum)
            {
                stride = (left - next) / 2;
            }
            else if (next == 0)
            {
                return maximum;
            }
            else
            {
                (point, left, stride) = (maximum.Point, next, 2 * stride);
            }
        }

        return null;
    }

    /// <summary>The maximum that one direct step from <paramref name="start"/> leads to; null where that step leaves the parameter space.</summary>
    public ConstrainedMaximum? Step(Constraints constraints, double[] start) => Enter(constraints, start) is { } entry ? Climb(constraints, entry) : null;

    /// <summary>The inverse of an information matrix, with as much added to its diagonal as makes one exist.</summary>
    private static double[,] Regularized(double[,] information)
    {
        int n = information.GetLength(0);
        double[,]? inverse = Matrices.Inverse(information, 1e-12);
        for (double ridge = 1e-4; inverse is null && ridge < 1e3; ridge *= 100)
        {
            inverse = Matrices.Inverse(Matrices.Create(n, n, (i, j) => i != j ? information[i, j] : information[i, i] > 0 ? information[i, i] * (1 + ridge) : 1));
        }

        return inverse ?? Matrices.Identity(n);
    }

    /// <summary>The metric in which only the pivots move. The scales are powers of two, so that "a = 0" gives exactly zero.</summary>
    private static double[,] PivotMetric(List<int> pivots, double[] scales) =>
        Matrices.Create(scales.Length, scales.Length, (i, j) => i == j && pivots.Contains(i) ? scales[i] * scales[i] : 0);

    /// <summary>Each parameter's standard error were the others known, to a power of two; zero for a fixed one.</summary>
    private double[] Scales(double[,] information, double[] point) => [.. point.Select((value, i) =>
        isFixed[i] ? 0 : Vectors.Unit([information[i, i] > 0 && double.IsFinite(information[i, i]) ? 1 / Math.Sqrt(information[i, i]) : value]))];

    /// <summary>A feasible point of the surface: the nearest in standard errors, or the one where only the pivots have moved if that is likelier.</summary>
    private double[]? Enter(Constraints constraints, double[] point)
    {
        double[,] information = likelihood.ExpectedInformation(point);
        double[] scales = Scales(information, point);
        double[,] pivots = PivotMetric(constraints.Pivots(point, scales), scales);
        double[]?[] entries = [Matrices.Inverse(information, isFixed) is { } covariance ? constraints.Project(point, covariance) : null, point];
        return entries.Select(entry => entry is null ? null : constraints.Project(entry, pivots)).OfType<double[]>()
            .Select(entry => (Point: entry, Value: Value(entry))).Where(entry => double.IsFinite(entry.Value))
            .OrderByDescending(entry => entry.Value).FirstOrDefault().Point;
    }

    /// <summary>Searches in rounds, each with the coordinates and the parameters at an edge found afresh.</summary>
    private ConstrainedMaximum? Climb(Constraints constraints, double[] point)
    {
        ConstrainedMaximum? best = null;
        double value = likelihood.Value(point);
        for (int round = 0; round < 30; round++)
        {
            double[,] information = likelihood.ExpectedInformation(point);
            double[] scales = Scales(information, point);
            List<int> pivots = constraints.Pivots(point, scales);
            double[,] metric = PivotMetric(pivots, scales), jacobian = constraints.Jacobian(point);
            if (Constraints.Corrector(jacobian, metric) is not { } corrector)
            {
                return best;
            }

            // Column j of the tangents moves parameter j by one, and the pivots as the equations then require.
            double[,] response = Matrices.Multiply(corrector, jacobian);
            double[] score = Score(point);
            double[] Tangent(int j) => [.. point.Select((_, i) => (i == j ? 1 : 0) - response[i, j])];
            bool AtEdge(int j)
            {
                double[] moved = [.. point], tangent = Tangent(j);
                Vectors.AddScaled(moved, tangent, Math.CopySign(1e-5 * scales[j], Vectors.Dot(score, tangent)));
                return !double.IsFinite(Value(moved));
            }

            bool[] held = [.. point.Select((_, j) => isFixed[j] || (!pivots.Contains(j) && AtEdge(j)))];
            double[][] free = [.. Enumerable.Range(0, point.Length).Where(j => !held[j] && !pivots.Contains(j)).Select(Tangent)];
            double[,] tangents = Matrices.Create(point.Length, free.Length, (i, j) => free[j][i]);
            double[,] curvature = Matrices.Sandwich(Matrices.Transpose(tangents), information);
            double[,] axes = Matrices.Multiply(tangents, Matrices.Cholesky(Regularized(curvature), 0) ?? Matrices.Identity(free.Length));
            var surface = new Surface(this, constraints, point, axes, metric);
            var coordinates = new double[free.Length];
            Minimum minimum = new Minimizer(free.Length) { MaxIterations = 5 + (10 * round), MaxStep = 1e8, Cancellation = cancellation }.Minimize(surface, coordinates);
            if (surface.At(coordinates) is not { } reached || !double.IsFinite(minimum.Value))
            {
                return best;
            }

            bool settled = -minimum.Value - value < 1e-9;
            (point, value) = (reached, -minimum.Value);
            best = new(point, value, settled && minimum.Converged, held, Matrices.Inverse(curvature) is { } inverse ? Matrices.Sandwich(tangents, inverse) : null);
            if (settled)
            {
                break;
            }
        }

        return best;
    }

    private double Value(double[] point) => admits(point) ? likelihood.Value(point) : double.NaN;

    private double[] Score(double[] point) => [.. likelihood.Scores(point).Select((terms, i) => isFixed[i] ? 0 : terms.Sum())];

    /// <summary>Minus the log-likelihood on the surface, at a displacement from <paramref name="origin"/> along <paramref name="axes"/>.</summary>
    private sealed class Surface(ConstrainedSearch search, Constraints constraints, double[] origin, double[,] axes, double[,] metric) : IObjective
    {
        public double[]? At(ReadOnlySpan<double> coordinates)
        {
            double[] point = Matrices.Multiply(axes, coordinates);
            Vectors.AddScaled(point, origin, 1);
            return constraints.Project(point, metric);
        }

        public double Evaluate(ReadOnlySpan<double> point, Span<double> gradient)
        {
            if (At(point) is not { } parameters || search.Value(parameters) is var value && !double.IsFinite(value))
            {
                return double.PositiveInfinity;
            }

            // The score less the part that the Lagrange multipliers account for.
            double[,] jacobian = constraints.Jacobian(parameters);
            double[] score = search.Score(parameters);
            if (Constraints.Corrector(jacobian, metric) is { } corrector)
            {
                Vectors.AddScaled(score, Matrices.Multiply(Matrices.Transpose(jacobian), Matrices.Multiply(Matrices.Transpose(corrector), score)), -1);
            }

            Vectors.Scaled(Matrices.Multiply(Matrices.Transpose(axes), score), -1).CopyTo(gradient);
            return -value;
        }
    }
}
