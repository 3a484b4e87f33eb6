using OxyPlot.Axes;

namespace Backshift.Reports;

/// <summary>
/// An axis with given ticks. OxyPlot's date axis knows neither quarters nor a calendar without weekends.
/// </summary>
internal sealed class TickedAxis : LinearAxis
{
    private readonly Tick[] ticks;

    public TickedAxis(Tick[] ticks, AxisRange range)
    {
        this.ticks = ticks;
        Minimum = range.Low;
        Maximum = range.High;

        // The steps are not used, but OxyPlot works out its own unless it is given some.
        MajorStep = range.Length;
        MinorStep = range.Length;
        AxislineColor = Palette.Of(Palette.Soft);
        TicklineColor = Palette.Of(Palette.Soft);
        MajorGridlineColor = Palette.Of(Palette.Grid);
        LabelFormatter = at => Array.Find(ticks, tick => tick.At == at).Label ?? "";
    }

    public override void GetTickValues(
        out IList<double> majorLabelValues,
        out IList<double> majorTickValues,
        out IList<double> minorTickValues
    )
    {
        majorTickValues = Array.ConvertAll(ticks, tick => tick.At);
        majorLabelValues = majorTickValues;
        minorTickValues = [];
    }
}
