using System.Runtime.CompilerServices;
using Backshift.Numerics;

namespace Backshift.Volatility;

/// <summary>Where a climb ended, in the coordinates of the search. <paramref name="Curvature"/> is minus the Hessian there, if it came free.</summary>
internal sealed record Peak(double[] Point, double Value, bool Converged, double[,]? Curvature);

/// <summary>
/// Climbs a likelihood inside a box: by Newton's method where exact second derivatives are at hand, and otherwise by scoring, whose matrix BFGS updates
/// then refine. Every step and test is the same in any units, so the data needs no scaling. An instance is a workspace for one thread.
/// </summary>
internal sealed class Climber
{
    /// <summary>The bound on g'B^-1 g, which leaves the estimates within a millionth of a standard error of the peak.</summary>
    private const double Tolerance = 1e-12;
    private const int MostIterations = 300;

    private readonly GarchLikelihood likelihood;
    private readonly Coordinates box;
    private readonly CancellationToken cancellation;
    private readonly BoxedStep step;
    private readonly double[] parameters, trial, bent;
    private readonly double[,] matrix;
    private double[] gradient, trialGradient;
    private double[,] hessian, trialHessian;
    private GarchFilter? filter;

    public Climber(GarchLikelihood likelihood, Coordinates box, CancellationToken cancellation)
    {
        (this.likelihood, this.box, this.cancellation, step) = (likelihood, box, cancellation, new BoxedStep(box.Lower, box.Upper));
        int size = box.Lower.Length;
        (parameters, trial, bent, gradient, trialGradient) = (new double[size], new double[size], new double[size], new double[size], new double[size]);
        (matrix, hessian, trialHessian) = (new double[size, size], new double[size, size], new double[size, size]);
    }

    /// <summary>The peak above a start; its value is minus infinity where the start is infeasible.</summary>
    public Peak Climb(double[] start)
    {
        Peak peak = Ascend(box.Point(start), 0, MostIterations);

        // A peak on a kink in the mean has no zero gradient. It is reached when the other parameters are at theirs, and no step of all gains more.
        for (int round = 0; !peak.Converged && !likelihood.Model.IsSmooth && round < 4 && double.IsFinite(peak.Value); round++)
        {
            Peak rest = Ascend(peak.Point, likelihood.Model.Omega, MostIterations / 5);
            if (!rest.Converged || rest.Value - peak.Value < 1e-6)
            {
                return rest;
            }

            peak = Ascend(rest.Point, 0, MostIterations / 10);
        }

        return peak;
    }

    /// <summary>One step of the method of scoring, shortened only if it would leave the box or lower the likelihood.</summary>
    public Peak Score(double[] start) => Ascend(box.Point(start), 0, 1) with { Converged = true };

