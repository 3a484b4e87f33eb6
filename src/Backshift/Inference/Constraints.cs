using Backshift.Numerics;

namespace Backshift.Inference;

/// <summary>The equations g(theta) = <paramref name="Targets"/> on a fit's parameters, and the geometry of the surface on which they hold.</summary>
internal sealed record Constraints(IReadOnlyList<CoefficientFunction> Functions, double[] Targets)
{
    public int Count => Functions.Count;

    /// <summary>By how much each equation fails.</summary>
    public double[] Gaps(double[] point) => [.. Functions.Select((function, i) => function.Value(point) - Targets[i])];

    /// <summary>The derivatives G of the equations, one a row.</summary>
    public double[,] Jacobian(double[] point)
    {
        double[][] rows = [.. Functions.Select(function => function.Gradient(point))];
        return Matrices.Create(Count, point.Length, (i, j) => rows[i][j]);
    }

    /// <summary>V G' (G V G')^-1, which turns gaps into the shortest step that closes them; null where G V G' is singular.</summary>
    public static double[,]? Corrector(double[,] jacobian, double[,] metric) =>
        Matrices.Inverse(Matrices.Sandwich(jacobian, metric)) is { } inverse ? Matrices.Multiply(Matrices.Transpose(Matrices.Multiply(jacobian, metric)), inverse) : null;

    /// <summary>
    /// Newton's method for a point of the surface, by steps that are shortest where <paramref name="metric"/> is the covariance of the parameters.
    /// Null where it finds none.
    /// </summary>
    public double[]? Project(double[] start, double[,] metric)
    {
        double[] point = start;
        for (int iteration = 0; iteration < 100; iteration++)
        {
            double[,] jacobian = Jacobian(point);
            if (Matrices.Inverse(Matrices.Sandwich(jacobian, metric)) is not { } weight)
            {
                return null;
            }

            double[] gaps = Gaps(point), step = Matrices.Multiply(Corrector(jacobian, metric)!, gaps), next = point;
            double distance = Matrices.Quadratic(weight, gaps);
            bool closer = false;
            for (double share = 1; share > 1e-6 && distance > 0 && !closer; share /= 2)
            {
                next = [.. point];
                Vectors.AddScaled(next, step, -share);
                closer = Matrices.Quadratic(weight, Gaps(next)) < distance;
            }

            if (!closer || distance < 1e-24)
            {
                // What is left is rounding, if it is a negligible part of a standard error.
                return distance < 1e-10 ? (closer ? next : point) : null;
            }

            point = next;
        }

        return null;
    }

    /// <summary>
    /// One parameter for each equation to be solved for, by elimination with the largest pivot in units of <paramref name="scales"/>.
    /// The list stops short at the first equation that says nothing new about the parameters whose scale is not zero.
    /// </summary>
    public List<int> Pivots(double[] point, double[] scales)
    {
        List<int> pivots = [];
        List<double[]> reduced = [];
        foreach (CoefficientFunction function in Functions)
        {
            double[] row = [.. function.Gradient(point).Select((slope, j) => scales[j] == 0 ? 0 : slope * scales[j])];
            double before = Vectors.Largest(row);
            for (int i = 0; i < pivots.Count; i++)
            {
                Vectors.AddScaled(row, reduced[i], -row[pivots[i]] / reduced[i][pivots[i]]);
            }

            double largest = Vectors.Largest(row);
            if (!(largest > 1e-10 * before))
            {
                break;
            }

            pivots.Add(Array.FindIndex(row, entry => Math.Abs(entry) == largest));
            reduced.Add(row);
        }

        return pivots;
    }
}
