namespace Backshift.Forecasting;

/// <summary>
/// The values that a forecast can take, in the data's own units; either end may be infinite. What a model puts beyond
/// an end counts as lying on it, as demand beyond a capacity does.
/// </summary>
internal readonly record struct ValueRange(double Lower, double Upper)
{
    public static ValueRange Unbounded { get; } = new(double.NegativeInfinity, double.PositiveInfinity);

    /// <summary>
    /// The given bounds, with the floor of a total that never fell. Zero is the lower bound of data that was never
    /// negative, unless another is given.
    /// </summary>
    public static ValueRange Of(Pipeline stages, bool neverNegative)
    {
        BoundsStage? given = stages.Find<BoundsStage>();
        double lower = given?.Lower ?? (neverNegative ? 0 : double.NegativeInfinity);
        double upper = given?.Upper ?? double.PositiveInfinity;
        if (stages.Find<RisingTotalStage>() is { HasFallen: false } total)
        {
            lower = Math.Clamp(total.Last, lower, upper);
        }

        return new ValueRange(lower, upper);
    }

    public double Clamp(double value) => Math.Min(Upper, Math.Max(Lower, value));
}
