using Backshift.Formulas;
using Backshift.Inference;

namespace Backshift.Forecasting;

/// <summary>
/// Moves the quantiles of a forecast with its mean. Toward a finite end of the range the move shrinks in proportion, so
/// quantiles keep their order and their range, and a limit of zero stays zero.
/// </summary>
/// <param name="From">The mean before.</param>
/// <param name="To">The mean after, which lies in the range.</param>
/// <param name="Range">The values that can occur.</param>
internal readonly record struct MeanShift(double From, double To, ValueRange Range)
{
    public ForecastPoint Apply(ForecastPoint point, ResponseTransform transform)
    {
        (double value, Interval[] intervals) = Apply(point.Value, point.Intervals);
        double modelledMove = value == point.Value ? 0 : transform.Apply(value) - transform.Apply(point.Value);
        return new ForecastPoint(point)
        {
            Value = value,
            Mean = To,
            Intervals = intervals,
            ModelledMean = transform == ResponseTransform.None ? To : point.ModelledMean + modelledMove,
        };
    }

    /// <summary>
    /// The median and the limits. Those of counts stay whole, or a limit would shut out its own count.
    /// </summary>
    private (double Median, Interval[] Intervals) Apply(double median, IReadOnlyList<Interval> intervals)
    {
        bool areCounts =
            double.IsInteger(median)
            && intervals.All(interval => double.IsInteger(interval.Lower) && double.IsInteger(interval.Upper));
        MeanShift shift = this;
        double Moved(double quantile) =>
            shift.Range.Clamp(areCounts ? Math.Round(shift.Move(quantile)) + 0.0 : shift.Move(quantile));
        Interval MovedLimits(Interval interval) => new(interval.Level, Moved(interval.Lower), Moved(interval.Upper));
        return (Moved(median), [.. intervals.Select(MovedLimits)]);
    }

    private double Move(double quantile)
    {
        double from = Range.Clamp(From);
        double held = Range.Clamp(quantile);
        double end = held < from || held == Range.Lower ? Range.Lower : Range.Upper;
        if (held == end)
        {
            return end;
        }

        double share = double.IsFinite(end) ? (held - end) / (from - end) : 1;
        return held + (share * (To - from));
    }
}
