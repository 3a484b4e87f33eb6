using System.Text;

namespace Backshift.Inference;

/// <summary>Draws a chart of a series in characters, for a terminal: bands as shading, and lines in Braille dots, of which a character has two across and four down.</summary>
internal static class TextChart
{
    private const int Height = 12, Margin = 13, Widest = 110, MostColumnsAPeriod = 3;
    private const char Braille = '\u2800';

    /// <summary>The bit of each dot of a Braille character, by row and then by column.</summary>
    private static ReadOnlySpan<byte> Dots => [0x01, 0x08, 0x02, 0x10, 0x04, 0x20, 0x40, 0x80];

    public static string Draw(Chart chart, int width)
    {
        Layer[] layers = [.. chart.Layers.Where(layer => layer.X.Length > 0 && layer.Kind != LayerKind.Guide)];
        IEnumerable<double> values = layers.SelectMany(layer => layer.Y.Concat(layer.Upper ?? [])).Where(double.IsFinite);
        if (chart.Time is not { } time || !values.Any())
        {
            return "";
        }

        double left = layers.Min(layer => layer.X.Min()), right = layers.Max(layer => layer.X.Max()), low = values.Min(), high = values.Max();
        int columns = (int)Math.Min(Math.Clamp(width, Margin + 21, Widest) - Margin - 1, MostColumnsAPeriod * (right - left + 1));
        int Across(double x) => (int)((x - left + 0.5) * 2 * columns / (right - left + 1));
        int Down(double y) => high > low ? (int)Math.Round(Math.Clamp((high - y) / (high - low), 0, 1) * ((4 * Height) - 1)) : 2 * Height;
        char[][] canvas = [.. Enumerable.Range(0, Height).Select(_ => new string(' ', columns).ToCharArray())];
        int bands = 0;
        foreach (Layer layer in layers.OrderBy(layer => layer.Kind != LayerKind.Band))
        {
            char? shade = layer.Kind != LayerKind.Band ? null : bands++ == 0 ? '░' : '▒';
            double[] upper = layer.Upper ?? layer.Y;
            bool IsKnown(int i) => i >= 0 && double.IsFinite(layer.Y[i] + upper[i]);
            foreach (int i in Enumerable.Range(0, layer.X.Length).Where(IsKnown))
            {
                int from = layer.Kind is LayerKind.Line or LayerKind.Band && IsKnown(i - 1) ? i - 1 : i;
                Join(canvas, (Across(layer.X[from]), Down(upper[from]), Down(layer.Y[from])), (Across(layer.X[i]), Down(upper[i]), Down(layer.Y[i])), shade);
            }
        }

        var text = new StringBuilder();
        for (int row = 0; row < Height; row++)
        {
            string label = row == 0 ? Label(high) : row == Height - 1 ? Label(low) : "";
            text.Append($"{label,Margin - 2} │{new string(canvas[row])}".TrimEnd()).Append('\n');
        }

        string first = time.Label((int)left), last = time.Label((int)right);
        return text.Append(' ', Margin).Append(first).Append(' ', Math.Max(1, columns - first.Length - last.Length)).Append(last).Append('\n').ToString();
    }

    private static string Label(double value) => Math.Abs(value) is >= 1e4 and < 1e10 ? Wording.Integer((long)Math.Round(value)) : Wording.Number(value, 4);

    /// <summary>Fills the dots from one upright stretch to the next: with a shade for a band, and otherwise one by one.</summary>
    private static void Join(char[][] canvas, (int X, int Top, int Bottom) from, (int X, int Top, int Bottom) to, char? shade)
    {
        int steps = Math.Max(1, Math.Max(Math.Abs(to.X - from.X), Math.Abs(to.Top - from.Top)));
        for (int step = 0; step <= steps; step++)
        {
            int Between(int a, int b) => a + (int)Math.Round((b - a) * step / (double)steps);
            int x = Between(from.X, to.X);
            for (int y = Between(from.Top, to.Top); y <= Between(from.Bottom, to.Bottom); y++)
            {
                ref char cell = ref canvas[y / 4][x / 2];
                cell = shade ?? (char)((cell >= Braille ? cell : Braille) | Dots[(2 * (y % 4)) + (x % 2)]);
            }
        }
    }
}
