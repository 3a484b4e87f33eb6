using Backshift.Presentation;
using OxyPlot;
using OxyPlot.Legends;

namespace Backshift.Reports;

/// <summary>Lays out a chart with OxyPlot, and writes it as SVG. Lengths are in pixels.</summary>
internal static class SvgChart
{
    public const double TitleFontSize = 15;

    /// <summary>The room of a title and a subtitle above a grid.</summary>
    private const int GridTitleHeight = 60;

    /// <summary>The height of each chart of a stack.</summary>
    private const int StackedHeight = 300;

    /// <summary>The width that is kept clear beside the title and the subtitle.</summary>
    private const int TitleMargins = 30;

    /// <summary>The width that a name in the legend leaves for the vertical axis and its own symbol.</summary>
    private const int LegendMargins = 130;

    private const string CommonAttributes =
        "role=\"img\" font-family=\"system-ui,Helvetica,Arial,sans-serif\" "
        + "fill=\"none\" stroke-linejoin=\"round\" stroke-linecap=\"round\"";

    /// <summary>An element of a page, which supplies the caption and the styles.</summary>
    public static string Inline(Chart chart, string heading, ChartSize size, string cssClass)
    {
        string attributes = $"{ViewBox(size)} {CommonAttributes} aria-label=\"{XmlText.Encode(heading)}\"";
        string elements = Draw(chart, title: null, subtitle: null, size);
        return $"<svg class=\"{cssClass}\" {attributes}>\n{elements}</svg>\n";
    }

    /// <summary>
    /// A grid as an element of a page. One that needs more than the width scrolls, and does not shrink.
    /// </summary>
    public static string InlineGrid(ChartGrid grid, string xLabel, string heading, int width, string cssClass)
    {
        var drawing = new SvgGrid(grid, xLabel, width, titleHeight: 0);
        string leastWidth = drawing.Size.Width > width ? Invariant($" style=\"min-width:{drawing.Size.Width}px\"") : "";
        string attributes = $"{ViewBox(drawing.Size)} {CommonAttributes} aria-label=\"{XmlText.Encode(heading)}\"";
        return $"<svg class=\"{cssClass}\" {attributes}{leastWidth}>\n{drawing.Draw(null, null)}</svg>\n";
    }

    /// <summary>
    /// A file of its own, with a title and a background. A grid or a stack takes the height it needs.
    /// </summary>
    public static string Document(Chart chart, string title, string subtitle, ChartSize size)
    {
        if (chart.Grid is { } grid)
        {
            var drawing = new SvgGrid(grid, chart.XLabel, size.Width, GridTitleHeight);
            return Document(drawing.Draw(title, subtitle), title, drawing.Size);
        }

        if (chart.Stack.Count == 0)
        {
            return Document(Draw(chart, title, subtitle, size), title, size);
        }

        string Placed(ChartSection part, int place)
        {
            string elements = Draw(
                part.Make(),
                part.Heading,
                place == 0 ? subtitle : null,
                new(size.Width, StackedHeight)
            );
            return Invariant($"<g transform=\"translate(0 {place * StackedHeight})\">\n{elements}</g>\n");
        }

        return Document(
            string.Concat(chart.Stack.Select(Placed)),
            title,
            new(size.Width, chart.Stack.Count * StackedHeight)
        );
    }

    private static string Document(string elements, string title, ChartSize size)
    {
        string dimensions = Invariant($"width=\"{size.Width}\" height=\"{size.Height}\"");
        string document = $"""
            <svg xmlns="http://www.w3.org/2000/svg" {dimensions} {ViewBox(size)} {CommonAttributes}>
            <title>{XmlText.Encode(title)}</title>
            <style>{Palette.DarkStyle}</style>
            <rect {dimensions} fill="{Palette.Paper}"/>
            {elements}</svg>

            """;
        return document.ReplaceLineEndings("\n");
    }

    private static string ViewBox(ChartSize size) => Invariant($"viewBox=\"0 0 {size.Width} {size.Height}\"");

