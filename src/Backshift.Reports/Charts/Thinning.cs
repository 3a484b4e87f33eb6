using Backshift.Inference;

namespace Backshift.Reports.Charts;

/// <summary>Cuts a layer down to what its pixels can show, keeping every peak and trough, so that a million points make a small file.</summary>
internal static class Thinning
{
    private const int MostDots = 2000;

    public static Layer Thin(Layer layer, int pixels)
    {
        if (layer.Kind == LayerKind.Points)
        {
            return layer.X.Length <= MostDots ? layer : Dots(layer);
        }

        if (layer.X.Length <= 2 * pixels)
        {
            return layer;
        }

        List<double> x = [], y = [], upper = [];
        for (long pixel = 0; pixel < pixels; pixel++)
        {
            int first = (int)(pixel * layer.X.Length / pixels), end = (int)((pixel + 1) * layer.X.Length / pixels);
            int low = Extreme(layer.Y, first, end, -1), high = Extreme(layer.Upper ?? layer.Y, first, end, 1);
            if (layer.Upper is not null)
            {
                x.Add(layer.X[pixel == pixels - 1 ? end - 1 : first]);
                y.Add(layer.Y[low]);
                upper.Add(layer.Upper[high]);
                continue;
            }

            x.AddRange(layer.X[Math.Min(low, high)], layer.X[Math.Max(low, high)]);
            y.AddRange(layer.Y[Math.Min(low, high)], layer.Y[Math.Max(low, high)]);
        }

        return layer with { X = [.. x], Y = [.. y], Upper = layer.Upper is null ? null : [.. upper] };
    }

    /// <summary>The place of the largest finite value times <paramref name="sign"/>, or of a value that is not finite where there is none.</summary>
    private static int Extreme(double[] values, int first, int end, int sign)
    {
        int best = first;
        for (int i = first + 1; i < end; i++)
        {
            best = double.IsFinite(values[i]) && (!double.IsFinite(values[best]) || sign * values[i] > sign * values[best]) ? i : best;
        }

        return best;
    }

    /// <summary>One dot for each cell of the finest grid that leaves few enough, so that outliers stay.</summary>
    private static Layer Dots(Layer layer)
    {
        int[] kept = [.. Enumerable.Range(0, layer.X.Length).Where(i => double.IsFinite(layer.Y[i]))];
        Func<int, double> Share(double[] values)
        {
            double least = kept.Select(i => values[i]).DefaultIfEmpty().Min(), range = kept.Select(i => values[i]).DefaultIfEmpty().Max() - least;
            return i => range > 0 ? (values[i] - least) / range : 0;
        }

        Func<int, double> across = Share(layer.X), up = Share(layer.Y);
        for (int cells = 400; kept.Length > MostDots; cells = cells * 3 / 4)
        {
            kept = [.. kept.DistinctBy(i => ((int)(across(i) * cells), (int)(up(i) * cells / 2)))];
        }

        return layer with { X = Array.ConvertAll(kept, i => layer.X[i]), Y = Array.ConvertAll(kept, i => layer.Y[i]) };
    }
}
