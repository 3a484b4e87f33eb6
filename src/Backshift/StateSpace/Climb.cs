using Backshift.Numerics;

namespace Backshift.StateSpace;

/// <summary>Where a search for a maximum of a log-likelihood ended.</summary>
internal sealed record Peak(double[] Point, double Value, bool Converged);

/// <summary>Searches for a maximum of a log-likelihood that has no analytic gradient.</summary>
internal static class Climb
{
    /// <summary>BFGS from a start, with the same <paramref name="curvature"/> assumed in every direction.</summary>
    public static Peak From(Func<double[], double> function, double[] start, double curvature, double tolerance, CancellationToken cancellation, double longestStep = 1)
    {
        double[] point = [.. start];
        var minimizer = new Minimizer(point.Length) { Curvature = curvature, Tolerance = tolerance, MaxStep = longestStep, Cancellation = cancellation };
        Minimum minimum = minimizer.Minimize(x => -function(x), point);
        return new Peak(point, -minimum.Value, minimum.Converged);
    }

    /// <summary>
    /// BFGS in coordinates that make the curvature of <paramref name="guide"/> at the start the identity. Near a peak that takes few steps,
    /// and the guide may be a cheap approximation of the function.
    /// </summary>
    public static Peak Guided(Func<double[], double> function, Func<double[], double> guide, double[] start, double tolerance, CancellationToken cancellation)
    {
        int size = start.Length;
        double[,] bend = Derivatives.Hessian(x => -guide(x), start, Vectors.Filled(size, 1e-4));
        double[,] Ridged(bool whole) => Matrices.Create(size, size, (i, j) => i == j ? (double.IsFinite(bend[i, i]) ? Math.Abs(bend[i, i]) : 0) + 0.1 : whole ? bend[i, j] : 0);
        double[,] axes = (Matrices.Inverse(Ridged(whole: true)) is { } inverse ? Matrices.Cholesky(inverse) : null) ?? Matrices.Cholesky(Matrices.Inverse(Ridged(whole: false))!)!;
        double[] Place(double[] offset)
        {
            double[] point = Matrices.Multiply(axes, offset);
            Vectors.AddScaled(point, start, 1);
            return point;
        }

        Peak peak = From(offset => function(Place(offset)), new double[size], 1, tolerance, cancellation, longestStep: 3);
        return peak with { Point = Place(peak.Point) };
    }
}
