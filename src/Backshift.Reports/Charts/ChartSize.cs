namespace Backshift.Reports;

/// <summary>The size of a whole chart, with its titles and legend, in pixels.</summary>
internal readonly record struct ChartSize(int Width, int Height);
