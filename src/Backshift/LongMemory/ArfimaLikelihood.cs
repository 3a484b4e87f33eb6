using Backshift.Numerics;
using Backshift.StateSpace;

namespace Backshift.LongMemory;

/// <summary>A likelihood of ARFIMA errors with a given number of AR coefficients.</summary>
internal abstract class ArfimaLikelihood(int arOrder, double[] origin, bool[] isFixed) : InnovationLikelihood(origin, isFixed)
{
    public sealed override Whitened? Whiten(double[] shape, CancellationToken cancellation = default) =>
        ArfimaShape.From(shape, arOrder) is { IsAdmissible: true } process ? Whiten(process, cancellation) : null;

    protected abstract Whitened? Whiten(ArfimaShape process, CancellationToken cancellation);

    protected sealed override double[] Steps(double[] shape) => [Math.Min(2e-5, 2e-3 * (0.5 - Math.Abs(shape[0]))), .. Vectors.Filled(shape.Length - 2, 1e-5), 1e-4 * shape[^1]];
}
