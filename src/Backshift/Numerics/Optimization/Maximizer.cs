namespace Backshift.Numerics;

/// <summary>Maximises a log-likelihood that has no analytic gradient, by the BFGS of <see cref="Minimizer"/>.</summary>
internal static class Maximizer
{
    /// <summary>The step of the second differences, for parameters scaled so that a step of one is large.</summary>
    private const double HessianStep = 1e-4;

    /// <summary>Added to each second derivative, so that a flat direction still gets a bounded step.</summary>
    private const double Ridge = 0.1;

    /// <summary>After preconditioning the unit of each coordinate is about one standard error.</summary>
    private const double LongestPreconditionedStep = 3;

    /// <summary>BFGS from a start, with the same <paramref name="curvature"/> assumed in every direction.</summary>
    public static LocalMaximum Maximize(
        Func<double[], double> function,
        double[] start,
        double curvature,
        double tolerance,
        double longestStep,
        CancellationToken cancellation
    )
    {
        double[] point = [.. start];
        Minimizer minimizer = Create(start.Length, curvature, tolerance, longestStep, cancellation);
        Minimum minimum = minimizer.Minimize(x => -function(x), point);
        return new LocalMaximum(point, -minimum.Value, minimum.Converged);
    }

    /// <summary>
    /// BFGS in coordinates in which minus the Hessian of <paramref name="guide"/> at the start is the identity. Near a
    /// maximum that takes few steps, and the guide may be a cheap approximation of the function.
    /// </summary>
    public static LocalMaximum MaximizePreconditioned(
        Func<double[], double> function,
        Func<double[], double> guide,
        double[] start,
        double tolerance,
        CancellationToken cancellation
    )
    {
        double[] steps = Vectors.Filled(start.Length, HessianStep);
        double[,] axes = Preconditioner(Derivatives.Hessian(x => -guide(x), start, steps));
        LocalMaximum maximum = Maximize(
            offset => function(PointAt(start, axes, offset)),
            start: new double[start.Length],
            curvature: 1,
            tolerance,
            LongestPreconditionedStep,
            cancellation
        );
        return maximum with { Point = PointAt(start, axes, maximum.Point) };
    }

    /// <summary>The same for a function that is its own guide, and that takes several points at once.</summary>
    public static LocalMaximum MaximizePreconditioned(
        Func<double[][], double[]> valuesAt,
        double[] start,
        double tolerance,
        CancellationToken cancellation
    )
    {
        double[] Negated(double[][] points) => Vectors.Scaled(valuesAt(points), -1);
        double[] steps = Vectors.Filled(start.Length, HessianStep);
        double[,] axes = Preconditioner(new BatchFunction(Negated).Hessian(start, steps));

        double[] AlongAxes(double[][] offsets) => Negated(Array.ConvertAll(offsets, x => PointAt(start, axes, x)));
        var offset = new double[start.Length];
        Minimizer minimizer = Create(start.Length, curvature: 1, tolerance, LongestPreconditionedStep, cancellation);
        Minimum minimum = minimizer.Minimize(new BatchFunction(AlongAxes), offset);
        return new LocalMaximum(PointAt(start, axes, offset), -minimum.Value, minimum.Converged);
    }

    private static Minimizer Create(
        int size,
        double curvature,
        double tolerance,
        double longestStep,
        CancellationToken cancellation
    ) =>
        new(size)
        {
            Curvature = curvature,
            Tolerance = tolerance,
            MaxStep = longestStep,
            Cancellation = cancellation,
        };

    private static double[] PointAt(double[] start, double[,] axes, double[] offset)
    {
        double[] point = Matrices.Multiply(axes, offset);
        Vectors.AddScaled(point, start, 1);
        return point;
    }

    /// <summary>
    /// The Cholesky factor of the inverse of minus the Hessian, with a ridge. Where that matrix is not positive
    /// definite, its diagonal alone serves.
    /// </summary>
    private static double[,] Preconditioner(double[,] curvature)
    {
        int size = curvature.GetLength(0);
        var diagonal = new double[size, size];
        for (int i = 0; i < size; i++)
        {
            double magnitude = double.IsFinite(curvature[i, i]) ? Math.Abs(curvature[i, i]) : 0;
            curvature[i, i] = magnitude + Ridge;
            diagonal[i, i] = curvature[i, i];
        }

        return FactorOfInverse(curvature) ?? FactorOfInverse(diagonal)!;
    }

    private static double[,]? FactorOfInverse(double[,] matrix)
    {
        double[,]? inverse = Matrices.Inverse(matrix);
        return inverse is null ? null : Matrices.Cholesky(inverse);
    }
}
