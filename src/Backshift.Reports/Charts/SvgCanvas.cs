using System.Globalization;
using System.Text;
using OxyPlot;

namespace Backshift.Reports.Charts;

/// <summary>
/// The surface that OxyPlot draws on. Its own SVG exporter puts colours in style attributes, which a dark theme cannot override,
/// writes an element for every point, and repeats clip ids, which collide when a page has several charts.
/// </summary>
internal sealed class SvgCanvas : RenderContextBase
{
    private readonly StringBuilder svg = new();
    private int clips;

    public override int ClipCount => clips;

    /// <summary>A generous width, since the viewer's font is not known.</summary>
    public static double Width(string text, double fontSize) =>
        fontSize * text.Sum(c => c >= '\u2E80' ? 1.05 : c is 'm' or 'w' or 'M' or 'W' or '%' or '@' ? 0.92 : char.IsUpper(c) ? 0.72 : c is ' ' or '.' or ',' or ':' or 'i' or 'l' or '-' or '(' or ')' ? 0.35 : 0.59);

    public override string ToString() => svg.ToString();

    public override void DrawLine(IList<ScreenPoint> points, OxyColor stroke, double thickness, EdgeRenderingMode edgeRenderingMode, double[]? dashArray, LineJoin lineJoin) =>
        Stroke(Path(points, _ => false), stroke, thickness, dashArray);

    public override void DrawLineSegments(IList<ScreenPoint> points, OxyColor stroke, double thickness, EdgeRenderingMode edgeRenderingMode, double[]? dashArray, LineJoin lineJoin) =>
        Stroke(Path(points, i => i % 2 == 0), stroke, thickness, dashArray);

    public override void DrawPolygon(IList<ScreenPoint> points, OxyColor fill, OxyColor stroke, double thickness, EdgeRenderingMode edgeRenderingMode, double[]? dashArray, LineJoin lineJoin)
    {
        if (fill.IsVisible() && points.Count > 0)
        {
            svg.Append(CultureInfo.InvariantCulture, $"<path d=\"{Path(points, _ => false)}z\"{Paint("fill", fill)}/>\n");
        }

        Stroke(points.Count == 0 ? "" : Path(points, _ => false) + "z", stroke, thickness, dashArray);
    }

    public override void DrawEllipse(OxyRect rect, OxyColor fill, OxyColor stroke, double thickness, EdgeRenderingMode edgeRenderingMode) =>
        DrawEllipses([rect], fill, stroke, thickness, edgeRenderingMode);

    /// <summary>Dots are lines of no length with round ends, all in one path.</summary>
    public override void DrawEllipses(IList<OxyRect> rectangles, OxyColor fill, OxyColor stroke, double thickness, EdgeRenderingMode edgeRenderingMode) =>
        Stroke(string.Concat(rectangles.Select(dot => $"M{Point(dot.Center)}h0")), fill, rectangles.Count == 0 ? 0 : rectangles[0].Width, null);

    public override void DrawText(ScreenPoint p, string text, OxyColor fill, string? fontFamily, double fontSize, double fontWeight, double rotate, HorizontalAlignment halign, VerticalAlignment valign, OxySize? maxSize)
    {
        if (!string.IsNullOrEmpty(text))
        {
            double baseline = fontSize * valign switch { VerticalAlignment.Top => 0.9, VerticalAlignment.Middle => 0.35, _ => -0.25 };
            string anchor = halign switch { HorizontalAlignment.Center => " text-anchor=\"middle\"", HorizontalAlignment.Right => " text-anchor=\"end\"", _ => "" };
            string turn = rotate == 0 ? "" : Invariant($" transform=\"rotate({rotate:0} {Point(p)})\"");
            svg.Append(CultureInfo.InvariantCulture, $"<text x=\"{p.X:0.#}\" y=\"{p.Y + baseline:0.#}\" font-size=\"{fontSize}\"{(fontWeight > 400 ? " font-weight=\"600\"" : "")}{anchor}{turn}{Paint("fill", fill)}>{HtmlReport.Encode(text)}</text>\n");
        }
    }

    public override OxySize MeasureText(string text, string? fontFamily, double fontSize, double fontWeight) => string.IsNullOrEmpty(text) ? OxySize.Empty : new(Width(text, fontSize), 1.25 * fontSize);

    /// <summary>The axes always cover all the data, so nothing needs clipping.</summary>
    public override void PushClip(OxyRect clippingRectangle) => clips++;

    public override void PopClip() => clips--;

    private static string Point(ScreenPoint point) => Invariant($"{point.X:0.#} {point.Y:0.#}");

    private static string Path(IList<ScreenPoint> points, Func<int, bool> startsAnew) => string.Concat(points.Select((point, i) => (i == 0 || startsAnew(i) ? "M" : " ") + Point(point)));

    private static string Paint(string attribute, OxyColor colour) =>
        Invariant($" {attribute}=\"#{colour.R:x2}{colour.G:x2}{colour.B:x2}\"") + (colour.A == 255 ? "" : Invariant($" {attribute}-opacity=\"{colour.A / 255.0:0.##}\""));

    private void Stroke(string path, OxyColor colour, double thickness, double[]? dashes)
    {
        if (path != "" && thickness > 0 && colour.IsVisible())
        {
            svg.Append(CultureInfo.InvariantCulture, $"<path d=\"{path}\"{Paint("stroke", colour)} stroke-width=\"{thickness:0.#}\"{(dashes is null ? "" : " stroke-dasharray=\"4 4\"")}/>\n");
        }
    }
}
