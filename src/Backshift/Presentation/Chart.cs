using Backshift.Data;

namespace Backshift.Presentation;

/// <summary>A chart in no particular format. Layers are drawn in order.</summary>
internal sealed record Chart(string XLabel, string YLabel, IReadOnlyList<Layer> Layers)
{
    /// <summary>Where given, x is an index into this calendar, and the axis shows its times.</summary>
    public TimeIndex? Time { get; init; }

    /// <summary>Whether both axes have one scale, as the unit circle needs.</summary>
    public bool IsSquare { get; init; }

    public bool LogY { get; init; }

    /// <summary>Small charts that are drawn in place of the layers.</summary>
    public ChartGrid? Grid { get; init; }

    /// <summary>Whole charts that are drawn in place of the layers, one under another.</summary>
    public IReadOnlyList<ChartSection> Stack { get; private init; } = [];

    /// <summary>Several charts as one, each under its own heading.</summary>
    public static Chart Stacked(IEnumerable<ChartSection> charts) => new("", "", []) { Stack = [.. charts] };

    /// <summary>A series as a line against its times.</summary>
    public static Chart Of(Series series)
    {
        var line = Layer.From(first: 0, LayerKind.Line, name: "", series.Array);
        return new Chart(XLabel: "", series.Name, [line]) { Time = series.Time };
    }
}
