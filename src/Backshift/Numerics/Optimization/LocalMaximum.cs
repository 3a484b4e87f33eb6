namespace Backshift.Numerics;

/// <summary>Where a search for a maximum ended.</summary>
/// <param name="Point">The point, in the coordinates of the search.</param>
/// <param name="Value">The function's value there; minus infinity where the start was infeasible.</param>
/// <param name="Converged">Whether the search met its test of convergence.</param>
internal sealed record LocalMaximum(double[] Point, double Value, bool Converged);
