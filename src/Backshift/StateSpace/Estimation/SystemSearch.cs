using Backshift.Numerics;

namespace Backshift.StateSpace;

/// <summary>
/// Maximises a system's likelihood over its free parameters. Several starts are improved roughly by the method of
/// scoring, which needs few passes of the filter and does not depend on the parameters' units. BFGS then finishes the
/// best, since scoring slows down where the model is not quite right.
/// </summary>
internal sealed class SystemSearch(SystemSearchSpace space, SystemLikelihood likelihood, CancellationToken cancellation)
{
    private const int MostScoringSteps = 50;
    private const int CoordinateSweeps = 50;

    /// <summary>Scoring ends once a step gains no more log-likelihood than this.</summary>
    private const double RoughGain = 1e-3;

    /// <summary>A variance no longer matters once removing it would change the log-likelihood by less.</summary>
    private const double NegligibleInfluence = RoughGain / 10;

    /// <summary>Within this squared distance, in standard errors, a step is heading for a known maximum.</summary>
    private const double SameMaximumDistance = 0.1;

    /// <summary>A step that fails is cut to a third, but not below this share of its length.</summary>
    private const double ShortestShare = 0.01;

    /// <summary>The largest share of a variance that one step may remove.</summary>
    private const double VarianceShrinkage = 0.95;

    /// <summary>The largest share of the distance to its limit that a correlation may cover in one step.</summary>
    private const double CorrelationReach = 0.7;

    /// <summary>BFGS stops at this gain, plus <see cref="RoundingPerObservation"/> for each observation.</summary>
    private const double FinalGain = 1e-10;
    private const double RoundingPerObservation = 1e-13;

    /// <summary>A zero variance is probed at its rough estimate divided by this.</summary>
    private const double ProbeDivisor = 100;

    /// <summary>The gain at that probe which shows that zero is not the maximum.</summary>
    private const double ProbeGain = 1e-8;

    /// <summary>At the end, a variance is reported as zero if that costs less log-likelihood than this.</summary>
    private const double NegligibleLoss = 1e-6;

    /// <summary>
    /// The maximum. Only the <paramref name="mostStarts"/> starts of highest likelihood are followed.
    /// </summary>
    public LocalMaximum Run(int mostStarts, int observations)
    {
        LocalMaximum? rough = RoughMaximum(mostStarts);
        if (rough is null)
        {
            return Evaluate(space.Start);
        }

        double tolerance = FinalGain + (RoundingPerObservation * observations);
        LocalMaximum maximum = Refine(ZeroVariances(rough, allowedLoss: 0), tolerance);
        maximum = ReleaseZeroVariances(maximum, rough.Point, tolerance);
        return ZeroVariances(maximum, NegligibleLoss);
    }

    private double LogLikelihood(double[] values) => LogLikelihoods([values])[0];

    private double[] LogLikelihoods(double[][] points) =>
        Array.ConvertAll(likelihood.ConcentrateEach(points, cancellation), fit =>
            fit?.LogLikelihood ?? double.NegativeInfinity
        );

    private LocalModel? ModelAt(double[] point) => likelihood.ScoreAndInformation(point, space.Free, cancellation);

    private LocalMaximum Evaluate(double[] values) => new(values, LogLikelihood(values), Converged: true);

    /// <summary>
    /// The best point that scoring reaches; null where nothing is free, or no start has a likelihood.
    /// </summary>
    private LocalMaximum? RoughMaximum(int mostStarts)
    {
        if (space.Free.Length == 0)
        {
            return null;
        }

        double[][] points = [.. space.Starts()];
        IEnumerable<LocalMaximum> starts = points
            .Zip(LogLikelihoods(points), (point, value) => new LocalMaximum(point, value, Converged: true))
            .Where(start => double.IsFinite(start.Value));
        var maxima = new LocalOptima<LocalMaximum>(isBetter: (found, earlier) => found.Value > earlier.Value);
        foreach (LocalMaximum start in starts.OrderByDescending(start => start.Value).Take(mostStarts))
        {
            maxima.Add(MaximizeByScoring(start, maxima));
        }

        return maxima.Best;
    }

    /// <summary>Takes scoring steps until little is gained, or until they head for a higher known maximum.</summary>
    private LocalMaximum MaximizeByScoring(LocalMaximum start, LocalOptima<LocalMaximum> known)
    {
        LocalMaximum current = start;
        LocalModel? model = null;
        for (int iteration = 0; iteration < MostScoringSteps; iteration++)
        {
            model ??= ModelAt(current.Point);
            if (model is null)
            {
                return current;
            }

            double[] step = ScoringStep(current.Point, model.Score, model.Information);
            if (HeadsForKnownMaximum(current, step, model.Information, known))
            {
                return current;
            }

            (LocalMaximum next, model) = TakeStep(current, step);
            if (next.Value <= current.Value + RoughGain)
            {
                return next;
            }

            current = next;
        }

        return current;
    }

