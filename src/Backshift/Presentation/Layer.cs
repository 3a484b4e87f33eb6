namespace Backshift.Presentation;

internal enum LayerKind
{
    Line,

    /// <summary>A line to compare against, drawn lightly: a limit, or the diagonal of a Q-Q plot.</summary>
    Guide,

    /// <summary>The area from Y up to Upper.</summary>
    Band,

    Points,

    /// <summary>Stems from zero, as in a correlogram.</summary>
    Stems,

    /// <summary>Dots that pick out odd values of a line.</summary>
    Mark,

    /// <summary>An area like a band's, which picks out an odd stretch of time.</summary>
    Shade,

    /// <summary>An upright line between two periods, where something changed.</summary>
    Boundary,
}

/// <summary>One set of a chart's marks. NaN breaks a line; an empty name keeps the layer out of the legend.</summary>
internal sealed record Layer(LayerKind Kind, string Name, double[] X, double[] Y, double[]? Upper = null)
{
    /// <summary>Marks at x = first, first + 1 and so on.</summary>
    public static Layer From(int first, LayerKind kind, string name, double[] y, double[]? upper = null) =>
        new(kind, name, [.. Enumerable.Range(first, y.Length).Select(x => (double)x)], y, upper);
}
