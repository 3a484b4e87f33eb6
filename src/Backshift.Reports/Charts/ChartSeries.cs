using Backshift.Inference;
using OxyPlot;
using OxyPlot.Series;

namespace Backshift.Reports.Charts;

/// <summary>Turns a chart's layers into OxyPlot's series, and gives each its colour.</summary>
internal static class ChartSeries
{
    /// <summary>The series of the layers, for a plot that is about <paramref name="pixels"/> wide.</summary>
    public static IEnumerable<Series> Of(Layer[] layers, int pixels, Func<string, string?> title)
    {
        double[] xs = [.. layers.SelectMany(layer => layer.X).Where(double.IsFinite)];
        double pixelWidth = xs.Length == 0 ? 0 : (xs.Max() - xs.Min()) / pixels;
        int lines = layers.Count(layer => layer.Kind == LayerKind.Line), marks = layers.Count(layer => layer.Kind is LayerKind.Line or LayerKind.Points or LayerKind.Stems), next = 0, bands = 0;
        foreach (Layer layer in layers)
        {
            // Dots drawn over lines pick out events, such as breaches of a limit.
            string Colour() => layer.Kind == LayerKind.Points && next >= 2 && lines >= 2 ? Palette.Red
                : Palette.Lines[(next++ + (marks > 1 && lines > 0 ? 0 : 1)) % Palette.Lines.Count];
            Series[] parts = layer.Kind switch
            {
                LayerKind.Band => [.. Bands(layer, Palette.Of(Palette.Blue, (byte)Math.Min(80, 48 + (16 * bands++))), pixelWidth)],
                LayerKind.Guide => [Line(layer, Palette.Soft, 1, LineStyle.Dash)],
                LayerKind.Points => [Dots(layer, Colour())],
                LayerKind.Stems => [Stems(layer, Colour())],
                _ => [.. LineWithLonePoints(layer, Colour(), pixelWidth)],
            };
            for (int i = 0; i < parts.Length; i++)
            {
                parts[i].Title = i == 0 ? title(layer.Name) : null;
                yield return parts[i];
            }
        }
    }

    private static IEnumerable<DataPoint> Points(Layer layer) => layer.X.Zip(layer.Y, (x, y) => double.IsFinite(x + y) ? new DataPoint(x, y) : DataPoint.Undefined);

    /// <summary>The stretches of a layer that have no missing value.</summary>
    private static IEnumerable<Range> Runs(Layer layer)
    {
        double[] upper = layer.Upper ?? layer.Y;
        int first = 0;
        for (int end = 0; end <= layer.X.Length; end++)
        {
            if (end < layer.X.Length && double.IsFinite(layer.Y[end] + upper[end]))
            {
                continue;
            }

            if (end > first)
            {
                yield return first..end;
            }

            first = end + 1;
        }
    }

    /// <summary>A line, and dots where it is too short to be seen: above all, between two missing values.</summary>
    private static IEnumerable<Series> LineWithLonePoints(Layer layer, string colour, double pixelWidth)
    {
        bool isDense = layer.X.Length > 400;
        yield return Line(layer, colour, isDense ? 1 : 1.6, LineStyle.Solid);

        ScatterSeries dots = Markers(colour, isDense ? 1.6 : 2.2);
        foreach (Range run in Runs(layer))
        {
            double[] x = layer.X[run], y = layer.Y[run];
            if (x.Max() - x.Min() <= pixelWidth)
            {
                dots.Points.AddRange(x.Zip(y).Distinct().Select(point => new ScatterPoint(point.First, point.Second)));
            }
        }

        if (dots.Points.Count > 0)
        {
            yield return dots;
        }
    }

    private static ScatterSeries Markers(string colour, double size) =>
        new() { MarkerType = MarkerType.Circle, MarkerFill = Palette.Of(colour), MarkerSize = size };

    private static LineSeries Line(Layer layer, string colour, double thickness, LineStyle style)
    {
        var line = new LineSeries { Color = Palette.Of(colour), StrokeThickness = thickness, LineStyle = style, MinimumSegmentLength = 0.5 };
        line.Points.AddRange(Points(layer));
        return line;
    }

    private static ScatterSeries Dots(Layer layer, string colour)
    {
        ScatterSeries dots = Markers(colour, layer.X.Length > 300 ? 1.6 : layer.X.Length > 30 ? 2.2 : 3.5);
        dots.Points.AddRange(Points(layer).Where(point => point.IsDefined()).Select(point => new ScatterPoint(point.X, point.Y)));
        return dots;
    }

    private static StemSeries Stems(Layer layer, string colour)
    {
        var stems = new StemSeries { Color = Palette.Of(colour), StrokeThickness = Math.Clamp(100.0 / layer.X.Length, 1, 3) };
        stems.Points.AddRange(Points(layer).Where(point => point.IsDefined()));
        return stems;
    }

    /// <summary>One area for each run of finite limits, since an area cannot have holes.</summary>
    private static IEnumerable<Series> Bands(Layer layer, OxyColor fill, double pixelWidth)
    {
        foreach (Range run in Runs(layer))
        {
            double[] x = layer.X[run], lower = layer.Y[run], upper = (layer.Upper ?? layer.Y)[run];
            if (x.Max() - x.Min() <= pixelWidth)
            {
                // A run too narrow to be seen becomes a bar: most of a period wide, and at least two pixels.
                double halfWidth = Math.Max(0.45, pixelWidth);
                x = [x.Min() - halfWidth, x.Max() + halfWidth];
                lower = [lower.Min(), lower.Min()];
                upper = [upper.Max(), upper.Max()];
            }

            var area = new AreaSeries
            {
                Fill = fill,
                Color = OxyColors.Transparent,
                Color2 = OxyColors.Transparent,
                MinimumSegmentLength = 0.5,
            };
            area.Points.AddRange(x.Zip(upper, (across, up) => new DataPoint(across, up)));
            area.Points2.AddRange(x.Zip(lower, (across, up) => new DataPoint(across, up)));
            yield return area;
        }
    }
}
