using Backshift.Presentation;

namespace Backshift.Reports;

/// <summary>
/// Cuts a layer down to what its pixels can show, keeping every peak and trough, so that a million points make a small
/// file.
/// </summary>
internal static class Thinning
{
    private const int MostDots = 2000;

    /// <summary>The columns of the first grid that dots are merged on, each a pixel or two wide.</summary>
    private const int FinestGridColumns = 400;

    /// <param name="layer">The layer.</param>
    /// <param name="pixels">The width of the plot.</param>
    public static Layer Thin(Layer layer, int pixels)
    {
        if (layer.Kind == LayerKind.Points)
        {
            return layer.X.Length <= MostDots ? layer : ThinDots(layer);
        }

        // A thinned line still has two points to a pixel.
        if (layer.X.Length <= 2 * pixels)
        {
            return layer;
        }

        return layer.Upper is null ? ThinLine(layer, pixels) : ThinBand(layer, layer.Upper, pixels);
    }

    /// <summary>The lowest and the highest point of each pixel, in their order.</summary>
    private static Layer ThinLine(Layer layer, int pixels)
    {
        List<int> kept = [];
        for (int pixel = 0; pixel < pixels; pixel++)
        {
            (int first, int end) = PointsOfPixel(layer, pixel, pixels);
            int lowest = IndexOfExtreme(layer.Y, first, end, sign: -1);
            int highest = IndexOfExtreme(layer.Y, first, end, sign: 1);
            kept.Add(Math.Min(lowest, highest));
            kept.Add(Math.Max(lowest, highest));
        }

        return KeepOnly(layer, [.. kept]);
    }

    /// <summary>The lowest lower limit and the highest upper limit of each pixel.</summary>
    private static Layer ThinBand(Layer layer, double[] upperLimits, int pixels)
    {
        var x = new double[pixels];
        var lower = new double[pixels];
        var upper = new double[pixels];
        for (int pixel = 0; pixel < pixels; pixel++)
        {
            (int first, int end) = PointsOfPixel(layer, pixel, pixels);

            // The band must end where it did.
            x[pixel] = layer.X[pixel == pixels - 1 ? end - 1 : first];
            lower[pixel] = layer.Y[IndexOfExtreme(layer.Y, first, end, sign: -1)];
            upper[pixel] = upperLimits[IndexOfExtreme(upperLimits, first, end, sign: 1)];
        }

        return layer with
        {
            X = x,
            Y = lower,
            Upper = upper,
        };
    }

    /// <summary>One dot for each cell of the finest grid that leaves few enough, so that outliers stay.</summary>
    private static Layer ThinDots(Layer layer)
    {
        int[] kept = [.. Enumerable.Range(0, layer.X.Length).Where(i => double.IsFinite(layer.Y[i]))];
        Func<int, double> across = ShareOfRange(layer.X, kept);
        Func<int, double> up = ShareOfRange(layer.Y, kept);
        for (int columns = FinestGridColumns; kept.Length > MostDots; columns = columns * 3 / 4)
        {
            // A plot is about half as high as it is wide.
            kept = [.. kept.DistinctBy(i => (Column: (int)(across(i) * columns), Row: (int)(up(i) * columns / 2)))];
        }

        return KeepOnly(layer, kept);
    }

    private static (int First, int End) PointsOfPixel(Layer layer, long pixel, int pixels) =>
        ((int)(pixel * layer.X.Length / pixels), (int)((pixel + 1) * layer.X.Length / pixels));

    /// <summary>
    /// The place of the largest finite value times <paramref name="sign"/>, or of a value that is not finite where
    /// there is none.
    /// </summary>
    private static int IndexOfExtreme(double[] values, int first, int end, int sign)
    {
        int best = first;
        for (int i = first + 1; i < end; i++)
        {
            if (
                double.IsFinite(values[i]) && (!double.IsFinite(values[best]) || sign * values[i] > sign * values[best])
            )
            {
                best = i;
            }
        }

        return best;
    }

    /// <summary>Gives the place of a value, from 0 to 1, within the range of those at the given indices.</summary>
    private static Func<int, double> ShareOfRange(double[] values, int[] indices)
    {
        IEnumerable<double> chosen = indices.Select(i => values[i]).DefaultIfEmpty();
        double least = chosen.Min();
        double range = chosen.Max() - least;
        return i => range > 0 ? (values[i] - least) / range : 0;
    }

    private static Layer KeepOnly(Layer layer, int[] indices) =>
        layer with
        {
            X = Array.ConvertAll(indices, i => layer.X[i]),
            Y = Array.ConvertAll(indices, i => layer.Y[i]),
        };
}
