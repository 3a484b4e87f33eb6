namespace Backshift.Volatility;

/// <summary>
/// The risk of a long position over the next periods. Losses are positive, in the units of the formula's left side.
/// </summary>
/// <param name="Periods">The holding period.</param>
/// <param name="Through">The label of its last period.</param>
/// <param name="Level">The confidence in per cent.</param>
/// <param name="ValueAtRisk">The loss that is exceeded with probability 1 - level / 100.</param>
/// <param name="ExpectedShortfall">The mean loss when it is exceeded, or null where that mean does not exist.</param>
public sealed record RiskMeasure(
    int Periods,
    string Through,
    double Level,
    double ValueAtRisk,
    double? ExpectedShortfall
);
