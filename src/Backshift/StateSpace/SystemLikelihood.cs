namespace Backshift.StateSpace;

/// <summary>The likelihood of a family of systems, from the Kalman filter. It leaves out diffuse observations, and so is conditional on them.</summary>
internal sealed class SystemLikelihood(SystemFamily family, double[][] columns, double[] origin, bool[] isFixed, double[] sizes) : InnovationLikelihood(origin, isFixed)
{
    /// <summary>Filters a response and its regressors together. Null where an observation has no variance, or the filter overflows.</summary>
    public static Whitened? Whiten(StateSpaceSystem system, double[][] columns, CancellationToken cancellation = default)
    {
        // A known initial mean belongs to the response alone.
        var filter = new KalmanRecursion(system.Matrices, system.Start.WithMeans([.. columns.Select((_, c) => c == 0 ? system.Start.Means[0] : new double[system.Matrices.Size])]));
        var white = Whitened.Empty(columns.Length, columns[0].Length);
        double[] values = new double[columns.Length], innovations = new double[columns.Length];
        for (int t = 0; t < columns[0].Length; t++)
        {
            cancellation.ThrowIfCancellationRequested();
            for (int c = 0; c < columns.Length; c++)
            {
                values[c] = columns[c][t];
            }

            bool counts = !double.IsNaN(values[0]) && filter.DiffuseVariance == 0;
            double variance = filter.Step(values, innovations);
            if (counts && !(variance > 0 && double.IsFinite(variance + innovations[0])))
            {
                return null;
            }

            if (counts)
            {
                white.Set(t, innovations, variance);
            }
        }

        return white;
    }

    public override Whitened? Whiten(double[] shape, CancellationToken cancellation = default) => family.TryBuild(shape) is { } system ? Whiten(system, columns, cancellation) : null;

    protected override double[] Steps(double[] shape) => [.. shape.Select((value, i) => family.Parameters[i].Kind switch
    {
        ParameterKind.Variance => value > 0 ? 1e-4 * value : 1e-10 * sizes[i],
        ParameterKind.Correlation => Math.Min(1e-5, 1e-3 * (1 - Math.Abs(value))),
        _ => 1e-5 * Math.Max(Math.Abs(value), sizes[i]),
    })];
}
