using Backshift.Presentation;
using OxyPlot;
using OxyPlot.Axes;

namespace Backshift.Reports;

/// <summary>
/// Chooses the ranges and ticks of a chart's two axes, and the margins that their labels need. Lengths are in pixels.
/// </summary>
internal sealed class ChartAxes
{
    // The shares of the data's range that are left empty at each end of an axis.
    private const double VerticalPadding = 0.05;
    private const double HorizontalPadding = 0.03;
    private const double TimePadding = 0.01;

    // Estimates of what the margins take from the size of the chart, made before the margins are known.
    private const int NarrowSideMargins = 80;
    private const int WideSideMargins = 120;
    private const int TopAndBottomMargins = 110;

    // The least distances between ticks, and between the labels of the horizontal axis.
    private const double VerticalTickSpacing = 42;
    private const double LogarithmicTickSpacing = 45;
    private const double LabelGap = 26;

    // The room that each axis takes, without a title and with one. The vertical one's labels come on top of it.
    private const double VerticalAxisRoom = 8;
    private const double TitledVerticalAxisRoom = 34;
    private const double HorizontalAxisRoom = 28;
    private const double TitledHorizontalAxisRoom = 46;

    private const int MostHorizontalNumbers = 10;

    private readonly Chart chart;
    private readonly Layer[] layers;
    private readonly ChartSize size;
    private readonly double[] xs;
    private readonly AxisRange xRange;
    private readonly AxisRange yRange;

    /// <param name="chart">The chart.</param>
    /// <param name="layers">Its layers as they are drawn.</param>
    /// <param name="size">Its size.</param>
    public ChartAxes(Chart chart, Layer[] layers, ChartSize size)
    {
        this.chart = chart;
        this.layers = layers;
        this.size = size;
        xs = [.. layers.SelectMany(layer => layer.X).Where(double.IsFinite)];
        double[] ys = [.. layers.SelectMany(Heights).Where(double.IsFinite)];
        if (chart.IsSquare)
        {
            xRange = AxisRange.Around([.. xs, .. ys], VerticalPadding);
            yRange = xRange;
        }
        else
        {
            xRange = AxisRange.Around(xs, chart.Time is null ? HorizontalPadding : TimePadding);
            yRange = AxisRange.Around(ys, VerticalPadding);
        }

        if (chart.Time is not null && xs.Length > 0)
        {
            // Half a period on each side holds the bar of a band that is one period long.
            xRange = xRange.Including(xs.Min() - 0.5, xs.Max() + 0.5);
        }
    }

    public void AddTo(PlotModel model)
    {
        Tick[] yTicks = VerticalTicks();
        Tick[] xTicks = chart.IsSquare ? yTicks : HorizontalTicks();
        model.Axes.Add(HorizontalAxis(xTicks));
        model.Axes.Add(VerticalAxis(yTicks));
        model.PlotMargins = Margins(xTicks, yTicks);
    }

    /// <summary>Every y that a layer reaches. Stems start from zero.</summary>
    private static double[] Heights(Layer layer)
    {
        double[] heights = [.. layer.Y, .. layer.Upper ?? []];
        return layer.Kind == LayerKind.Stems ? [.. heights, 0] : heights;
    }

    private static double WidestLabel(Tick[] ticks) =>
        ticks.Select(tick => ChartText.Width(tick.Label)).DefaultIfEmpty().Max();

    private Tick[] VerticalTicks() =>
        chart.LogY
            ? NumberTicks.Logarithmic(yRange, most: size.Height / LogarithmicTickSpacing)
            : NumberTicks.Linear(yRange, most: size.Height / VerticalTickSpacing);

    private Tick[] HorizontalTicks()
    {
        if (chart.Time is null || xs.Length == 0)
        {
            return HorizontalNumbers();
        }

        if (xs.Max() == xs.Min())
        {
            return [new Tick(xs[0], chart.Time.Label((int)xs[0]))];
        }

        return new TimeTicks(
            chart.Time,
            first: (int)Math.Ceiling(xs.Min()),
            last: (int)xs.Max(),
            LabelsThatFit
        ).Choose();
    }

    private Tick[] HorizontalNumbers()
    {
        string typicalLabel = Wording.Number(xRange.High, 3);
        double most = Math.Min(MostHorizontalNumbers, LabelsThatFit(typicalLabel));

        // An axis of lags or horizons has no ticks between the whole numbers.
        bool isOfCounts = layers.Any(layer => layer.Kind != LayerKind.Band && layer.X.All(double.IsInteger));
        return NumberTicks.Linear(xRange, most, leastStep: isOfCounts && xRange.Length > 1 ? 1 : 0);
    }

    /// <summary>How many labels as wide as this one fit along the horizontal axis.</summary>
    private double LabelsThatFit(string label) =>
        (size.Width - NarrowSideMargins) / (ChartText.Width(label) + LabelGap);

    private TickedAxis HorizontalAxis(Tick[] ticks) =>
        new(ticks, xRange)
        {
            Position = AxisPosition.Bottom,
            Title = ChartText.Shorten(chart.XLabel, size.Width - WideSideMargins),
            AxisTitleDistance = 6,
            AxislineStyle = LineStyle.Solid,
            TickStyle = TickStyle.Outside,
            MajorTickSize = 4,
        };

    private TickedAxis VerticalAxis(Tick[] ticks) =>
        new(ticks, yRange)
        {
            Position = AxisPosition.Left,
            Title = ChartText.Shorten(chart.YLabel, size.Height - TopAndBottomMargins),
            AxisTitleDistance = 12,
            MajorGridlineStyle = LineStyle.Solid,
            TickStyle = TickStyle.None,
            MajorTickSize = 0,
        };

    /// <summary>OxyPlot's own margins clip labels that reach past the ends of an axis.</summary>
    private OxyThickness Margins(Tick[] xTicks, Tick[] yTicks)
    {
        double verticalAxisWidth =
            WidestLabel(yTicks) + (chart.YLabel == "" ? VerticalAxisRoom : TitledVerticalAxisRoom);
        double horizontalAxisHeight = chart.XLabel == "" ? HorizontalAxisRoom : TitledHorizontalAxisRoom;
        double leftOverhang = WidestLabel(xTicks) / 2;
        double rightOverhang = xTicks.Select(RightOverhang).DefaultIfEmpty().Max();
        return new OxyThickness(
            left: Math.Max(verticalAxisWidth, leftOverhang),
            top: 8,
            right: Math.Max(4, rightOverhang),
            bottom: horizontalAxisHeight
        );
    }

    /// <summary>How far a tick's label reaches past the right end of the horizontal axis.</summary>
    private double RightOverhang(Tick tick)
    {
        double distanceToEnd = (xRange.High - tick.At) / xRange.Length * (size.Width - WideSideMargins);
        return (ChartText.Width(tick.Label) / 2) - distanceToEnd;
    }
}
