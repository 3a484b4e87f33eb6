namespace Backshift.Numerics;

/// <summary>
/// Nonlinear least squares by the steps theta - (Z'Z)^-1 Z'e, with a line search. Where Z is so nearly collinear that
/// only a sliver of the step helps, later steps are damped (Marquardt 1963). Nothing depends on the units of the
/// parameters or the residuals.
/// </summary>
/// <param name="residuals">The problem.</param>
/// <param name="bounds">The largest absolute value of each parameter; zero holds it where it starts.</param>
/// <param name="cancellation">Stops the search.</param>
internal sealed class GaussNewton(IResiduals residuals, double[] bounds, CancellationToken cancellation)
{
    /// <summary>
    /// The search has converged when the squared length of the step, in standard errors, is below this.
    /// </summary>
    private const double Tolerance = 1e-13;

    /// <summary>A step that fails with a squared length below this is not worth damping.</summary>
    private const double NegligibleStep = 1e-8;

    /// <summary>A search that can go no further still counts as converged with a squared length below this.</summary>
    private const double LooseTolerance = 1e-3;

    /// <summary>A fall below this share of the sum of squares is lost in its last bits.</summary>
    private const double Resolution = 4e-16;

    /// <summary>The share by which rounding may make the last step seem to raise the sum of squares.</summary>
    private const double RoundingSlack = 1e-13;

    /// <summary>The line search tries shares of the step between these two.</summary>
    private const double ShortestShare = 1e-4;
    private const double LongestShare = 4;

    /// <summary>The least share of a refused step that the next one keeps.</summary>
    private const double LeastKept = 0.1;

    /// <summary>The largest share of a refused step that the next one keeps.</summary>
    private const double MostKept = 0.5;

    /// <summary>The parabola's minimum is not worth trying within this share of a step that helped.</summary>
    private const double NearVertex = 0.1;

    /// <summary>If less than this share of a step helps, the next one is damped more.</summary>
    private const double PoorShare = 0.1;

    /// <summary>
    /// Damping starts at the first of these, rises no higher than the second, and is dropped below the third.
    /// </summary>
    private const double FirstDamping = 1e-4;
    private const double MostDamping = 1e3;
    private const double NegligibleDamping = 1e-7;

    /// <summary>Damping is multiplied by this after a poor step.</summary>
    private const double DampingGrowth = 30;

    /// <summary>Damping is divided by this after a good step.</summary>
    private const double DampingDecay = 10;

    /// <summary>If a step fails with this much damping, the search ends.</summary>
    private const double HopelessDamping = 1;

    public int MaxIterations { get; init; } = 300;

    /// <summary>
    /// Moves <paramref name="point"/> to a local minimum. An infeasible start gives an infinite value.
    /// </summary>
    public Minimum Minimize(double[] point)
    {
        double[]? errors = residuals.At(point);
        double value = SumOfSquares(errors);
        double damping = 0;
        for (int iteration = 0; iteration < MaxIterations && double.IsFinite(value); iteration++)
        {
            cancellation.ThrowIfCancellationRequested();
            double[][] jacobian = residuals.Jacobian(point);
            double[] gradient = Array.ConvertAll(jacobian, column => Vectors.Dot(column, errors));
            int[] free = FreeParameters(point, gradient);
            double[] step = Step(jacobian, errors!, free, damping: 0);
            double expectedFall = -Vectors.Dot(gradient, step);
            double variance = value / errors!.Length;
            if (expectedFall <= Math.Max(Tolerance * variance, Resolution * value))
            {
                return new Minimum(TakeLastStep(point, step, value), Converged: true, iteration);
            }

            if (damping > 0)
            {
                step = Step(jacobian, errors, free, damping);
            }

            Trial? lower = LineSearch(point, step, value, -Vectors.Dot(gradient, step));
            if (lower is not null)
            {
                lower.Point.CopyTo(point, 0);
                errors = lower.Errors;
                value = lower.Value;
            }
            else if (damping >= HopelessDamping || expectedFall < NegligibleStep * variance)
            {
                return new Minimum(value, Converged: expectedFall < LooseTolerance * variance, iteration);
            }

            damping = NextDamping(damping, helpfulShare: lower?.Share ?? 0);
        }

        return new Minimum(value, Converged: false, MaxIterations);
    }

