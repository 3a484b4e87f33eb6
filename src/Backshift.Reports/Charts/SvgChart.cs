using Backshift.Inference;
using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Legends;

namespace Backshift.Reports.Charts;

/// <summary>Lays out a chart with OxyPlot, and writes it as SVG.</summary>
internal static class SvgChart
{
    private const double FontSize = 12;
    private const string Defaults = "role=\"img\" font-family=\"system-ui,Helvetica,Arial,sans-serif\" fill=\"none\" stroke-linejoin=\"round\" stroke-linecap=\"round\"";

    /// <summary>An element of a page, which supplies the caption and the styles.</summary>
    public static string Inline(Chart chart, string heading, int width, int height, string cssClass) =>
        Invariant($"<svg class=\"{cssClass}\" viewBox=\"0 0 {width} {height}\" {Defaults} aria-label=\"{HtmlReport.Encode(heading)}\">\n{Draw(chart, null, null, width, height)}</svg>\n");

    /// <summary>A file of its own, with a title and a background.</summary>
    public static string Document(Chart chart, string title, string subtitle, int width, int height) => Invariant($"""
        <svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" viewBox="0 0 {width} {height}" {Defaults}>
        <title>{HtmlReport.Encode(title)}</title>
        <style>{Palette.DarkStyle}</style>
        <rect width="{width}" height="{height}" fill="{Palette.Paper}"/>
        {Draw(chart, title, subtitle, width, height)}</svg>

        """).ReplaceLineEndings("\n");

    private static string Draw(Chart chart, string? title, string? subtitle, int width, int height)
    {
        int pixels = width * 3 / 4;
        Layer[] layers = [.. chart.Layers.Where(layer => layer.X.Length > 0).Select(layer => Thinning.Thin(chart.LogY ? Logged(layer) : layer, pixels))];
        var model = new PlotModel
        {
            Title = Shorten(title, width - 30, 16),
            TitleFontSize = 15,
            Subtitle = Shorten(subtitle, width - 30, FontSize),
            SubtitleFontSize = FontSize,
            TitleColor = Palette.Of(Palette.Ink),
            ClipTitle = false,
            TitleHorizontalAlignment = TitleHorizontalAlignment.CenteredWithinView,
            TextColor = Palette.Of(Palette.Soft),
            DefaultFontSize = FontSize,
            PlotAreaBorderThickness = new OxyThickness(0),
            Padding = new OxyThickness(title is null ? 2 : 12),
        };
        model.Legends.Add(new Legend { LegendPlacement = LegendPlacement.Outside, LegendPosition = LegendPosition.BottomLeft, LegendOrientation = LegendOrientation.Horizontal, LegendMargin = 2, LegendPadding = 2, LegendItemSpacing = 12, LegendSymbolLength = 14 });
        foreach (OxyPlot.Series.Series series in ChartSeries.Of(layers, pixels, name => Shorten(name, width - 130, FontSize)))
        {
            model.Series.Add(series);
        }

        AddAxes(model, chart, layers, width, height);
        var canvas = new SvgCanvas();
        ((IPlotModel)model).Update(updateData: true);
        ((IPlotModel)model).Render(canvas, new OxyRect(0, 0, width, height));
        if (chart.IsSquare)
        {
            // The room that titles and the legend take is known only after a first drawing.
            double spare = Math.Max(0, model.PlotArea.Width - model.PlotArea.Height) / 2;
            model.PlotMargins = new OxyThickness(model.ActualPlotMargins.Left + spare, model.ActualPlotMargins.Top, model.ActualPlotMargins.Right + spare, model.ActualPlotMargins.Bottom);
            model.Legends[0].LegendPosition = LegendPosition.BottomCenter;
            ((IPlotModel)model).Render(canvas = new SvgCanvas(), new OxyRect(0, 0, width, height));
        }

        // OxyPlot catches its own errors and draws their stack traces.
        return model.GetLastPlotException() is { } error ? throw new InvalidOperationException($"The chart could not be drawn: {error.Message}", error) : canvas.ToString();
    }