    private static string Draw(Chart chart, string? title, string? subtitle, ChartSize size)
    {
        // The margins are not known yet, so the plot's own width is estimated.
        int plotWidth = size.Width * 3 / 4;
        Layer[] layers = PrepareLayers(chart, plotWidth);

        PlotModel model = EmptyPlot(title, subtitle, size);
        string? LegendEntry(string name) => ChartText.Shorten(name, size.Width - LegendMargins);
        foreach (OxyPlot.Series.Series series in ChartSeries.Of(layers, plotWidth, LegendEntry))
        {
            model.Series.Add(series);
        }

        new ChartAxes(chart, layers, size).AddTo(model);
        ((IPlotModel)model).Update(updateData: true);
        string elements = Render(model, size);
        if (chart.IsSquare)
        {
            // The room that titles and the legend take is known only after a first drawing.
            NarrowToSquare(model);
            elements = Render(model, size);
        }

        // OxyPlot catches its own errors and draws their stack traces.
        Exception? error = model.GetLastPlotException();
        if (error is not null)
        {
            throw new InvalidOperationException($"The chart could not be drawn: {error.Message}", error);
        }

        return elements;
    }

    /// <summary>The layers that have points, in the coordinates of the axes, and no finer than the pixels.</summary>
    private static Layer[] PrepareLayers(Chart chart, int plotWidth)
    {
        IEnumerable<Layer> layers = chart.Layers.Where(layer => layer.X.Length > 0);
        if (chart.LogY)
        {
            layers = layers.Select(InLogarithms);
        }

        return [.. layers.Select(layer => Thinning.Thin(layer, plotWidth))];
    }

    private static Layer InLogarithms(Layer layer) =>
        layer with
        {
            Y = Array.ConvertAll(layer.Y, Math.Log10),
            Upper = layer.Upper is null ? null : Array.ConvertAll(layer.Upper, Math.Log10),
        };

    private static PlotModel EmptyPlot(string? title, string? subtitle, ChartSize size)
    {
        var legend = new Legend
        {
            LegendPlacement = LegendPlacement.Outside,
            LegendPosition = LegendPosition.BottomLeft,
            LegendOrientation = LegendOrientation.Horizontal,
            LegendMargin = 2,
            LegendPadding = 2,
            LegendItemSpacing = 12,
            LegendSymbolLength = 14,
        };
        return new PlotModel
        {
            // The title is bold, and so is measured as if it were a size larger.
            Title = ChartText.Shorten(title, size.Width - TitleMargins, TitleFontSize + 1),
            TitleFontSize = TitleFontSize,
            Subtitle = ChartText.Shorten(subtitle, size.Width - TitleMargins),
            SubtitleFontSize = ChartText.FontSize,
            TitleColor = Palette.Of(Palette.Ink),
            ClipTitle = false,
            TitleHorizontalAlignment = TitleHorizontalAlignment.CenteredWithinView,
            TextColor = Palette.Of(Palette.Soft),
            DefaultFontSize = ChartText.FontSize,
            PlotAreaBorderThickness = new OxyThickness(0),
            Padding = new OxyThickness(title is null ? 2 : 12),
            Legends = { legend },
        };
    }

    private static string Render(IPlotModel model, ChartSize size)
    {
        var canvas = new SvgCanvas();
        model.Render(canvas, new OxyRect(0, 0, size.Width, size.Height));
        return canvas.ToString();
    }

    /// <summary>Widens the side margins of a plot that has been drawn, until it is no wider than it is high.</summary>
    private static void NarrowToSquare(PlotModel model)
    {
        double spare = Math.Max(0, model.PlotArea.Width - model.PlotArea.Height) / 2;
        OxyThickness margins = model.ActualPlotMargins;
        model.PlotMargins = new OxyThickness(margins.Left + spare, margins.Top, margins.Right + spare, margins.Bottom);
        model.Legends[0].LegendPosition = LegendPosition.BottomCenter;
    }
}
