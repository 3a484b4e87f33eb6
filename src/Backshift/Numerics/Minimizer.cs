namespace Backshift.Numerics;

/// <summary>A function to minimise. A value that is not finite marks a point as infeasible.</summary>
internal interface IObjective
{
    /// <summary>Returns the value at <paramref name="point"/> and writes its gradient.</summary>
    double Evaluate(ReadOnlySpan<double> point, Span<double> gradient);

    /// <summary>Whether a search that has reached this point is not worth going on with.</summary>
    bool Abandon(ReadOnlySpan<double> point, double value, double expectedFall) => false;
}

/// <summary>Where a search ended.</summary>
internal readonly record struct Minimum(double Value, bool Converged, int Iterations);

/// <summary>
/// BFGS with a backtracking line search, for parameters scaled so that a step of one is large. An instance is a
/// workspace for one thread: it allocates nothing while it searches.
/// </summary>
internal sealed class Minimizer(int size)
{
    private readonly double[] inverseHessian = new double[size * size];
    private readonly double[] gradient = new double[size], trialGradient = new double[size];
    private readonly double[] direction = new double[size], trial = new double[size], scratch = new double[size];

    /// <summary>The search has converged when the quadratic model promises a smaller fall than this.</summary>
    public double Tolerance { get; set; } = 1e-10;

    public int MaxIterations { get; set; } = 500;

    /// <summary>A guess at the second derivative in each direction, which sizes the first step.</summary>
    public double Curvature { get; set; } = 1;

    /// <summary>The furthest that one parameter moves in one step.</summary>
    public double MaxStep { get; set; } = 1;

    public CancellationToken Cancellation { get; set; }

    /// <summary>Minimises a function with no analytic gradient, by central differences.</summary>
    public Minimum Minimize(Func<double[], double> function, Span<double> point) => Minimize(new Differenced(function, size), point);

    /// <summary>Moves <paramref name="point"/> to a local minimum. An infeasible start gives an infinite value.</summary>
    public Minimum Minimize(IObjective objective, Span<double> point)
    {
        double value = objective.Evaluate(point, gradient);
        if (!double.IsFinite(value))
        {
            return new Minimum(double.PositiveInfinity, false, 0);
        }

        Reset();
        bool fresh = true;
        double lastFall = 0;
        for (int iteration = 0; iteration < MaxIterations; iteration++)
        {
            Cancellation.ThrowIfCancellationRequested();
            Apply(gradient, direction);
            double slope = Vectors.Dot(gradient, direction);

            // The last fall must be small too: on a flat ridge the model's promise alone is too pessimistic.
            if (slope >= 0 && slope / 2 < Tolerance && lastFall < 1e3 * Tolerance)
            {
                return new Minimum(value, true, iteration);
            }

            if (objective.Abandon(point, value, slope / 2))
            {
                return new Minimum(value, false, iteration);
            }

            double next = slope > 0 ? LineSearch(objective, point, value, slope) : double.NaN;
            if (next < value)
            {
                Update(point);
                (lastFall, value, fresh) = (value - next, next, false);
            }
            else if (fresh || Math.Abs(slope) < 1e3 * Tolerance)
            {
                // No step lowers the value: what is left of the gradient is rounding, unless it is large.
                return new Minimum(value, Math.Abs(slope) < Math.Max(1e-3, Tolerance), iteration);
            }
            else
            {
                Reset();
                fresh = true;
            }
        }

        return new Minimum(value, false, MaxIterations);
    }

    private void Reset()
    {
        Array.Clear(inverseHessian);
        for (int i = 0; i < size; i++)
        {
            inverseHessian[(i * size) + i] = 1 / Curvature;
        }
    }

    private void Apply(double[] vector, double[] result)
    {
        for (int i = 0, entry = 0; i < result.Length; i++)
        {
            double sum = 0;
            foreach (double element in vector)
            {
                sum += inverseHessian[entry++] * element;
            }

            result[i] = sum;
        }
    }

    /// <summary>Shortens the step until Armijo's condition holds, leaving the point in <see cref="trial"/>. NaN where it never does.</summary>
    private double LineSearch(IObjective objective, ReadOnlySpan<double> point, double value, double slope)
    {
        double step = Math.Min(1, MaxStep / Vectors.Largest(direction));
        for (int attempt = 0; attempt < 30 && step * slope > Tolerance / 10; attempt++)
        {
            for (int i = 0; i < trial.Length; i++)
            {
                trial[i] = point[i] - (step * direction[i]);
            }

            double next = objective.Evaluate(trial, trialGradient);
            if (double.IsFinite(next) && next <= value - (1e-4 * step * slope))
            {
                return next;
            }

            // The minimum of the parabola through both values and the first slope.
            double share = step * slope / (2 * (next - value + (step * slope)));
            step *= double.IsFinite(next) ? Math.Clamp(share, 0.1, 0.5) : 0.3;
        }

        return double.NaN;
    }

    private void Update(Span<double> point)
    {
        double[] step = direction, change = gradient;
        for (int i = 0; i < step.Length; i++)
        {
            step[i] = trial[i] - point[i];
            change[i] = trialGradient[i] - gradient[i];
            point[i] = trial[i];
        }

        double bend = Vectors.Dot(step, change);
        if (bend > 0)
        {
            Apply(change, scratch);
            double reciprocal = 1 / bend, weight = (1 + (Vectors.Dot(change, scratch) * reciprocal)) * reciprocal;
            for (int i = 0, entry = 0; i < step.Length; i++)
            {
                double along = (weight * step[i]) - (scratch[i] * reciprocal), across = step[i] * reciprocal;
                for (int j = 0; j < step.Length; j++)
                {
                    inverseHessian[entry++] += (along * step[j]) - (across * scratch[j]);
                }
            }
        }
        else
        {
            // The surface bent downwards, so the step was too short; the update would spoil the matrix.
            Vectors.AddScaled(inverseHessian, inverseHessian, 1);
        }

        trialGradient.CopyTo(gradient, 0);
    }

    private sealed class Differenced(Func<double[], double> function, int size) : IObjective
    {
        private readonly double[] moved = new double[size];

        public double Evaluate(ReadOnlySpan<double> point, Span<double> gradient)
        {
            point.CopyTo(moved);
            double value = function(moved);
            for (int i = 0; i < moved.Length && double.IsFinite(value); i++)
            {
                double step = 1e-5 * Math.Max(1, Math.Abs(point[i]));
                moved[i] = point[i] + step;
                double up = function(moved);
                moved[i] = point[i] - step;
                gradient[i] = Derivatives.Slope(function(moved), value, up, step);
                moved[i] = point[i];
            }

            return value;
        }
    }
}
