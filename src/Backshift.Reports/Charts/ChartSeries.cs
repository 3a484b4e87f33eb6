using Backshift.Presentation;
using OxyPlot;
using OxyPlot.Series;

namespace Backshift.Reports;

/// <summary>Turns a chart's layers into OxyPlot's series. Sizes and thicknesses are in pixels.</summary>
internal static class ChartSeries
{
    /// <summary>A line with more points is drawn thinner, so that its turns stay apart.</summary>
    private const int DenseLinePoints = 400;

    /// <summary>Points that are closer together than this are drawn as one.</summary>
    private const double ShortestSegment = 0.5;

    /// <summary>In periods: nearly a half, so that the bars of neighbouring periods do not touch.</summary>
    private const double BarHalfWidth = 0.45;

    /// <summary>Out of 255: light enough for a line to be read through it.</summary>
    private const byte ShadeOpacity = 48;

    // The more dots a layer has, the smaller each is.
    private const int MostLargeDots = 30;
    private const int MostMediumDots = 300;

    // The radii of dots.
    private const double SmallDot = 1.6;
    private const double MediumDot = 2.2;
    private const double LargeDot = 3.5;

    /// <summary>The series of the layers, in the order of drawing.</summary>
    /// <param name="layers">The layers.</param>
    /// <param name="pixels">About how wide the plot is.</param>
    /// <param name="legendEntry">Gives the text in the legend for a layer's name, or null for none.</param>
    public static IEnumerable<Series> Of(Layer[] layers, int pixels, Func<string, string?> legendEntry)
    {
        double[] xs = [.. layers.SelectMany(layer => layer.X).Where(double.IsFinite)];
        double pixelWidth = xs.Length == 0 ? 0 : (xs.Max() - xs.Min()) / pixels;
        var colours = new LayerColours(layers);
        foreach (Layer layer in layers)
        {
            foreach ((int index, Series part) in PartsOf(layer, colours, pixelWidth).Index())
            {
                part.Title = index == 0 ? legendEntry(layer.Name) : null;
                yield return part;
            }
        }
    }

    /// <param name="layer">The layer.</param>
    /// <param name="colours">The colours that are left.</param>
    /// <param name="pixelWidth">The width of one pixel, in the units of x.</param>
    private static IEnumerable<Series> PartsOf(Layer layer, LayerColours colours, double pixelWidth) =>
        layer.Kind switch
        {
            LayerKind.Band => Bands(layer, colours.NextBand(), pixelWidth),
            LayerKind.Guide => [Line(layer, Palette.Of(Palette.Soft), thickness: 1, LineStyle.Dash)],
            LayerKind.Points => [Dots(layer, colours.NextMark(layer.Kind))],
            LayerKind.Mark => [Dots(layer, Palette.Of(Palette.Red))],
            LayerKind.Shade => Bands(layer, Palette.Of(Palette.Orange, ShadeOpacity), pixelWidth),
            LayerKind.Boundary => [Line(layer, Palette.Of(Palette.Purple), thickness: 1.6, LineStyle.Dash)],
            LayerKind.Stems => [Stems(layer, colours.NextMark(layer.Kind))],
            _ => LineWithLonePoints(layer, colours.NextMark(layer.Kind), pixelWidth),
        };

    /// <summary>A line, and dots where it is too short to be seen: above all, between two missing values.</summary>
    private static IEnumerable<Series> LineWithLonePoints(Layer layer, OxyColor colour, double pixelWidth)
    {
        bool isDense = layer.X.Length > DenseLinePoints;
        yield return Line(layer, colour, thickness: isDense ? 1 : 1.6, LineStyle.Solid);

        ScatterSeries dots = Markers(colour, isDense ? SmallDot : MediumDot);
        foreach (Range run in Runs(layer))
        {
            double[] x = layer.X[run];
            if (x.Max() - x.Min() <= pixelWidth)
            {
                IEnumerable<(double X, double Y)> points = x.Zip(layer.Y[run]).Distinct();
                dots.Points.AddRange(points.Select(point => new ScatterPoint(point.X, point.Y)));
            }
        }

        if (dots.Points.Count > 0)
        {
            yield return dots;
        }
    }

    private static LineSeries Line(Layer layer, OxyColor colour, double thickness, LineStyle style)
    {
        var line = new LineSeries
        {
            Color = colour,
            StrokeThickness = thickness,
            LineStyle = style,
            MinimumSegmentLength = ShortestSegment,
        };
        line.Points.AddRange(Points(layer));
        return line;
    }

    private static ScatterSeries Dots(Layer layer, OxyColor colour)
    {
        double radius = layer.X.Length switch
        {
            > MostMediumDots => SmallDot,
            > MostLargeDots => MediumDot,
            _ => LargeDot,
        };
        ScatterSeries dots = Markers(colour, radius);
        dots.Points.AddRange(DefinedPoints(layer).Select(point => new ScatterPoint(point.X, point.Y)));
        return dots;
    }

    private static ScatterSeries Markers(OxyColor colour, double radius) =>
        new()
        {
            MarkerType = MarkerType.Circle,
            MarkerFill = colour,
            MarkerSize = radius,
        };

    /// <summary>The more stems there are, the thinner each is.</summary>
    private static StemSeries Stems(Layer layer, OxyColor colour)
    {
        var stems = new StemSeries { Color = colour, StrokeThickness = Math.Clamp(100.0 / layer.X.Length, 1, 3) };
        stems.Points.AddRange(DefinedPoints(layer));
        return stems;
    }

    /// <summary>One area for each run of finite limits, since an area cannot have gaps.</summary>
    private static IEnumerable<Series> Bands(Layer layer, OxyColor fill, double pixelWidth)
    {
        foreach (Range run in Runs(layer))
        {
            double[] x = layer.X[run];
            double[] lower = layer.Y[run];
            double[] upper = (layer.Upper ?? layer.Y)[run];
            if (x.Max() - x.Min() <= pixelWidth)
            {
                // A run too narrow to be seen becomes a bar: most of a period wide, and at least two pixels.
                double halfWidth = Math.Max(BarHalfWidth, pixelWidth);
                x = [x.Min() - halfWidth, x.Max() + halfWidth];
                lower = [lower.Min(), lower.Min()];
                upper = [upper.Max(), upper.Max()];
            }

            yield return Area(x, lower, upper, fill);
        }
    }

    private static AreaSeries Area(double[] x, double[] lower, double[] upper, OxyColor fill)
    {
        var area = new AreaSeries
        {
            Fill = fill,
            Color = OxyColors.Transparent,
            Color2 = OxyColors.Transparent,
            MinimumSegmentLength = ShortestSegment,
        };
        area.Points.AddRange(x.Zip(upper, (across, up) => new DataPoint(across, up)));
        area.Points2.AddRange(x.Zip(lower, (across, up) => new DataPoint(across, up)));
        return area;
    }

    /// <summary>A layer's points, of which those with a missing value are undefined and so break a line.</summary>
    private static IEnumerable<DataPoint> Points(Layer layer) =>
        layer.X.Zip(layer.Y, (x, y) => double.IsFinite(x + y) ? new DataPoint(x, y) : DataPoint.Undefined);

    private static IEnumerable<DataPoint> DefinedPoints(Layer layer) => Points(layer).Where(point => point.IsDefined());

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
}
