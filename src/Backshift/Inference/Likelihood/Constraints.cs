using Backshift.Numerics;

namespace Backshift.Inference;

/// <summary>
/// The equations g(theta) = <paramref name="Targets"/> on a fit's parameters, and the geometry of the surface on which
/// they hold.
/// </summary>
internal sealed record Constraints(IReadOnlyList<CoefficientFunction> Functions, double[] Targets)
{
    private const int MostNewtonSteps = 100;

    /// <summary>A Newton step is halved down to this share of its length.</summary>
    private const double ShortestShare = 1e-6;

    /// <summary>At this squared distance from the surface, in standard errors, nothing is left to gain.</summary>
    private const double ExactDistance = 1e-24;

    /// <summary>
    /// A squared distance that no step shortens is rounding, if it is this small a part of a standard error.
    /// </summary>
    private const double NegligibleDistance = 1e-10;

    /// <summary>An equation says nothing new if elimination leaves no more than this share of its gradient.</summary>
    private const double DependentShare = 1e-10;

    public int Count => Functions.Count;

    /// <summary>The positions of the coefficients that the equations name, perhaps more than once.</summary>
    public IEnumerable<int> Arguments => Functions.SelectMany(function => function.Arguments);

    /// <summary>
    /// V G' (G V G')^-1, which turns gaps into the shortest step that closes them; null where G V G' is singular.
    /// </summary>
    public static double[,]? Corrector(double[,] jacobian, double[,] metric) =>
        GapWeights(jacobian, metric) is { } weights ? Corrector(jacobian, metric, weights) : null;

    /// <summary>By how much each equation fails.</summary>
    public double[] Gaps(double[] point) => [.. Functions.Select((function, i) => function.Value(point) - Targets[i])];

    /// <summary>The derivatives G of the equations, one a row.</summary>
    public double[,] Jacobian(double[] point)
    {
        double[][] rows = [.. Functions.Select(function => function.Gradient(point))];
        return Matrices.Create(Count, point.Length, (i, j) => rows[i][j]);
    }

    /// <summary>
    /// Newton's method for a point of the surface, by steps that are shortest where <paramref name="metric"/> is the
    /// covariance of the parameters. Null where it finds none.
    /// </summary>
    public double[]? Project(double[] start, double[,] metric)
    {
        double[] point = start;
        for (int iteration = 0; iteration < MostNewtonSteps; iteration++)
        {
            double[,] jacobian = Jacobian(point);
            double[,]? weights = GapWeights(jacobian, metric);
            if (weights is null)
            {
                return null;
            }

            double[] gaps = Gaps(point);
            double[] step = Matrices.Multiply(Corrector(jacobian, metric, weights), gaps);
            double distance = Matrices.Quadratic(weights, gaps);
            double[]? closer = StepCloser(point, step, weights, distance);
            if (closer is null)
            {
                return distance < NegligibleDistance ? point : null;
            }

            if (distance < ExactDistance)
            {
                return closer;
            }

            point = closer;
        }

        return null;
    }

    /// <summary>
    /// One parameter for each equation to be solved for, by elimination with the largest pivot in units of
    /// <paramref name="scales"/>. The list stops short at the first equation that says nothing new about the parameters
    /// whose scale is not zero.
    /// </summary>
    public List<int> Pivots(double[] point, double[] scales)
    {
        List<int> pivots = [];
        List<double[]> reducedRows = [];
        foreach (CoefficientFunction function in Functions)
        {
            double[] gradient = function.Gradient(point);
            double[] row = [.. gradient.Select((derivative, j) => scales[j] == 0 ? 0 : derivative * scales[j])];
            double largestBefore = Vectors.Largest(row);
            for (int i = 0; i < pivots.Count; i++)
            {
                double multiple = -row[pivots[i]] / reducedRows[i][pivots[i]];
                Vectors.AddScaled(row, reducedRows[i], multiple);
            }

            double largest = Vectors.Largest(row);
            if (!(largest > DependentShare * largestBefore))
            {
                break;
            }

            pivots.Add(Array.FindIndex(row, entry => Math.Abs(entry) == largest));
            reducedRows.Add(row);
        }

        return pivots;
    }

    /// <summary>(G V G')^-1, in which the gaps measure the squared distance from the surface.</summary>
    private static double[,]? GapWeights(double[,] jacobian, double[,] metric) =>
        Matrices.Inverse(Matrices.Sandwich(jacobian, metric));

    private static double[,] Corrector(double[,] jacobian, double[,] metric, double[,] gapWeights) =>
        Matrices.Multiply(Matrices.Transpose(Matrices.Multiply(jacobian, metric)), gapWeights);

    /// <summary>The point less the step, halved until it is nearer to the surface; null where it never is.</summary>
    private double[]? StepCloser(double[] point, double[] step, double[,] gapWeights, double distance)
    {
        if (!(distance > 0))
        {
            return null;
        }

        for (double share = 1; share > ShortestShare; share /= 2)
        {
            double[] candidate = [.. point];
            Vectors.AddScaled(candidate, step, -share);
            if (Matrices.Quadratic(gapWeights, Gaps(candidate)) < distance)
            {
                return candidate;
            }
        }

        return null;
    }
}
