namespace Backshift.Presentation;

/// <summary>
/// Small charts in rows and columns. All share one horizontal axis, and those of a row one vertical axis.
/// </summary>
/// <param name="Rows">The heading of each row.</param>
/// <param name="Columns">The heading of each column.</param>
/// <param name="Panels">The bands and lines of each chart, row by row, with no missing values.</param>
internal sealed record ChartGrid(
    IReadOnlyList<string> Rows,
    IReadOnlyList<string> Columns,
    IReadOnlyList<Layer[]> Panels
);
