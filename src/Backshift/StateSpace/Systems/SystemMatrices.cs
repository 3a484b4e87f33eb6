namespace Backshift.StateSpace;

/// <summary>The system y(t) = Z a(t) + e(t), a(t+1) = T a(t) + u(t), unchecked.</summary>
/// <param name="Observation">Z.</param>
/// <param name="Transition">T.</param>
/// <param name="StateCovariance">The covariance of u.</param>
/// <param name="NoiseVariance">The variance of e.</param>
internal sealed record SystemMatrices(
    double[] Observation,
    double[,] Transition,
    double[,] StateCovariance,
    double NoiseVariance
)
{
    public int Size => Observation.Length;
}
