using Backshift.Data;

namespace Backshift.Inference;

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
}

/// <summary>One set of marks. NaN breaks a line; an empty name keeps the layer out of the legend.</summary>
internal sealed record Layer(LayerKind Kind, string Name, double[] X, double[] Y, double[]? Upper = null)
{
    /// <summary>Marks at x = first, first + 1 and so on.</summary>
    public static Layer From(int first, LayerKind kind, string name, double[] y, double[]? upper = null) =>
        new(kind, name, [.. Enumerable.Range(first, y.Length).Select(x => (double)x)], y, upper);
}

/// <summary>A chart in no particular format. Layers are drawn in order.</summary>
internal sealed record Chart(string XLabel, string YLabel, IReadOnlyList<Layer> Layers)
{
    /// <summary>Where given, x is an index into this calendar, and the axis shows its times.</summary>
    public TimeIndex? Time { get; init; }

    /// <summary>Whether both axes have one scale, as the unit circle needs.</summary>
    public bool IsSquare { get; init; }

    public bool LogY { get; init; }

    public static Chart Of(Series series) => new("", series.Name, [Layer.From(0, LayerKind.Line, "", series.Array)]) { Time = series.Time };
}
