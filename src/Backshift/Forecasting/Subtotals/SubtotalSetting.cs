using Backshift.Data;
using Backshift.Inference;

namespace Backshift.Forecasting;

/// <summary>What all the forecasts of one run with subtotals share.</summary>
/// <param name="Plan">What was asked for.</param>
/// <param name="Horizon">The periods of the history and of the forecasts.</param>
/// <param name="Name">The name of the column that is summed.</param>
internal sealed record SubtotalSetting(SubtotalPlan Plan, CommonHorizon Horizon, string Name)
{
    public ForecastPointBuilder Points { get; } = new(Plan.Percents);

    public Series SeriesOf(MemberHistory history) =>
        new(Name, Horizon.Calendar.Slice(history.Start, history.Values.Length), history.Values);

    /// <summary>A history on the calendar of the forecasts, and up to their first period.</summary>
    public Series ChartedHistory(MemberHistory history)
    {
        TimeIndex open = Horizon.OpenTime;
        double ValueAt(int row) => history[(int)Horizon.Calendar.Locate(open, row)!.Value.Position];
        double[] values = [.. Enumerable.Range(0, open.Length).Select(ValueAt)];
        int first = Math.Max(0, values.AsSpan().IndexOfAnyExcept(double.NaN));
        return new Series(Name, open.Slice(first, values.Length - first), values[first..]);
    }
}
