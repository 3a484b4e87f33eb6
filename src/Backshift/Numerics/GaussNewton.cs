namespace Backshift.Numerics;

/// <summary>Residuals e(theta) whose sum of squares is to be least.</summary>
internal interface IResiduals
{
    /// <summary>The residuals; null where the point is infeasible.</summary>
    double[]? At(double[] point);

    /// <summary>Z, the derivatives of the residuals: one array for each parameter.</summary>
    double[][] Jacobian(double[] point);
}

/// <summary>
/// Nonlinear least squares by the steps theta - (Z'Z)^-1 Z'e, with a line search. Where Z is so nearly collinear that only a sliver of
/// the step helps, later steps are damped as Marquardt's are. Nothing depends on the units of the parameters or the residuals.
/// </summary>
/// <param name="residuals">The problem.</param>
/// <param name="bounds">The largest absolute value of each parameter; zero holds it where it starts.</param>
/// <param name="cancellation">Stops the search.</param>
internal sealed class GaussNewton(IResiduals residuals, double[] bounds, CancellationToken cancellation)
{
    /// <summary>The search has converged when the step is this small a part of a standard error, squared.</summary>
    private const double Tolerance = 1e-13;

    public int MaxIterations { get; init; } = 300;

    /// <summary>Moves <paramref name="point"/> to a local minimum. An infeasible start gives an infinite value.</summary>
    public Minimum Minimize(double[] point)
    {
        double[]? errors = residuals.At(point);
        double value = SumOfSquares(errors), damping = 0;
        for (int iteration = 0; iteration < MaxIterations && double.IsFinite(value); iteration++)
        {
            cancellation.ThrowIfCancellationRequested();
            double[][] jacobian = residuals.Jacobian(point);
            double[] gradient = Array.ConvertAll(jacobian, column => Vectors.Dot(column, errors));
            int[] free = [.. Enumerable.Range(0, point.Length).Where(i => bounds[i] > 0 && !(Math.Abs(point[i]) >= bounds[i] && point[i] * gradient[i] < 0))];
            double[] step = Step(jacobian, errors!, free, 0);
            double promise = -Vectors.Dot(gradient, step), unit = value / errors!.Length;
            if (promise <= Math.Max(Tolerance * unit, 4e-16 * value))
            {
                // The sum of squares can no longer judge a step, but the step is still right.
                return new Minimum(Move(point, step, 1) is var last && SumOfSquares(residuals.At(last)) is var final && final <= value * (1 + 1e-13) ? Accept(point, last, final) : value, true, iteration);
            }

            step = damping > 0 ? Step(jacobian, errors, free, damping) : step;
            (double share, double[]? lower) = LineSearch(point, step, value, -Vectors.Dot(gradient, step));
            if (lower is not null)
            {
                errors = lower;
                value = Accept(point, Move(point, step, share), SumOfSquares(lower));
            }
            else if (damping >= 1 || promise < 1e-8 * unit)
            {
                return new Minimum(value, promise < 1e-3 * unit, iteration);
            }

            damping = lower is null || share < 0.1 ? Math.Clamp(30 * damping, 1e-4, 1e3) : damping > 1e-7 ? damping / 10 : 0;
        }

        return new Minimum(value, false, MaxIterations);
    }

    /// <summary>Minus the coefficients of the regression of the residuals on the <paramref name="free"/> columns; zero for a collinear one.</summary>
    public static double[] Step(double[][] jacobian, double[] errors, int[] free, double damping)
    {
        double[] Damped(double[] column, int position)
        {
            double[] longer = [.. column, .. new double[free.Length]];
            longer[column.Length + position] = Math.Sqrt(damping * Vectors.Dot(column, column));
            return longer;
        }

        double[] slopes = damping == 0
            ? LeastSquares.Fit([.. free.Select(i => jacobian[i])], errors).Coefficients
            : LeastSquares.Fit([.. free.Select((i, position) => Damped(jacobian[i], position))], [.. errors, .. new double[free.Length]]).Coefficients;
        var step = new double[jacobian.Length];
        for (int j = 0; j < free.Length; j++)
        {
            step[free[j]] = -slopes[j];
        }

        return step;
    }

    private static double SumOfSquares(double[]? errors) => errors is not null && Vectors.Dot(errors, errors) is var sum && double.IsFinite(sum) ? sum : double.PositiveInfinity;

    private static double Accept(double[] point, double[] moved, double value)
    {
        moved.CopyTo(point, 0);
        return value;
    }

    private double[] Move(double[] point, double[] step, double share) =>
        [.. point.Select((value, i) => bounds[i] > 0 ? Math.Clamp(value + (share * step[i]), -bounds[i], bounds[i]) : value)];

    /// <summary>
    /// A share of the step that lowers the sum of squares, with the residuals there. With large residuals the whole step is often
    /// much too long or too short, so the minimum of the parabola through both values and the first slope is tried as well.
    /// </summary>
    private (double Share, double[]? Errors) LineSearch(double[] point, double[] step, double value, double promise)
    {
        for (double share = 1; share > 1e-4;)
        {
            double[]? errors = residuals.At(Move(point, step, share));
            double next = SumOfSquares(errors), bend = next - value + (2 * share * promise), best = bend > 0 ? share * promise / bend : 4;
            if (next < value)
            {
                double other = share * Math.Min(best, 4);
                double[]? others = Math.Abs(best - 1) > 0.1 ? residuals.At(Move(point, step, other)) : null;
                return SumOfSquares(others) < next ? (other, others) : (share, errors);
            }

            share *= double.IsFinite(next) ? Math.Clamp(best, 0.1, 0.5) : 0.5;
        }

        return (0, null);
    }
}
