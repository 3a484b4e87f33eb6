using Backshift.Numerics;

namespace Backshift.StateSpace;

/// <summary>
/// Maximises a system's likelihood over its free parameters. Several starts are climbed roughly by the method of scoring, which needs few passes of the filter
/// and does not mind the parameters' units. BFGS then finishes the best, since scoring slows down where the model is not quite right.
/// </summary>
internal sealed class SystemSearch(SystemParameter[] parameters, double[] start, bool[] isFixed, InnovationLikelihood likelihood, CancellationToken cancellation)
{
    /// <summary>The largest correlation, so that a stationary start exists.</summary>
    private const double Edge = 0.99999;

    /// <summary>A gain in log-likelihood that ends a rough climb.</summary>
    private const double RoughGain = 1e-3;

    private readonly int[] free = [.. Enumerable.Range(0, parameters.Length).Where(i => !isFixed[i])];

    /// <summary>The maximum. Only the best-looking <paramref name="mostStarts"/> starts are climbed.</summary>
    public LocalMaximum Run(int mostStarts, int observations)
    {
        LocalMaximum[] starts = [.. Starts().Select(At).Where(peak => double.IsFinite(peak.Value)).OrderByDescending(peak => peak.Value).Take(mostStarts)];
        if (free.Length == 0 || starts.Length == 0)
        {
            return At(start);
        }

        List<LocalMaximum> found = [];
        Array.ForEach(starts, first => found.Add(Score(first, found)));
        LocalMaximum rough = found.MaxBy(peak => peak.Value)!;
        double tolerance = 1e-10 + (1e-13 * observations);
        LocalMaximum peak = Finish(Zeroed(rough, 0), tolerance);

        // A variance that was set to zero must still be best there once the others have moved.
        foreach (int i in free.Where(i => IsVariance(i) && peak.Point[i] == 0))
        {
            peak = At(With(peak.Point, i, rough.Point[i] / 100)) is var freed && freed.Value > peak.Value + 1e-8 ? Finish(At(With(peak.Point, i, rough.Point[i])), tolerance) : peak;
        }

        return Zeroed(peak, 1e-6);
    }

    private static double[] With(double[] values, int index, double value) => [.. values[..index], value, .. values[(index + 1)..]];

    private LocalMaximum At(double[] values) => new(values, likelihood.Concentrate(values, cancellation)?.LogLikelihood ?? double.NegativeInfinity, true);

    private bool IsVariance(int i) => parameters[i].Kind == ParameterKind.Variance;

    /// <summary>The given start; each variance in turn carrying nearly all, and nearly nothing; each correlation near both its limits; and each other parameter with its sign turned.</summary>
    private IEnumerable<double[]> Starts()
    {
        int variances = free.Count(IsVariance);
        return free.SelectMany(i => (double[][])(parameters[i].Kind switch
        {
            ParameterKind.Variance when variances == 1 => [],
            ParameterKind.Variance => [[.. start.Select((value, j) => !IsVariance(j) || isFixed[j] ? value : j == i ? 2 * value : value / 100)], .. variances > 2 ? (double[][])[With(start, i, start[i] / 1000)] : []],
            ParameterKind.Correlation => [With(start, i, -start[i]), With(start, i, 0.99), With(start, i, -0.99)],
            _ => [With(start, i, -start[i])],
        })).Prepend(start);
    }

    private double Size(int i, double value) => Math.Max(Math.Abs(value), start[i] == 0 ? 1 : Math.Abs(start[i]));

    /// <summary>Climbs until little is gained, or until it heads for a higher point that is <paramref name="known"/>.</summary>
    private LocalMaximum Score(LocalMaximum peak, List<LocalMaximum> known)
    {
        for (int iteration = 0; iteration < 50; iteration++)
        {
            (double[] score, double[,] information) = likelihood.Scoring(peak.Point, free, cancellation);
            double[] from = peak.Point, step = ScoringStep(from, score, information);
            if (known.Any(other => other.Value > peak.Value && Matrices.Quadratic(information, Array.ConvertAll(free, i => from[i] + step[i] - other.Point[i])) < 0.1))
            {
                return peak;
            }

            LocalMaximum next = peak;
            for (double share = 1; share > 0.01 && !(next.Value > peak.Value); share /= 3)
            {
                double[] moved = [.. from];
                Vectors.AddScaled(moved, step, share);
                next = At(moved);
            }

            if (!(next.Value > peak.Value + RoughGain))
            {
                return next.Value > peak.Value ? next : peak;
            }

            peak = next;
        }

        return peak;
    }

    /// <summary>The peak of the quadratic model within a box that keeps each parameter inside its range, by coordinate ascent, which also takes a singular information.</summary>
    private double[] ScoringStep(double[] from, double[] score, double[,] information)
    {
        var step = new double[from.Length];
        for (int sweep = 0; sweep < 50; sweep++)
        {
            for (int j = 0; j < free.Length; j++)
            {
                (int i, double value, double slope) = (free[j], from[free[j]], score[j]);
                for (int m = 0; m < free.Length; m++)
                {
                    slope -= information[j, m] * step[free[m]];
                }

                // A variance that no longer matters stops shrinking, so that it can still come back.
                (double least, double most) = parameters[i].Kind switch
                {
                    ParameterKind.Variance => (value * Math.Max(Math.Abs(score[j]), Math.Sqrt(information[j, j])) > RoughGain / 10 ? -0.95 * value : 0, double.PositiveInfinity),
                    ParameterKind.Correlation => (Math.Min(0, -0.7 * (Edge + value)), Math.Max(0, 0.7 * (Edge - value))),
                    _ => (-Size(i, value), Size(i, value)),
                };
                step[i] = information[j, j] > 0 ? Math.Clamp(step[i] + (slope / information[j, j]), least, most) : 0;
            }
        }

        return step;
    }

    /// <summary>BFGS on all but the variances at zero. A variance is a multiple of sinh(x)^2, which reaches zero smoothly, and a correlation is a sine.</summary>
    private LocalMaximum Finish(LocalMaximum rough, double tolerance)
    {
        double[] from = rough.Point;
        int[] varied = [.. free.Where(i => !IsVariance(i) || from[i] > 0)];
        double[] Decode(double[] point)
        {
            double[] values = [.. from];
            foreach ((int i, double x) in varied.Zip(point))
            {
                values[i] = parameters[i].Kind switch
                {
                    ParameterKind.Variance => from[i] * Math.Pow(Math.Sinh(x + Math.Asinh(1)), 2),
                    ParameterKind.Correlation => Edge * Math.Sin(x + Math.Asin(Math.Clamp(from[i] / Edge, -1, 1))),
                    _ => from[i] + (x * Size(i, from[i])),
                };
            }

            return values;
        }

        double Value(double[] point) => At(Decode(point)).Value;
        LocalMaximum peak = Maximizer.MaximizePreconditioned(Value, Value, new double[varied.Length], tolerance, cancellation);
        return peak with { Point = Decode(peak.Point) };
    }

    /// <summary>Sets to zero each variance whose loss costs no more than <paramref name="allowance"/>.</summary>
    private LocalMaximum Zeroed(LocalMaximum peak, double allowance)
    {
        foreach (int i in free.Where(i => IsVariance(i) && peak.Point[i] > 0))
        {
            peak = At(With(peak.Point, i, 0)) is var zeroed && zeroed.Value > peak.Value - allowance ? zeroed with { Converged = peak.Converged } : peak;
        }

        return peak;
    }
}
