using System.Text;
using Backshift.Data;

namespace Backshift.Presentation;

/// <summary>
/// Draws a chart of a series in characters, for a terminal: bands as shading, and lines in Braille dots, of which a
/// character has two across and four down.
/// </summary>
internal sealed class TextChart
{
    private const int DotsAcross = 2;
    private const int DotsDown = 4;

    /// <summary>The height of the plot, in lines.</summary>
    private const int Height = 12;

    /// <summary>The columns before the plot: a label, a space and the axis.</summary>
    private const int Margin = LabelWidth + 2;

    private const int LabelWidth = 11;
    private const int Narrowest = Margin + 21;
    private const int Widest = 110;

    /// <summary>Keeps a short series from being stretched across the whole terminal.</summary>
    private const int MostColumnsAPeriod = 3;

    private const char EmptyBraille = '\u2800';
    private const char FirstShade = '░';
    private const char LaterShade = '▒';
    private const char MarkSymbol = '×';
    private const char ShadeSymbol = '·';
    private const char BoundarySymbol = '┊';

    private readonly double left;
    private readonly double right;
    private readonly double low;
    private readonly double high;
    private readonly int columns;
    private readonly char[][] canvas;

    private TextChart(Layer[] layers, double low, double high, int width)
    {
        this.low = low;
        this.high = high;
        left = layers.Min(layer => layer.X.Min());
        right = layers.Max(layer => layer.X.Max());
        int room = Math.Clamp(width, Narrowest, Widest) - Margin - 1;
        columns = (int)Math.Min(room, MostColumnsAPeriod * Periods);
        canvas = new char[Height][];
        for (int row = 0; row < Height; row++)
        {
            canvas[row] = new string(' ', columns).ToCharArray();
        }
    }

    /// <summary>The bit of each dot of a Braille character, by row and then by column.</summary>
    private static ReadOnlySpan<byte> DotBits => [0x01, 0x08, 0x02, 0x10, 0x04, 0x20, 0x40, 0x80];

    private double Periods => right - left + 1;

    /// <summary>The chart as lines of text; empty where it has no time axis or no values.</summary>
    public static string Draw(Chart chart, int width)
    {
        Layer[] layers = [.. chart.Layers.Where(layer => layer.X.Length > 0 && layer.Kind != LayerKind.Guide)];
        IEnumerable<double> values = layers
            .SelectMany(layer => layer.Y.Concat(layer.Upper ?? []))
            .Where(double.IsFinite);
        if (chart.Time is not { } time || !values.Any())
        {
            return "";
        }

        // Bands come first, so that lines are drawn over them.
        var drawing = new TextChart(layers, values.Min(), values.Max(), width);
        char shade = FirstShade;
        foreach (Layer band in layers.Where(layer => layer.Kind == LayerKind.Band))
        {
            drawing.Plot(band, shade);
            shade = LaterShade;
        }

        foreach (Layer layer in layers.Where(layer => layer.Kind != LayerKind.Band).OrderBy(Depth))
        {
            drawing.Plot(layer, Symbol(layer));
        }

        return drawing.WithAxes(time) + Legend(layers);
    }

    /// <summary>Shades and boundaries lie under the lines, and marks over them.</summary>
    private static int Depth(Layer layer) =>
        layer.Kind switch
        {
            LayerKind.Shade or LayerKind.Boundary => -1,
            LayerKind.Mark => 1,
            _ => 0,
        };

    /// <summary>The character of a layer that picks something out; null for one that is drawn in dots.</summary>
    private static char? Symbol(Layer layer) =>
        layer.Kind switch
        {
            LayerKind.Mark => MarkSymbol,
            LayerKind.Shade => ShadeSymbol,
            LayerKind.Boundary => BoundarySymbol,
            _ => null,
        };

    /// <summary>A line for each named symbol.</summary>
    private static string Legend(Layer[] layers)
    {
        IEnumerable<Layer> named = layers.Where(layer => layer.Name != "" && Symbol(layer) is not null);
        return string.Concat(named.Select(layer => $"{new string(' ', Margin)}{Symbol(layer)} {layer.Name}\n"));
    }

    /// <summary>Four digits, or all those of the whole part where there is room for them.</summary>
    private static string Label(double value) =>
        Math.Abs(value) is >= 1e4 and < 1e10
            ? Wording.Integer((long)Math.Round(value))
            : Wording.Number(value, digits: 4);

    private void Plot(Layer layer, char? shade)
    {
        double[] upper = layer.Upper ?? layer.Y;
        bool isConnected = layer.Kind is LayerKind.Line or LayerKind.Band or LayerKind.Shade or LayerKind.Boundary;
        Stroke? previous = null;
        for (int i = 0; i < layer.X.Length; i++)
        {
            if (!double.IsFinite(layer.Y[i] + upper[i]))
            {
                previous = null;
                continue;
            }

            var stroke = new Stroke(Across(layer.X[i]), Top: Down(upper[i]), Bottom: Down(layer.Y[i]));
            Sweep(previous ?? stroke, stroke, shade);
            previous = isConnected ? stroke : null;
        }
    }

    /// <summary>The dots from the left edge to the middle of a period.</summary>
    private int Across(double x) => (int)((x - left + 0.5) * DotsAcross * columns / Periods);

    /// <summary>The dots from the top edge to a value. A constant lies half way down.</summary>
    private int Down(double y)
    {
        if (high == low)
        {
            return DotsDown * Height / 2;
        }

        double share = Math.Clamp((high - y) / (high - low), 0, 1);
        return (int)Math.Round(share * ((DotsDown * Height) - 1));
    }

    /// <summary>Marks the dots that a stroke passes over on its way to the next.</summary>
    private void Sweep(Stroke from, Stroke to, char? shade)
    {
        int steps = Math.Max(1, Math.Max(Math.Abs(to.X - from.X), Math.Abs(to.Top - from.Top)));
        for (int step = 0; step <= steps; step++)
        {
            int Between(int start, int end) => start + (int)Math.Round((end - start) * step / (double)steps);
            int x = Between(from.X, to.X);
            int bottom = Between(from.Bottom, to.Bottom);
            for (int y = Between(from.Top, to.Top); y <= bottom; y++)
            {
                Mark(x, y, shade);
            }
        }
    }

    /// <summary>Shades the character that holds a dot, or with no shade, adds the dot to it.</summary>
    private void Mark(int x, int y, char? shade)
    {
        ref char cell = ref canvas[y / DotsDown][x / DotsAcross];
        char dots = cell >= EmptyBraille ? cell : EmptyBraille;
        byte dot = DotBits[(DotsAcross * (y % DotsDown)) + (x % DotsAcross)];
        cell = shade ?? (char)(dots | dot);
    }

    private string WithAxes(TimeIndex time)
    {
        var text = new StringBuilder();
        for (int row = 0; row < Height; row++)
        {
            string label = row switch
            {
                0 => Label(high),
                Height - 1 => Label(low),
                _ => "",
            };
            string line = $"{label.PadLeft(LabelWidth)} │{new string(canvas[row])}";
            text.Append(line.TrimEnd()).Append('\n');
        }

        string first = time.Label((int)left);
        string last = time.Label((int)right);
        int gap = Math.Max(1, columns - first.Length - last.Length);
        text.Append(' ', Margin).Append(first).Append(' ', gap).Append(last).Append('\n');
        return text.ToString();
    }

    /// <summary>An upright run of dots: a band's extent at one time, or a single dot of a line.</summary>
    private readonly record struct Stroke(int X, int Top, int Bottom);
}
