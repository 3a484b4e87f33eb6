using System.Globalization;
using Backshift.Data;
using Backshift.Inference;

namespace Backshift.Forecasting;

/// <summary>
/// The forecast that the findings are read from: two usual horizons and a period, with any regressors at their usual
/// values. So they need no history and no future values, and are the same for a model that was saved.
/// </summary>
/// <param name="Time">The periods, which run on for as long as <paramref name="Parts"/>.</param>
/// <param name="Points">The forecasts, with intervals of <see cref="Levels"/>.</param>
/// <param name="Parts">The members' parts, for at least as long and for a whole cycle of each season.</param>
/// <param name="Observations">The number of observations that were fitted.</param>
internal sealed record BaselineForecast(TimeIndex Time, ForecastPoint[] Points, MeanParts[] Parts, int Observations)
{
    /// <summary>The 80% interval of a normal distribution is this many standard deviations wide.</summary>
    private const double DeviationsIn80 = 2.563;

    /// <summary>The intervals' upper limits are the quantiles of 90% and 95%, by which stock is ordered.</summary>
    public static double[] Levels => [80, 90];

    /// <summary>Whether the series is of small counts, which are told by their mean.</summary>
    public bool IsCounts { get; init; }

    /// <summary>Whether the forecast depends on data other than the series.</summary>
    public bool HasRegressors { get; init; }

    /// <summary>Whether a ceiling on growth flattens the forecast, which is then no sign that a trend fades.</summary>
    public bool IsHeldDown { get; init; }

    /// <summary>The period that speaks for each one, where some are closed; otherwise null.</summary>
    private int[]? NearestOpen { get; init; }

    /// <summary>The usual horizon.</summary>
    public int Span => Points.Length / 2;

    /// <summary>Whether the series stays at or above zero, so that a percentage of it means something.</summary>
    public bool IsPositive => Level(0) > 0 && Points[0].Intervals[0].Lower >= 0;

    /// <summary>The same forecast, with the nearest open period in the place of each closed one.</summary>
    public BaselineForecast WhereOpen(bool[] closed)
    {
        int[] open = [.. Enumerable.Range(0, Points.Length).Where(period => !closed[period])];
        if (open.Length == 0 || !closed.Contains(true))
        {
            return this;
        }

        int Nearest(bool isClosed, int period) => isClosed ? open.MinBy(other => Math.Abs(other - period)) : period;

        int[] nearest = [.. closed.Select(Nearest)];
        return this with
        {
            Points = Array.ConvertAll(nearest[..Points.Length], period => Points[period]),
            Parts = Array.ConvertAll(nearest, period => Parts[period]),
            NearestOpen = nearest,
        };
    }

    /// <summary>The period that speaks for one: itself, unless it is closed.</summary>
    public int Open(int period) => NearestOpen?[period] ?? period;

    /// <summary>The level of the median, or of the mean of counts.</summary>
    public double Level(int period)
    {
        ForecastPoint point = Points[period];
        return IsCounts
            ? Parts[period].InProportionTo(point.Time, point.Mean).Level
            : Parts[period].AddingUpTo(point.Time, point.Value).Level;
    }

    /// <summary>
    /// A period as a sentence names it. A month is spelt out, since its label may look like one day's.
    /// </summary>
    public string Name(int period) =>
        Time.Grid.MonthStep == 1
            ? new DateTime(Time.KeyAt(Open(period))).ToString("MMMM yyyy", CultureInfo.InvariantCulture)
            : Time.Label(Open(period));

    /// <summary>
    /// The level's slope over the first (0) or second (1) usual horizon. Where the forecast runs into a bound, which
    /// would hide the trend that takes it there, the slope is that of the members. The direct regression's gap
    /// is left out, since it holds the course of the year and the noise of separate steps.
    /// </summary>
    public double Slope(int horizon)
    {
        int first = horizon * Span;
        double ofDirect = Parts[first + Span].DirectGap - Parts[first].DirectGap;
        ForecastPoint last = Points[^1];
        bool endsOnBound = last.Value == last.Intervals[0].Upper || last.Value == last.Intervals[0].Lower;
        if (!IsCounts && endsOnBound && last.Value != Points[0].Value)
        {
            return (Parts[first + Span].Level - Parts[first].Level - ofDirect) / Span;
        }

        return (Level(first + Span) - Level(first) - ofDirect) / Span;
    }

    /// <summary>The width of the 80% interval.</summary>
    public double Width(int period) => Points[period].Intervals[0].Upper - Points[period].Intervals[0].Lower;

    /// <summary>
    /// The spread of a forecast's error as a standard deviation. It is read from the interval, so that rare shocks do
    /// not count, except for counts, whose quantiles move in whole steps.
    /// </summary>
    public double Deviation(int period) =>
        IsCounts ? Points[period].ModelledStandardError : Width(period) / DeviationsIn80;
}
