namespace Backshift.Forecasting;

/// <summary>What the calendar does to one period. The default does nothing.</summary>
/// <param name="Effect">What it adds to the formula's left side or, in a pattern in logarithms, to its log.</param>
/// <param name="Variance">What it adds to the variance of a forecast's error, on the same scale.</param>
internal readonly record struct CalendarShift(double Effect, double Variance)
{
    /// <summary>The shift of a period whose value is always zero.</summary>
    public static CalendarShift Closed => new(double.NegativeInfinity, 0);

    public bool IsClosed => double.IsNegativeInfinity(Effect);

    /// <summary>An ordinary value with the effect in it.</summary>
    public double Apply(double value, bool inLogs) => IsClosed ? 0 : LevelChange.Of(Effect, inLogs).Apply(value);

    /// <summary>A value less the effect. A closed period says nothing of the ordinary ones, and is missing.</summary>
    public double Undo(double value, bool inLogs) => IsClosed ? double.NaN : LevelChange.Of(Effect, inLogs).Undo(value);

    /// <summary>The forecast of an ordinary period, with the effect and its uncertainty in it.</summary>
    public MixturePart Apply(MixturePart part, bool inLogs)
    {
        if (IsClosed)
        {
            return new MixturePart(part.Weight, Mean: 0, Deviation: 0, InLogs: false);
        }

        MixturePart moved = LevelChange.Of(Effect, inLogs).Apply(part);
        double doubt = Math.Sqrt(Variance);
        if (inLogs != moved.InLogs)
        {
            // To first order, an error in a logarithm is that share of the value.
            double median = Math.Abs(moved.Quantile(0));
            doubt = inLogs ? doubt * median : double.LogP1(doubt / median);
        }

        return moved with
        {
            Deviation = double.Hypot(moved.Deviation, doubt),
        };
    }
}
