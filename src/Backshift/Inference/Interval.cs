namespace Backshift.Inference;

/// <summary>A confidence or forecast interval.</summary>
/// <param name="Level">The coverage in per cent.</param>
/// <param name="Lower">The lower limit.</param>
/// <param name="Upper">The upper limit.</param>
public readonly record struct Interval(double Level, double Lower, double Upper)
{
    /// <summary>A level in per cent, whether it was given as 95 or as 0.95.</summary>
    internal static double Percent(double level) => level is > 0 and < 100 and not 1
        ? (level < 1 ? Math.Round(100 * level, 10) : level)
        : throw new InputException($"The level {Wording.Number(level)} must be a percentage between 1 and 100, such as 95, or a share below 1, such as 0.95.");
}
