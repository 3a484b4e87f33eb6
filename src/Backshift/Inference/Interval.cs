namespace Backshift.Inference;

/// <summary>A confidence or forecast interval.</summary>
/// <param name="Level">The coverage in per cent.</param>
/// <param name="Lower">The lower limit.</param>
/// <param name="Upper">The upper limit.</param>
public readonly record struct Interval(
    double Level,
    [property: JsonConverter(typeof(MissingNumberConverter))] double Lower,
    [property: JsonConverter(typeof(MissingNumberConverter))] double Upper
)
{
    /// <summary>A level in per cent, whether it was given as 95 or as 0.95. A level of 1 could mean either.</summary>
    internal static double Percent(double level)
    {
        if (level is not (> 0 and < 100) or 1)
        {
            throw new InputException(
                $"The level {Wording.Number(level)} must be a percentage between 1 and 100, such as 95, "
                    + "or a share below 1, such as 0.95."
            );
        }

        // Rounding makes 0.57 exactly 57, which the product alone is not.
        return level < 1 ? Math.Round(100 * level, digits: 10) : level;
    }
}
