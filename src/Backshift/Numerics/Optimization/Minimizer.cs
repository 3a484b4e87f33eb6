namespace Backshift.Numerics;

/// <summary>
/// BFGS on the inverse Hessian with a backtracking line search (Nocedal and Wright 2006, chapter 6), for unbounded
/// parameters scaled so that a step of one is large. An instance is a workspace for one thread: it allocates nothing
/// while it searches. <see cref="BoundedMaximizer"/> is for parameters with bounds, in any units.
/// </summary>
internal sealed class Minimizer(int size)
{
    /// <summary>A fall, or a rate of fall, counts as small below this many times the tolerance.</summary>
    private const double SmallFall = 1e3;

    /// <summary>Where no step lowers the value, a rate of fall below this is put down to rounding.</summary>
    private const double RoundingRate = 1e-3;

    private const int MostBacktracks = 30;

    /// <summary>The least share of a refused step that the next one keeps.</summary>
    private const double LeastShare = 0.1;

    /// <summary>H, row by row.</summary>
    private readonly double[] inverseHessian = new double[size * size];
    private readonly double[] gradient = new double[size];

    /// <summary>H g, which points uphill: steps are taken against it.</summary>
    private readonly double[] direction = new double[size];
    private readonly double[] trial = new double[size];
    private readonly double[] trialGradient = new double[size];

    /// <summary>H y, where y is the change in the gradient.</summary>
    private readonly double[] impliedStep = new double[size];

    /// <summary>The search has converged when the quadratic model promises a smaller fall than this.</summary>
    public double Tolerance { get; set; } = 1e-10;

    public int MaxIterations { get; set; } = 500;

    /// <summary>A guess at the second derivative in each direction, which sizes the first step.</summary>
    public double Curvature { get; set; } = 1;

    /// <summary>The furthest that one parameter moves in one step.</summary>
    public double MaxStep { get; set; } = 1;

    public CancellationToken Cancellation { get; set; }

    /// <summary>Minimises a function with no analytic gradient, by central differences.</summary>
    public Minimum Minimize(Func<double[], double> function, Span<double> point) =>
        Minimize(new NumericalGradient(function, size), point);

    /// <summary>
    /// Moves <paramref name="point"/> to a local minimum. An infeasible start gives an infinite value.
    /// </summary>
    public Minimum Minimize(IObjective objective, Span<double> point)
    {
        double value = objective.Evaluate(point, gradient);
        if (!double.IsFinite(value))
        {
            return new Minimum(double.PositiveInfinity, Converged: false, Iterations: 0);
        }

        bool justReset = !objective.TryGuessInverseHessian(inverseHessian);
        if (justReset)
        {
            ResetInverseHessian();
        }

        double lastFall = 0;
        for (int iteration = 0; iteration < MaxIterations; iteration++)
        {
            Cancellation.ThrowIfCancellationRequested();
            MultiplyByInverseHessian(gradient, direction);
            double rateOfFall = Vectors.Dot(gradient, direction);
            double expectedFall = rateOfFall / 2;

            // The last fall must be small too: on a flat ridge the quadratic model promises too little.
            if (rateOfFall >= 0 && expectedFall < Tolerance && lastFall < SmallFall * Tolerance)
            {
                return new Minimum(value, Converged: true, iteration);
            }

            if (objective.Abandon(point, value, expectedFall))
            {
                return new Minimum(value, Converged: false, iteration);
            }

            double trialValue = rateOfFall > 0 ? LineSearch(objective, point, value, rateOfFall) : double.NaN;
            if (trialValue < value)
            {
                MoveToTrial(point);
                lastFall = value - trialValue;
                value = trialValue;
                justReset = false;
            }
            else if (justReset || Math.Abs(rateOfFall) < SmallFall * Tolerance)
            {
                bool converged = Math.Abs(rateOfFall) < Math.Max(RoundingRate, Tolerance);
                return new Minimum(value, converged, iteration);
            }
            else
            {
                ResetInverseHessian();
                justReset = true;
            }
        }

        return new Minimum(value, Converged: false, MaxIterations);
    }

