namespace Backshift.Numerics;

/// <summary>Where a search for a minimum ended.</summary>
internal readonly record struct Minimum(double Value, bool Converged, int Iterations);
