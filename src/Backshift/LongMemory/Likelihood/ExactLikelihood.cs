using Backshift.StateSpace;

namespace Backshift.LongMemory;

/// <summary>
/// The exact Gaussian likelihood of the differences (Sowell 1992), by the Durbin-Levinson recursion in O(n^2) time and
/// O(n) memory.
/// </summary>
internal sealed class ExactLikelihood(int arOrder, int differences, InitialRegression regression, bool[] isFixed)
    : ArfimaLikelihood(arOrder, regression.Coefficients, isFixed)
{
    protected override Whitened? Whiten(ArfimaParameters process, CancellationToken cancellation) =>
        new ExactPredictor(process, differences, regression.Columns).Whiten(cancellation);
}