    private void ResetInverseHessian()
    {
        Array.Clear(inverseHessian);
        for (int i = 0; i < size; i++)
        {
            inverseHessian[(i * size) + i] = 1 / Curvature;
        }
    }

    private void MultiplyByInverseHessian(double[] vector, double[] result)
    {
        int entry = 0;
        for (int i = 0; i < result.Length; i++)
        {
            double sum = 0;
            foreach (double element in vector)
            {
                sum += inverseHessian[entry++] * element;
            }

            result[i] = sum;
        }
    }

    /// <summary>
    /// The value at an acceptable point, which is left in <see cref="trial"/>; NaN where there is none.
    /// </summary>
    private double LineSearch(IObjective objective, ReadOnlySpan<double> point, double value, double rateOfFall)
    {
        double firstStep = Math.Min(1, MaxStep / Vectors.Largest(direction));
        double negligibleFall = Tolerance / 10;
        var search = new ArmijoSearch(value, rateOfFall, firstStep, LeastShare);
        for (int attempt = 0; attempt < MostBacktracks && search.LinearFall > negligibleFall; attempt++)
        {
            for (int i = 0; i < trial.Length; i++)
            {
                trial[i] = point[i] - (search.Step * direction[i]);
            }

            double trialValue = objective.Evaluate(trial, trialGradient);
            if (search.Accepts(trialValue))
            {
                return trialValue;
            }

            search.Shorten(trialValue);
        }

        return double.NaN;
    }

    private void MoveToTrial(Span<double> point)
    {
        // The old direction and gradient are done with, so their arrays take the two differences.
        double[] step = direction;
        double[] gradientChange = gradient;
        for (int i = 0; i < step.Length; i++)
        {
            step[i] = trial[i] - point[i];
            gradientChange[i] = trialGradient[i] - gradient[i];
            point[i] = trial[i];
        }

        UpdateInverseHessian(step, gradientChange);
        trialGradient.CopyTo(gradient, 0);
    }

    /// <summary>
    /// The BFGS update H += r (1 + r y'Hy) s s' - r (Hy s' + s y'H) with r = 1 / s'y, for the step s and the change y
    /// in the gradient.
    /// </summary>
    private void UpdateInverseHessian(double[] step, double[] gradientChange)
    {
        double curvature = Vectors.Dot(step, gradientChange);
        if (!(curvature > 0))
        {
            // The update would spoil the matrix. The function curved downwards, so the step was too short: double H.
            Vectors.AddScaled(inverseHessian, inverseHessian, 1);
            return;
        }

        MultiplyByInverseHessian(gradientChange, impliedStep);
        double reciprocal = 1 / curvature;
        double weight = (1 + (Vectors.Dot(gradientChange, impliedStep) * reciprocal)) * reciprocal;
        int entry = 0;
        for (int i = 0; i < step.Length; i++)
        {
            double onStep = (weight * step[i]) - (impliedStep[i] * reciprocal);
            double onImpliedStep = step[i] * reciprocal;
            for (int j = 0; j < step.Length; j++)
            {
                inverseHessian[entry++] += (onStep * step[j]) - (onImpliedStep * impliedStep[j]);
            }
        }
    }

    /// <summary>A function whose gradient is found by central differences.</summary>
    private sealed class NumericalGradient(Func<double[], double> function, int size) : IObjective
    {
        /// <summary>Near the cube root of a double's precision, which balances rounding against truncation.</summary>
        private const double RelativeStep = 1e-5;

        private readonly double[] moved = new double[size];

        public double Evaluate(ReadOnlySpan<double> point, Span<double> gradient)
        {
            point.CopyTo(moved);
            double value = function(moved);
            if (!double.IsFinite(value))
            {
                return value;
            }

            for (int i = 0; i < moved.Length; i++)
            {
                double step = RelativeStep * Math.Max(1, Math.Abs(point[i]));
                moved[i] = point[i] + step;
                double up = function(moved);
                moved[i] = point[i] - step;
                double down = function(moved);
                moved[i] = point[i];
                gradient[i] = Derivatives.Slope(down, value, up, step);
            }

            return value;
        }
    }
}
