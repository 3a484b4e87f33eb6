using Backshift.Inference;

namespace Backshift.Arima;

/// <summary>The reasons that were found to distrust an estimate.</summary>
/// <param name="Warnings">The warnings, in the order in which they are shown.</param>
/// <param name="Caveats">For each coefficient, why its standard error cannot be trusted, or null.</param>
internal sealed record ArimaFindings(List<Warning> Warnings, string?[] Caveats);
