namespace Backshift.Inference;

/// <summary>A maximum under constraints.</summary>
/// <param name="Point">The parameters.</param>
/// <param name="Value">The log-likelihood there.</param>
/// <param name="Converged">Whether the search reached it, and did not merely stop.</param>
/// <param name="Held">Which parameters are fixed, or pressed against the boundary of their range.</param>
/// <param name="Bread">The inverse of the information along the surface, where it exists.</param>
internal sealed record ConstrainedMaximum(double[] Point, double Value, bool Converged, bool[] Held, double[,]? Bread);
