namespace Backshift.StateSpace;

/// <summary>The likelihood of a family of systems, from the Kalman filter. It leaves out diffuse observations, and so is conditional on them.</summary>
internal sealed class SystemLikelihood(SystemFamily family, double[][] columns, double[] origin, bool[] isFixed, double[] sizes) : InnovationLikelihood(origin, isFixed)
{
    /// <summary>Filters a response and its regressors together. Null where an observation has no variance, or the filter overflows.</summary>
    public static Whitened? Whiten(StateSpaceSystem system, double[][] columns, CancellationToken cancellation = default) =>
        KalmanWhitener.Whiten(system.Matrices, system.Start, columns, cancellation);

    public override Whitened? Whiten(double[] shape, CancellationToken cancellation = default) => family.TryBuild(shape) is { } system ? Whiten(system, columns, cancellation) : null;

    protected override double[] Steps(double[] shape) => [.. shape.Select((value, i) => family.Parameters[i].Kind switch
    {
        ParameterKind.Variance => value > 0 ? 1e-4 * value : 1e-10 * sizes[i],
        ParameterKind.Correlation => Math.Min(1e-5, 1e-3 * (1 - Math.Abs(value))),
        _ => 1e-5 * Math.Max(Math.Abs(value), sizes[i]),
    })];
}