    private static void AddAxes(PlotModel model, Chart chart, Layer[] layers, int width, int height)
    {
        double[] xs = [.. layers.SelectMany(layer => layer.X).Where(double.IsFinite)];
        double[] ys = [.. layers.SelectMany(layer => layer.Y.Concat(layer.Upper ?? []).Concat(layer.Kind == LayerKind.Stems ? [0.0] : [])).Where(double.IsFinite)];
        (double left, double right) = Range(chart.IsSquare ? [.. xs, .. ys] : xs, chart.IsSquare ? 0.05 : chart.Time is null ? 0.03 : 0.01);
        (double bottom, double top) = chart.IsSquare ? (left, right) : Range(ys, 0.05);
        if (chart.Time is not null && xs.Length > 0)
        {
            (left, right) = (Math.Min(left, xs.Min() - 0.5), Math.Max(right, xs.Max() + 0.5));
        }

        double Room(string label) => (width - 80) / (SvgCanvas.Width(label, FontSize) + 26);
        Tick[] up = chart.LogY ? Ticks.Logarithms(bottom, top, height / 45.0) : Ticks.Numbers(bottom, top, height / 42.0);
        Tick[] across = chart.IsSquare ? up
            : chart.Time is { } time && xs.Length > 0 && xs.Max() > xs.Min() ? Ticks.Times(time, (int)Math.Ceiling(xs.Min()), (int)xs.Max(), Room)
            : chart.Time is { } single && xs.Length > 0 ? [new Tick(xs[0], single.Label((int)xs[0]))]
            : Ticks.Numbers(left, right, Math.Min(10, Room(Wording.Number(right, 3))), leastStep: layers.Any(layer => layer.Kind != LayerKind.Band && layer.X.All(double.IsInteger)) && right - left > 1 ? 1 : 0);
        model.Axes.Add(new TickedAxis(AxisPosition.Bottom, across, left, right) { Title = Shorten(chart.XLabel, width - 120, FontSize), AxislineStyle = LineStyle.Solid, TickStyle = TickStyle.Outside });
        model.Axes.Add(new TickedAxis(AxisPosition.Left, up, bottom, top) { Title = Shorten(chart.YLabel, height - 110, FontSize), MajorGridlineStyle = LineStyle.Solid, TickStyle = TickStyle.None });

        // OxyPlot's own margins clip labels that reach past the ends of an axis.
        static double Widest(Tick[] ticks) => ticks.Select(tick => SvgCanvas.Width(tick.Label, FontSize)).DefaultIfEmpty().Max();
        double overhang = across.Select(tick => (SvgCanvas.Width(tick.Label, FontSize) / 2) - ((right - tick.At) / (right - left) * (width - 120))).DefaultIfEmpty().Max();
        model.PlotMargins = new OxyThickness(Math.Max(Widest(up) + (chart.YLabel == "" ? 8 : 34), Widest(across) / 2), 8, Math.Max(4, overhang), chart.XLabel == "" ? 28 : 46);
    }

    /// <summary>The range of the values with a margin, and some width where they are all but equal.</summary>
    private static (double Low, double High) Range(double[] values, double margin)
    {
        double low = Math.Max(-1e300, values.DefaultIfEmpty().Min()), high = Math.Min(1e300, values.DefaultIfEmpty().Max()), size = Math.Max(Math.Abs(low), Math.Abs(high));
        double pad = high - low > 1e-12 * size && size > 1e-290 ? margin * (high - low) : size > 1e-290 ? size / 10 : 1;
        return (low - pad, high + pad);
    }

    private static Layer Logged(Layer layer) => layer with { Y = Array.ConvertAll(layer.Y, Math.Log10), Upper = layer.Upper is null ? null : Array.ConvertAll(layer.Upper, Math.Log10) };

    /// <summary>Text cut to fit, or null for none. OxyPlot takes ^{ and _{ for markup, so a word joiner parts them.</summary>
    private static string? Shorten(string? text, double width, double fontSize)
    {
        if (string.IsNullOrEmpty(text))
        {
            return null;
        }

        int length = Math.Min(text.Length, 300);
        while (length > 1 && SvgCanvas.Width(text[..length], fontSize) > width)
        {
            length--;
        }

        return Wording.Printable(length < text.Length ? text[..(length - 1)] + "…" : text).Replace("^{", "^\u2060{", StringComparison.Ordinal).Replace("_{", "_\u2060{", StringComparison.Ordinal);
    }

    /// <summary>An axis with given ticks. OxyPlot's date axis knows neither quarters nor a calendar without weekends.</summary>
    private sealed class TickedAxis : LinearAxis
    {
        private readonly Tick[] ticks;

        public TickedAxis(AxisPosition position, Tick[] ticks, double low, double high)
        {
            (Position, this.ticks, Minimum, Maximum) = (position, ticks, low, high);
            MajorStep = MinorStep = high - low;
            (MajorTickSize, AxisTitleDistance) = position == AxisPosition.Left ? (0, 12) : (4, 6);
            AxislineColor = TicklineColor = Palette.Of(Palette.Soft);
            MajorGridlineColor = Palette.Of(Palette.Grid);
            LabelFormatter = at => Array.Find(ticks, tick => tick.At == at).Label ?? "";
        }

        public override void GetTickValues(out IList<double> majorLabelValues, out IList<double> majorTickValues, out IList<double> minorTickValues)
        {
            majorLabelValues = majorTickValues = Array.ConvertAll(ticks, tick => tick.At);
            minorTickValues = [];
        }
    }
}
