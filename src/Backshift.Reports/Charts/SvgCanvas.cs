using System.Globalization;
using System.Text;
using OxyPlot;

namespace Backshift.Reports;

/// <summary>
/// The surface that OxyPlot draws on. Its own SVG exporter puts colours in style attributes, which a dark theme cannot
/// override, writes an element for every point, and repeats clip ids, which collide when a page has several charts.
/// </summary>
internal sealed class SvgCanvas : RenderContextBase
{
    /// <summary>The height of a line of text, in font sizes.</summary>
    private const double LineHeight = 1.25;

    private readonly StringBuilder svg = new();
    private int clipCount;

    public override int ClipCount => clipCount;

    /// <summary>The elements that have been drawn.</summary>
    public override string ToString() => svg.ToString();

    public override void DrawLine(
        IList<ScreenPoint> points,
        OxyColor stroke,
        double thickness,
        EdgeRenderingMode edgeRenderingMode,
        double[]? dashArray,
        LineJoin lineJoin
    ) => Stroke(Polyline(points), stroke, thickness, isDashed: dashArray is not null);

    public override void DrawLineSegments(
        IList<ScreenPoint> points,
        OxyColor stroke,
        double thickness,
        EdgeRenderingMode edgeRenderingMode,
        double[]? dashArray,
        LineJoin lineJoin
    ) => Stroke(Segments(points), stroke, thickness, isDashed: dashArray is not null);

    public override void DrawPolygon(
        IList<ScreenPoint> points,
        OxyColor fill,
        OxyColor stroke,
        double thickness,
        EdgeRenderingMode edgeRenderingMode,
        double[]? dashArray,
        LineJoin lineJoin
    )
    {
        if (points.Count == 0)
        {
            return;
        }

        string outline = Polyline(points) + "z";
        if (fill.IsVisible())
        {
            svg.Append(CultureInfo.InvariantCulture, $"<path d=\"{outline}\"{Paint("fill", fill)}/>\n");
        }

        Stroke(outline, stroke, thickness, isDashed: dashArray is not null);
    }

    public override void DrawEllipse(
        OxyRect rect,
        OxyColor fill,
        OxyColor stroke,
        double thickness,
        EdgeRenderingMode edgeRenderingMode
    ) => DrawEllipses([rect], fill, stroke, thickness, edgeRenderingMode);

    /// <summary>Dots are lines of no length with round ends, all in one path.</summary>
    public override void DrawEllipses(
        IList<OxyRect> rectangles,
        OxyColor fill,
        OxyColor stroke,
        double thickness,
        EdgeRenderingMode edgeRenderingMode
    )
    {
        if (rectangles.Count > 0)
        {
            string dots = string.Concat(rectangles.Select(dot => $"M{Coordinates(dot.Center)}h0"));
            Stroke(dots, fill, thickness: rectangles[0].Width, isDashed: false);
        }
    }

    public override void DrawText(
        ScreenPoint p,
        string text,
        OxyColor fill,
        string? fontFamily,
        double fontSize,
        double fontWeight,
        double rotate,
        HorizontalAlignment halign,
        VerticalAlignment valign,
        OxySize? maxSize
    )
    {
        if (string.IsNullOrEmpty(text))
        {
            return;
        }

        double baseline = p.Y + (fontSize * BaselineOffset(valign));
        svg.Append(
            CultureInfo.InvariantCulture,
            $"<text x=\"{p.X:0.#}\" y=\"{baseline:0.#}\" font-size=\"{fontSize}\""
        );
        if (fontWeight > FontWeights.Normal)
        {
            svg.Append(" font-weight=\"600\"");
        }

        svg.Append(Anchor(halign));
        if (rotate != 0)
        {
            svg.Append(CultureInfo.InvariantCulture, $" transform=\"rotate({rotate:0} {Coordinates(p)})\"");
        }

        svg.Append(Paint("fill", fill)).Append('>').Append(XmlText.Encode(text)).Append("</text>\n");
    }

    public override OxySize MeasureText(string text, string? fontFamily, double fontSize, double fontWeight) =>
        string.IsNullOrEmpty(text)
            ? OxySize.Empty
            : new OxySize(ChartText.Width(text, fontSize), LineHeight * fontSize);

    /// <summary>The axes always cover all the data, so nothing needs clipping.</summary>
    public override void PushClip(OxyRect clippingRectangle) => clipCount++;

    public override void PopClip() => clipCount--;

    /// <summary>How far the baseline lies below the point that the text is aligned to, in font sizes.</summary>
    private static double BaselineOffset(VerticalAlignment alignment) =>
        alignment switch
        {
            VerticalAlignment.Top => 0.9,
            VerticalAlignment.Middle => 0.35,
            _ => -0.25,
        };

    private static string Anchor(HorizontalAlignment alignment) =>
        alignment switch
        {
            HorizontalAlignment.Center => " text-anchor=\"middle\"",
            HorizontalAlignment.Right => " text-anchor=\"end\"",
            _ => "",
        };

    private static string Coordinates(ScreenPoint point) => Invariant($"{point.X:0.#} {point.Y:0.#}");

    /// <summary>A path through all the points.</summary>
    private static string Polyline(IList<ScreenPoint> points) =>
        string.Concat(points.Select((point, i) => (i == 0 ? "M" : " ") + Coordinates(point)));

    /// <summary>A path with a separate line for each pair of points.</summary>
    private static string Segments(IList<ScreenPoint> points) =>
        string.Concat(points.Select((point, i) => (i % 2 == 0 ? "M" : " ") + Coordinates(point)));

    /// <summary>The attributes that give a fill or a stroke its colour, with a space in front.</summary>
    private static string Paint(string attribute, OxyColor colour)
    {
        string paint = Invariant($" {attribute}=\"#{colour.R:x2}{colour.G:x2}{colour.B:x2}\"");
        if (colour.A == byte.MaxValue)
        {
            return paint;
        }

        double opacity = colour.A / (double)byte.MaxValue;
        return paint + Invariant($" {attribute}-opacity=\"{opacity:0.##}\"");
    }

    private void Stroke(string path, OxyColor colour, double thickness, bool isDashed)
    {
        if (path != "" && thickness > 0 && colour.IsVisible())
        {
            string dashes = isDashed ? " stroke-dasharray=\"4 4\"" : "";
            svg.Append("<path d=\"").Append(path).Append('"').Append(Paint("stroke", colour));
            svg.Append(CultureInfo.InvariantCulture, $" stroke-width=\"{thickness:0.#}\"{dashes}/>\n");
        }
    }
}
