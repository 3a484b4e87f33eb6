namespace Backshift.StateSpace;

/// <summary>
/// Maximises a system's likelihood over its free parameters. A variance is a multiple of sinh(x)^2, which is a logarithm far from zero and still
/// reaches zero smoothly; a correlation is a sine. Several starts are climbed roughly, and the best one closely.
/// </summary>
internal sealed class SystemSearch(SystemParameter[] parameters, double[] start, bool[] isFixed, Func<double[], double> logLikelihood, CancellationToken cancellation)
{
    /// <summary>The largest correlation, so that a stationary start exists.</summary>
    public const double Edge = 0.99999;

    /// <summary>The share of its size below which a variance is no longer searched in logarithms.</summary>
    private const double Knee = 1e-3;

    private readonly int[] free = [.. Enumerable.Range(0, parameters.Length).Where(i => !isFixed[i])];

    /// <summary>The maximum in the parameters' own units. Only the best-looking <paramref name="mostStarts"/> starts are climbed.</summary>
    public Peak Run(int mostStarts, int observations)
    {
        double[] sizes = Array.ConvertAll(start, value => value == 0 ? 1 : Math.Abs(value));
        if (free.Length == 0)
        {
            return new Peak(start, logLikelihood(start), true);
        }

        double Value(double[] x) => logLikelihood(Decode(x, sizes));
        double[] best = Decode(
            Starts().Select(values => Encode(values, sizes)).OrderByDescending(Value).Take(mostStarts)
                .Select(x => Climb.From(Value, x, Math.Max(1, observations / 4.0), 1e-4, cancellation)).MaxBy(peak => peak.Value)!.Point,
            sizes);

        // A variance may have ended many orders of magnitude under its size, where these coordinates are too coarse for it.
        foreach (int i in free.Where(IsVariance))
        {
            sizes[i] = Math.Clamp(best[i] / Knee, 1e-9 * sizes[i], Math.Max(sizes[i], best[i]));
        }

        Peak peak = Climb.Guided(Value, Value, Encode(best, sizes), 1e-10 + (1e-13 * observations), cancellation);
        peak = peak with { Point = Decode(peak.Point, sizes) };
        foreach (int i in free.Where(IsVariance).OrderBy(i => peak.Point[i]))
        {
            double[] zeroed = [.. peak.Point];
            zeroed[i] = 0;
            peak = logLikelihood(zeroed) is var value && value > peak.Value - 1e-6 ? peak with { Point = zeroed, Value = value } : peak;
        }

        return peak;
    }

    private bool IsVariance(int i) => parameters[i].Kind == ParameterKind.Variance;

    /// <summary>The given start; each variance in turn carrying nearly all; each other parameter with its sign turned; and each correlation near 1.</summary>
    private IEnumerable<double[]> Starts()
    {
        yield return start;
        foreach (int i in free)
        {
            if (IsVariance(i) && free.Count(IsVariance) > 1)
            {
                yield return [.. start.Select((value, j) => !IsVariance(j) || isFixed[j] ? value : j == i ? 2 * value : value / 100)];
            }
            else if (!IsVariance(i))
            {
                yield return [.. start.Select((value, j) => j == i ? -value : value)];
            }

            if (parameters[i].Kind == ParameterKind.Correlation)
            {
                yield return [.. start.Select((value, j) => j == i ? 0.95 : value)];
            }
        }
    }

    private double[] Encode(double[] values, double[] sizes) => Array.ConvertAll(free, i => parameters[i].Kind switch
    {
        ParameterKind.Variance => Math.Asinh(Math.Sqrt(values[i] / (Knee * sizes[i]))),
        ParameterKind.Correlation => Math.Asin(Math.Clamp(values[i] / Edge, -1, 1)),
        _ => values[i] / sizes[i],
    });

    private double[] Decode(double[] point, double[] sizes)
    {
        double[] values = [.. start];
        foreach ((int i, double x) in free.Zip(point))
        {
            values[i] = parameters[i].Kind switch
            {
                ParameterKind.Variance => Knee * sizes[i] * Math.Pow(Math.Sinh(x), 2),
                ParameterKind.Correlation => Edge * Math.Sin(x),
                _ => x * sizes[i],
            };
        }

        return values;
    }
}
