using Backshift.Numerics;
using Backshift.StateSpace;

namespace Backshift.LongMemory;

/// <summary>A likelihood of a regression with ARFIMA errors that have a given number of AR coefficients.</summary>
internal abstract class ArfimaLikelihood(int arOrder, double[] initialCoefficients, bool[] isFixed)
    : GlsLikelihood(initialCoefficients, isFixed)
{
    private const double MemoryStep = 2e-5;
    private const double ArmaStep = 1e-5;
    private const double RelativeVarianceStep = 1e-4;

    /// <summary>The step in d covers at most this share of the distance to 0.5 or -0.5.</summary>
    private const double BoundaryShare = 2e-3;

    public sealed override Whitened? Whiten(double[] errorParameters, CancellationToken cancellation)
    {
        var process = ArfimaParameters.From(errorParameters, arOrder);
        return process.IsAdmissible ? Whiten(process, cancellation) : null;
    }

    /// <summary>The whitened data under a stationary process; null where rounding defeats it.</summary>
    protected abstract Whitened? Whiten(ArfimaParameters process, CancellationToken cancellation);

    protected sealed override double[] ErrorSteps(double[] errorParameters)
    {
        var process = ArfimaParameters.From(errorParameters, arOrder);
        double distanceToBoundary = ArfimaParameters.StationaryD - Math.Abs(process.D);
        double memoryStep = Math.Min(MemoryStep, BoundaryShare * distanceToBoundary);
        double[] armaSteps = Vectors.Filled(process.Ar.Length + process.Ma.Length, ArmaStep);
        return [memoryStep, .. armaSteps, RelativeVarianceStep * process.Variance];
    }
}
