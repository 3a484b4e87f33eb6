namespace Backshift.Numerics;

/// <summary>
/// A function that is cheaper at several points together than at each in turn, with its central differences.
/// </summary>
/// <param name="valuesAt">The value at each of some points.</param>
internal sealed class BatchFunction(Func<double[][], double[]> valuesAt) : IObjective
{
    /// <summary>Near the cube root of a double's precision, which balances rounding against truncation.</summary>
    private const double RelativeStep = 1e-5;

    public double Evaluate(ReadOnlySpan<double> point, Span<double> gradient)
    {
        double[] center = point.ToArray();
        double[] steps = Array.ConvertAll(center, x => RelativeStep * Math.Max(1, Math.Abs(x)));
        (double value, double[] slopes) = InOneBatch(function =>
            (function(center), Derivatives.Gradient(function, center, steps))
        );
        slopes.CopyTo(gradient);
        return value;
    }

    /// <inheritdoc cref="Derivatives.Hessian"/>
    public double[,] Hessian(double[] point, IReadOnlyList<double> steps) =>
        InOneBatch(function => Derivatives.Hessian(function, point, steps));

    /// <summary>
    /// Runs a formula whose points do not depend on its values twice: once to learn the points, and once with their
    /// values. A point that directly repeats is evaluated once.
    /// </summary>
    private TResult InOneBatch<TResult>(Func<Func<double[], double>, TResult> formula)
    {
        List<double[]> points = [];
        Queue<int> places = [];
        formula(point =>
        {
            if (points.Count == 0 || points[^1] != point)
            {
                points.Add(point);
            }

            places.Enqueue(points.Count - 1);
            return 0;
        });
        double[] values = valuesAt([.. points]);
        return formula(_ => values[places.Dequeue()]);
    }
}
