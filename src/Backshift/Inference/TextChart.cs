using System.Text;

namespace Backshift.Inference;

/// <summary>Draws a chart of a series in characters, for a terminal: bands as shading and lines as dots.</summary>
internal static class TextChart
{
    private const int Height = 12, Margin = 13;

    public static string Draw(Chart chart, int width)
    {
        double[] values = [.. chart.Layers.SelectMany(layer => layer.Y.Concat(layer.Upper ?? [])).Where(double.IsFinite)];
        if (chart.Time is not { } time || values.Length == 0)
        {
            return "";
        }

        double left = chart.Layers.SelectMany(layer => layer.X).Min(), right = chart.Layers.SelectMany(layer => layer.X).Max();
        double low = values.Min(), high = values.Max();
        int columns = (int)Math.Min(Math.Max(20, width - Margin - 1), right - left + 1);
        int Row(double y) => high > low ? (int)Math.Round(Math.Clamp((high - y) / (high - low), 0, 1) * (Height - 1)) : Height / 2;
        char[][] canvas = [.. Enumerable.Range(0, Height).Select(_ => new string(' ', columns).ToCharArray())];
        int bands = 0, lines = 0;
        foreach (Layer layer in chart.Layers)
        {
            char mark = layer.Kind == LayerKind.Band ? (bands++ == 0 ? '░' : '▒') : lines++ == 0 ? '•' : '█';
            for (int i = 0; i < layer.X.Length; i++)
            {
                double top = layer.Upper?[i] ?? layer.Y[i];
                int column = (int)((layer.X[i] - left) * columns / (right - left + 1));
                for (int row = Row(top); !double.IsNaN(layer.Y[i] + top) && row <= Row(layer.Y[i]); row++)
                {
                    canvas[row][column] = mark;
                }
            }
        }

        var text = new StringBuilder();
        for (int row = 0; row < Height; row++)
        {
            string label = row == 0 ? Wording.Number(high, 5) : row == Height - 1 ? Wording.Number(low, 5) : "";
            text.Append($"{label,Margin - 2} │{new string(canvas[row])}".TrimEnd()).Append('\n');
        }

        string first = time.Label((int)left), last = time.Label((int)right);
        return text.Append(' ', Margin).Append(first).Append(' ', Math.Max(1, columns - first.Length - last.Length)).Append(last).Append('\n').ToString();
    }
}
