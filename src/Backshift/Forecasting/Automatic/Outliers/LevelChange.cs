namespace Backshift.Forecasting;

/// <summary>A change of level: by a factor where the search was in logarithms, or else by an amount.</summary>
internal readonly record struct LevelChange(double Factor, double Amount)
{
    public static LevelChange None => new(Factor: 1, Amount: 0);

    /// <summary>The change that an effect on the searched scale makes.</summary>
    public static LevelChange Of(double effect, bool inLogs) => inLogs ? new(Math.Exp(effect), 0) : new(1, effect);

    /// <summary>The change that takes an expected value to the one that came. No factor gives a negative one.</summary>
    public static LevelChange Between(double expected, double value, bool inLogs) =>
        inLogs && value >= 0 ? new(value / expected, 0) : new(1, value - expected);

    /// <summary>A share of this change.</summary>
    public LevelChange Part(double share) => new(Math.Pow(Factor, share), share * Amount);

    public double Apply(double value) => (value * Factor) + Amount;

    public double Undo(double value) => (value - Amount) / Factor;

    /// <summary>A part at the new level. A lognormal that cannot move there becomes a normal of its size.</summary>
    public MixturePart Apply(MixturePart part)
    {
        if (!part.InLogs)
        {
            return part with { Mean = Apply(part.Mean), Deviation = part.Deviation * Factor };
        }

        if (Amount == 0 && Factor > 0)
        {
            return part with { Mean = part.Mean + Math.Log(Factor) };
        }

        double median = part.Quantile(0);
        return new MixturePart(part.Weight, Apply(median), median * part.Deviation * Factor, InLogs: false);
    }
}