    private bool HeadsForKnownMaximum(
        LocalMaximum current,
        double[] step,
        double[,] information,
        LocalOptima<LocalMaximum> known
    )
    {
        foreach (LocalMaximum other in known.Ranked)
        {
            double[] gap = Array.ConvertAll(space.Free, i => current.Point[i] + step[i] - other.Point[i]);
            if (other.Value > current.Value && Matrices.Quadratic(information, gap) < SameMaximumDistance)
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>
    /// A whole step nearly always gains, so the pass of the filter that tries it also finds the score for the next.
    /// </summary>
    private (LocalMaximum Next, LocalModel? Model) TakeStep(LocalMaximum current, double[] step)
    {
        double[] moved = [.. current.Point];
        Vectors.AddScaled(moved, step, 1);
        LocalModel? model = ModelAt(moved);
        if (model is null || model.Value <= current.Value)
        {
            return (Backtrack(current, step), null);
        }

        return (new LocalMaximum(moved, model.Value, Converged: true), model);
    }

    /// <summary>The first part of the step that gains anything, or the current point if none does.</summary>
    private LocalMaximum Backtrack(LocalMaximum current, double[] step)
    {
        for (double share = 1.0 / 3; share > ShortestShare; share /= 3)
        {
            double[] moved = [.. current.Point];
            Vectors.AddScaled(moved, step, share);
            LocalMaximum candidate = Evaluate(moved);
            if (candidate.Value > current.Value)
            {
                return candidate;
            }
        }

        return current;
    }

    /// <summary>
    /// The maximum of the quadratic model within a box that keeps each parameter inside its range. It is found by
    /// coordinate ascent, which also works where the information is singular.
    /// </summary>
    private double[] ScoringStep(double[] point, double[] score, double[,] information)
    {
        int[] free = space.Free;
        var step = new double[point.Length];
        for (int sweep = 0; sweep < CoordinateSweeps; sweep++)
        {
            for (int j = 0; j < free.Length; j++)
            {
                double curvature = information[j, j];
                if (!(curvature > 0))
                {
                    continue;
                }

                double gradient = score[j];
                for (int m = 0; m < free.Length; m++)
                {
                    gradient -= information[j, m] * step[free[m]];
                }

                int i = free[j];
                (double least, double most) = StepBounds(i, point[i], score[j], curvature);
                step[i] = Math.Clamp(step[i] + (gradient / curvature), least, most);
            }
        }

        return step;
    }

    private (double Least, double Most) StepBounds(int parameter, double value, double score, double curvature)
    {
        ParameterKind kind = space.KindOf(parameter);
        if (kind == ParameterKind.Variance)
        {
            // A variance that no longer matters stops shrinking, so that it can still come back.
            double influence = value * Math.Max(Math.Abs(score), Math.Sqrt(curvature));
            double least = influence > NegligibleInfluence ? -VarianceShrinkage * value : 0;
            return (least, double.PositiveInfinity);
        }

        if (kind == ParameterKind.Correlation)
        {
            double down = -CorrelationReach * (SystemSearchSpace.LargestCorrelation + value);
            double up = CorrelationReach * (SystemSearchSpace.LargestCorrelation - value);
            return (Math.Min(0, down), Math.Max(0, up));
        }

        double size = space.SizeOf(parameter, value);
        return (-size, size);
    }

    /// <summary>BFGS on all the free parameters but the variances at zero.</summary>
    private LocalMaximum Refine(LocalMaximum rough, double tolerance)
    {
        int[] varied = space.InteriorAt(rough.Point);
        double[] Objective(double[][] offsets) =>
            LogLikelihoods(Array.ConvertAll(offsets, x => space.Move(rough.Point, varied, x)));

        var start = new double[varied.Length];
        LocalMaximum maximum = Maximizer.MaximizePreconditioned(Objective, start, tolerance, cancellation);
        return maximum with { Point = space.Move(rough.Point, varied, maximum.Point) };
    }

    /// <summary>Sets to zero each variance whose removal costs less than <paramref name="allowedLoss"/>.</summary>
    private LocalMaximum ZeroVariances(LocalMaximum maximum, double allowedLoss)
    {
        foreach (int i in space.FreeVariances)
        {
            if (maximum.Point[i] > 0)
            {
                LocalMaximum zeroed = Evaluate(SystemSearchSpace.With(maximum.Point, i, 0));
                if (zeroed.Value > maximum.Value - allowedLoss)
                {
                    maximum = zeroed with { Converged = maximum.Converged };
                }
            }
        }

        return maximum;
    }

    /// <summary>
    /// Searches again for each variance that is no longer best at zero, now that the others have moved.
    /// </summary>
    private LocalMaximum ReleaseZeroVariances(LocalMaximum maximum, double[] roughPoint, double tolerance)
    {
        foreach (int i in space.FreeVariances)
        {
            if (maximum.Point[i] != 0)
            {
                continue;
            }

            double[] probe = SystemSearchSpace.With(maximum.Point, i, roughPoint[i] / ProbeDivisor);
            if (LogLikelihood(probe) > maximum.Value + ProbeGain)
            {
                double[] restart = SystemSearchSpace.With(maximum.Point, i, roughPoint[i]);
                maximum = Refine(Evaluate(restart), tolerance);
            }
        }

        return maximum;
    }
}