    /// <summary>
    /// Minus the coefficients of the regression of the residuals on the <paramref name="free"/> columns; zero for a
    /// collinear one.
    /// </summary>
    public static double[] Step(double[][] jacobian, double[] errors, int[] free, double damping)
    {
        double[][] columns = Array.ConvertAll(free, i => jacobian[i]);
        LeastSquares regression = damping == 0 ? LeastSquares.Fit(columns, errors) : Ridge(columns, errors, damping);
        var step = new double[jacobian.Length];
        for (int j = 0; j < free.Length; j++)
        {
            step[free[j]] = -regression.Coefficients[j];
        }

        return step;
    }

    /// <summary>
    /// Raises the diagonal of Z'Z by the share <paramref name="damping"/>, with one more row for each column.
    /// </summary>
    private static LeastSquares Ridge(double[][] columns, double[] errors, double damping)
    {
        var zeros = new double[columns.Length];
        var augmented = new double[columns.Length][];
        for (int j = 0; j < columns.Length; j++)
        {
            double[] column = columns[j];
            augmented[j] = [.. column, .. zeros];
            augmented[j][column.Length + j] = Math.Sqrt(damping * Vectors.Dot(column, column));
        }

        return LeastSquares.Fit(augmented, [.. errors, .. zeros]);
    }

    private static double NextDamping(double damping, double helpfulShare)
    {
        if (helpfulShare < PoorShare)
        {
            return Math.Clamp(DampingGrowth * damping, FirstDamping, MostDamping);
        }

        return damping > NegligibleDamping ? damping / DampingDecay : 0;
    }

    private static double SumOfSquares(double[]? errors)
    {
        if (errors is null)
        {
            return double.PositiveInfinity;
        }

        double sum = Vectors.Dot(errors, errors);
        return double.IsFinite(sum) ? sum : double.PositiveInfinity;
    }

    /// <summary>The parameters that are neither held nor pressed against a bound.</summary>
    private int[] FreeParameters(double[] point, double[] gradient)
    {
        bool IsPressed(int i) => Math.Abs(point[i]) >= bounds[i] && point[i] * gradient[i] < 0;
        return [.. Enumerable.Range(0, point.Length).Where(i => bounds[i] > 0 && !IsPressed(i))];
    }

    /// <summary>
    /// At convergence the sum of squares can no longer judge a step, but the step is still right. Returns the value
    /// that the search ends with.
    /// </summary>
    private double TakeLastStep(double[] point, double[] step, double value)
    {
        Trial last = Try(point, step, share: 1);
        if (last.Value <= value * (1 + RoundingSlack))
        {
            last.Point.CopyTo(point, 0);
            return last.Value;
        }

        return value;
    }

    /// <summary>
    /// A point along the step with a lower sum of squares, or null. With large residuals the whole step is often much
    /// too long or too short, so unlike <see cref="ArmijoSearch"/> this also tries the minimum of the parabola after a
    /// success.
    /// </summary>
    private Trial? LineSearch(double[] point, double[] step, double value, double expectedFall)
    {
        double share = 1;
        while (share > ShortestShare)
        {
            Trial trial = Try(point, step, share);

            // The minimum of the parabola through both values and the first slope, as a multiple of this share.
            double curvature = trial.Value - value + (2 * share * expectedFall);
            double vertex = curvature > 0 ? share * expectedFall / curvature : LongestShare;
            if (trial.Value < value)
            {
                bool vertexIsElsewhere = Math.Abs(vertex - 1) > NearVertex;
                Trial? atVertex = vertexIsElsewhere ? Try(point, step, share * Math.Min(vertex, LongestShare)) : null;
                return atVertex?.Value < trial.Value ? atVertex : trial;
            }

            share *= double.IsFinite(trial.Value) ? Math.Clamp(vertex, LeastKept, MostKept) : MostKept;
        }

        return null;
    }

    private Trial Try(double[] point, double[] step, double share)
    {
        double[] moved = [.. point];
        for (int i = 0; i < moved.Length; i++)
        {
            if (bounds[i] > 0)
            {
                moved[i] = Math.Clamp(point[i] + (share * step[i]), -bounds[i], bounds[i]);
            }
        }

        double[]? errors = residuals.At(moved);
        return new Trial(share, moved, errors, SumOfSquares(errors));
    }

    /// <summary>A share of a step, with the point, the residuals and the sum of squares that it leads to.</summary>
    private sealed record Trial(double Share, double[] Point, double[]? Errors, double Value);
}
