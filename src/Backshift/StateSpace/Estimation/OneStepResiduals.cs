namespace Backshift.StateSpace;

/// <summary>
/// The one-step errors of a fit in each period; NaN where the period is missing or only starts the filter.
/// </summary>
/// <param name="Raw">The errors, in the units of the data.</param>
/// <param name="Standardized">The errors over their standard deviations.</param>
internal sealed record OneStepResiduals(double[] Raw, double[] Standardized)
{
    /// <summary>The one-step predictions of the response.</summary>
    public double[] FittedValues(double[] response) => [.. response.Zip(Raw, (value, error) => value - error)];
}