    /// <summary>
    /// Minus the Hessian in the coordinates, by central differences of the analytic gradient. Where the likelihood has kinks in the mean, the step there
    /// is a whole standard error: a short one would measure only the kink that the peak happens to sit on.
    /// </summary>
    public double[,] Curvature(double[] point, bool[] held)
    {
        Inform(point);
        double[] steps = [.. point.Select((_, i) => held[i] || !(matrix[i, i] > 0) ? 0 : (i < likelihood.Model.Omega && !likelihood.Model.IsSmooth ? 1 : 1e-3) / Math.Sqrt(matrix[i, i]))];
        double[][] columns = Derivatives.Jacobian(x => double.IsFinite(Evaluate(x)) ? [.. trialGradient] : Vectors.Filled(x.Length, double.NaN), point, steps);
        return Matrices.Create(point.Length, point.Length, (i, j) => -columns[Math.Min(i, j)][Math.Max(i, j)]);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Peak Ascend(double[] start, int frozen, int iterations)
    {
        double[] point = [.. start];
        double value = Evaluate(point);
        Accept();
        bool exact = likelihood.Kernel is not null, fresh = true, converged = false;
        for (int iteration = 0, idle = 0; iteration < iterations && double.IsFinite(value); iteration++)
        {
            double noise = 1e-13 * (Math.Abs(value) + likelihood.Preliminary.Observations);
            double gain = exact && idle < 3 ? step.Find(point, gradient, hessian, frozen, 0) : double.NaN;
            bool newton = !double.IsNaN(gain);
            if (!newton && (fresh || exact))
            {
                Inform(point);
            }

            for (double ridge = 0; double.IsNaN(gain) && ridge < 1e3; ridge = Math.Max(1e-10, 100 * ridge))
            {
                gain = step.Find(point, gradient, matrix, frozen, ridge);
            }

            // An updated matrix may be far too large, and so promise too little; only a fresh one is believed.
            bool trusted = fresh || exact;
            converged = gain < 1e-6 + (1e3 * noise) && trusted;
            if (trusted && (gain < (exact ? Tolerance : 100 * Tolerance) || idle > 6))
            {
                break;
            }

            double next = gain >= Tolerance ? Backtrack(point, value, gain, noise) : double.NaN;
            if (double.IsNaN(next))
            {
                if (trusted && !newton)
                {
                    break;
                }

                (fresh, idle) = (true, Math.Max(3, idle + 1));
                continue;
            }

            idle = next - value > 100 * noise ? 0 : idle + 1;
            fresh = exact || idle > 6 || !Update(point);
            trial.CopyTo(point, 0);
            value = next;
            Accept();
        }

        return new Peak(point, double.IsFinite(value) ? value : double.NegativeInfinity, converged, exact ? (double[,])hessian.Clone() : null);
    }

    /// <summary>Shortens the step until the value rises as it should, leaving the point in <see cref="trial"/>; NaN if it never does.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Backtrack(double[] point, double value, double gain, double noise)
    {
        for (double share = 1; share == 1 || (share * gain > noise && share > 1e-14);)
        {
            for (int i = 0; i < point.Length; i++)
            {
                trial[i] = share == 1 ? step.Target[i] : point[i] + (share * (step.Target[i] - point[i]));
            }

            double next = Evaluate(trial);
            if (next >= value + (1e-4 * share * gain) - noise)
            {
                return next;
            }

            share *= double.IsNaN(next) ? 0.3 : Math.Clamp(share * gain / (2 * (value + (share * gain) - next)), 0.2, 0.5);
        }

        return double.NaN;
    }

    /// <summary>The BFGS update for the move to <see cref="trial"/>; false where the move was too short for one.</summary>
    private bool Update(double[] point)
    {
        double promised = 0, found = 0;
        for (int i = 0; i < point.Length; i++)
        {
            bent[i] = 0;
            for (int j = 0; j < point.Length; j++)
            {
                bent[i] += matrix[i, j] * (trial[j] - point[j]);
            }

            gradient[i] -= trialGradient[i];
            promised += bent[i] * (trial[i] - point[i]);
            found += gradient[i] * (trial[i] - point[i]);
        }

        // Powell's damping keeps the matrix positive definite, and lengthens the steps along a ridge.
        double weight = found < 0.2 * promised ? 0.8 * promised / (promised - found) : 1;
        found = (weight * found) + ((1 - weight) * promised);
        for (int i = 0; i < point.Length; i++)
        {
            gradient[i] = (weight * gradient[i]) + ((1 - weight) * bent[i]);
            for (int j = 0; j <= i; j++)
            {
                matrix[i, j] = matrix[j, i] = matrix[i, j] + (gradient[i] * gradient[j] / found) - (bent[i] * bent[j] / promised);
            }
        }

        return promised > 0;
    }

    /// <summary>The value at a point, or NaN where it is infeasible; its derivatives are left as the trial's.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Evaluate(double[] point)
    {
        cancellation.ThrowIfCancellationRequested();
        box.Parameters(point, parameters);
        double value = likelihood.Kernel?.Evaluate(parameters, trialGradient, trialHessian) ?? Filter(point);
        foreach (double slope in trialGradient)
        {
            value = double.IsFinite(slope) ? value : double.NaN;
        }

        return double.IsFinite(value) ? value : double.NaN;
    }

    private double Filter(double[] point)
    {
        filter ??= GarchFilter.Create(likelihood.Model, parameters, derivatives: true);
        filter.Load(parameters);
        double value = filter.Run(likelihood.Sample, likelihood.Presample);
        filter.Gradient.CopyTo(trialGradient);
        box.Pull(point, trialGradient);

        // The bound on the implied beta1 is the one wall that the box lacks.
        return likelihood.Model.IsIntegrated && likelihood.Model.Violation(parameters) is not null ? double.NaN : value;
    }

    private void Inform(double[] point)
    {
        likelihood.Inform(box.Parameters(point, parameters), matrix);
        if (box.Jacobian(point) is { } jacobian)
        {
            Array.Copy(Matrices.Sandwich(Matrices.Transpose(jacobian), matrix), matrix, matrix.Length);
        }
    }

    private void Accept() => (gradient, trialGradient, hessian, trialHessian) = (trialGradient, gradient, trialHessian, hessian);
}
