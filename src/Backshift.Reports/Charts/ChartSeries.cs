using Backshift.Inference;
using OxyPlot;
using OxyPlot.Series;

namespace Backshift.Reports.Charts;

/// <summary>Turns a chart's layers into OxyPlot's series, and gives each its colour.</summary>
internal static class ChartSeries
{
    public static IEnumerable<Series> Of(Layer[] layers, Func<string, string?> title)
    {
        int lines = layers.Count(layer => layer.Kind == LayerKind.Line), marks = layers.Count(layer => layer.Kind is LayerKind.Line or LayerKind.Points or LayerKind.Stems), next = 0, bands = 0;
        foreach (Layer layer in layers)
        {
            // Dots drawn over lines pick out events, such as breaches of a limit.
            string Colour() => layer.Kind == LayerKind.Points && next >= 2 && lines >= 2 ? Palette.Red
                : Palette.Lines[(next++ + (marks > 1 && lines > 0 ? 0 : 1)) % Palette.Lines.Count];
            Series[] parts = layer.Kind switch
            {
                LayerKind.Band => [.. Bands(layer, Palette.Of(Palette.Blue, (byte)Math.Min(80, 48 + (16 * bands++))))],
                LayerKind.Guide => [Line(layer, Palette.Soft, 1, LineStyle.Dash)],
                LayerKind.Points => [Dots(layer, Colour())],
                LayerKind.Stems => [Stems(layer, Colour())],
                _ => [Line(layer, Colour(), layer.X.Length > 400 ? 1 : 1.6, LineStyle.Solid)],
            };
            for (int i = 0; i < parts.Length; i++)
            {
                parts[i].Title = i == 0 ? title(layer.Name) : null;
                yield return parts[i];
            }
        }
    }

    private static IEnumerable<DataPoint> Points(Layer layer) => layer.X.Zip(layer.Y, (x, y) => double.IsFinite(x + y) ? new DataPoint(x, y) : DataPoint.Undefined);

    private static LineSeries Line(Layer layer, string colour, double thickness, LineStyle style)
    {
        var line = new LineSeries { Color = Palette.Of(colour), StrokeThickness = thickness, LineStyle = style, MinimumSegmentLength = 0.5 };
        line.Points.AddRange(Points(layer));
        return line;
    }

    private static ScatterSeries Dots(Layer layer, string colour)
    {
        var dots = new ScatterSeries { MarkerType = MarkerType.Circle, MarkerFill = Palette.Of(colour), MarkerSize = layer.X.Length > 300 ? 1.6 : layer.X.Length > 30 ? 2.2 : 3.5 };
        dots.Points.AddRange(Points(layer).Where(point => point.IsDefined()).Select(point => new ScatterPoint(point.X, point.Y)));
        return dots;
    }

    private static StemSeries Stems(Layer layer, string colour)
    {
        var stems = new StemSeries { Color = Palette.Of(colour), StrokeThickness = Math.Clamp(100.0 / layer.X.Length, 1, 3) };
        stems.Points.AddRange(Points(layer).Where(point => point.IsDefined()));
        return stems;
    }

    /// <summary>One area for each run of finite limits, since an area cannot have holes. A run of one is widened so that it shows.</summary>
    private static IEnumerable<Series> Bands(Layer layer, OxyColor fill)
    {
        double[] upper = layer.Upper ?? layer.Y;
        for (int first = 0, end; first < layer.X.Length; first = end + 1)
        {
            var area = new AreaSeries { Fill = fill, Color = OxyColors.Transparent, Color2 = OxyColors.Transparent, MinimumSegmentLength = 0.5 };
            for (end = first; end < layer.X.Length && double.IsFinite(layer.Y[end] + upper[end]); end++)
            {
                area.Points.Add(new DataPoint(layer.X[end], upper[end]));
                area.Points2.Add(new DataPoint(layer.X[end], layer.Y[end]));
            }

            foreach (List<DataPoint> edge in end == first + 1 ? [area.Points, area.Points2] : Array.Empty<List<DataPoint>>())
            {
                edge.Add(new DataPoint(edge[0].X + 0.45, edge[0].Y));
                edge[0] = new DataPoint(edge[0].X - 0.45, edge[0].Y);
            }

            if (end > first)
            {
                yield return area;
            }
        }
    }
}
