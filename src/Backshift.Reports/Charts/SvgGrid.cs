using Backshift.Presentation;
using OxyPlot;

namespace Backshift.Reports;

/// <summary>
/// Lays out a grid of small charts, and draws it. A row's heading stands above the row, where a long name has the whole
/// width. The columns' headings are at the top, and wrap. Lengths are in pixels.
/// </summary>
internal sealed class SvgGrid
{
    /// <summary>
    /// A grid grows past the width that it is offered, sooner than make its panels narrower than this.
    /// </summary>
    private const int LeastPanelWidth = 84;

    private const double PanelAspect = 0.7;
    private const double TallestPanel = 190;
    private const double ColumnGap = 14;
    private const double LabelGap = 6;
    private const double Margin = 12;
    private const double LineHeight = 16;

    /// <summary>The room above a row, for its heading.</summary>
    private const double RowHeadingHeight = 30;

    /// <summary>The room below the last row, for the ticks and the axis' title.</summary>
    private const double FootHeight = 46;

    private const int MostHeadingLines = 4;
    private const double VerticalPadding = 0.06;
    private const double VerticalTickSpacing = 28;
    private const double HorizontalTickSpacing = 36;

    /// <summary>Any range holds two round numbers where there is room for this many.</summary>
    private const double LeastTicks = 4;

    private const byte BandOpacity = 56;

    private readonly ChartGrid grid;
    private readonly string xLabel;
    private readonly AxisRange xRange;
    private readonly AxisRange[] yRanges;
    private readonly Tick[][] yTicks;
    private readonly string[][] headings;
    private readonly double left;
    private readonly double top;
    private readonly double panelWidth;
    private readonly double panelHeight;
    private readonly SvgCanvas canvas = new();

    /// <param name="grid">The charts.</param>
    /// <param name="xLabel">The title of the horizontal axis.</param>
    /// <param name="width">The width that is offered.</param>
    /// <param name="titleHeight">The room to leave at the top.</param>
    public SvgGrid(ChartGrid grid, string xLabel, int width, double titleHeight)
    {
        this.grid = grid;
        this.xLabel = xLabel;
        int columns = grid.Columns.Count;
        xRange = AxisRange.Around([.. grid.Panels[0].SelectMany(layer => layer.X)], margin: 0);
        yRanges = [.. grid.Panels.Chunk(columns).Select(RangeOfRow)];

        // The ticks decide the left margin, so the height that they have is estimated without it.
        double tickCount = Math.Max(LeastTicks, HeightOfPanel((double)width / columns) / VerticalTickSpacing);
        yTicks = Array.ConvertAll(yRanges, range => NumberTicks.Linear(range, tickCount));
        left = Margin + yTicks.SelectMany(ticks => ticks).Max(tick => ChartText.Width(tick.Label)) + LabelGap;

        double gaps = left + ((columns - 1) * ColumnGap) + Margin;
        panelWidth = Math.Max(LeastPanelWidth, (width - gaps) / columns);
        panelHeight = HeightOfPanel(panelWidth);
        headings =
        [
            .. grid.Columns.Select(heading => ChartText.Wrap(heading, panelWidth + LabelGap, MostHeadingLines)),
        ];
        top = titleHeight + (LineHeight * headings.Max(lines => lines.Length));
        Size = new((int)Math.Round(gaps + (columns * panelWidth)), (int)Math.Ceiling(Bottom + FootHeight));
    }

    public ChartSize Size { get; }

    private double Bottom => top + (grid.Rows.Count * (RowHeadingHeight + panelHeight));

    /// <summary>The elements of the grid, under a title and a subtitle where it has them. Call it once.</summary>
    public string Draw(string? title, string? subtitle)
    {
        double middle = Size.Width / 2.0;
        double room = Size.Width - (2 * Margin);
        const double TitleSize = SvgChart.TitleFontSize;
        Write(ChartText.Shorten(title, room, TitleSize + 1), middle, Margin + 8, isHeading: true, fontSize: TitleSize);
        Write(ChartText.Shorten(subtitle, room), middle, Margin + 8 + LineHeight + 2);
        for (int column = 0; column < grid.Columns.Count; column++)
        {
            DrawColumnLabels(column);
        }

        for (int row = 0; row < grid.Rows.Count; row++)
        {
            DrawRow(row);
        }

        Write(ChartText.Shorten(xLabel, room), middle, Bottom + (2 * LineHeight));
        return canvas.ToString();
    }

    private static double HeightOfPanel(double width) => Math.Min(TallestPanel, PanelAspect * width);

    /// <summary>The range of all that a row shows, and of zero, which responses are read against.</summary>
    private static AxisRange RangeOfRow(Layer[][] panels)
    {
        IEnumerable<double> heights = panels
            .SelectMany(layers => layers)
            .SelectMany(layer => layer.Y.Concat(layer.Upper ?? []));
        return AxisRange.Around([0, .. heights], VerticalPadding);
    }

    private double X(int column, double x) =>
        left + (column * (panelWidth + ColumnGap)) + (panelWidth * (x - xRange.Low) / xRange.Length);

    private double RowTop(int row) => top + RowHeadingHeight + (row * (RowHeadingHeight + panelHeight));

    private double Y(int row, double y) => RowTop(row) + (panelHeight * (yRanges[row].High - y) / yRanges[row].Length);

    private Tick[] HorizontalTicks() => NumberTicks.Linear(xRange, panelWidth / HorizontalTickSpacing, leastStep: 1);

    private void DrawColumnLabels(int column)
    {
        double middle = X(column, xRange.Low) + (panelWidth / 2);
        string[] lines = headings[column];
        double firstLine = top - (LineHeight * (headings.Max(heading => heading.Length) - 0.5));
        for (int line = 0; line < lines.Length; line++)
        {
            Write(lines[line], middle, firstLine + (line * LineHeight), isHeading: true);
        }

        foreach (Tick tick in HorizontalTicks())
        {
            // A label at the right end is drawn inside its panel, clear of the next panel's zero.
            double x = Math.Min(X(column, tick.At), X(column, xRange.High) - (ChartText.Width(tick.Label) / 2));
            Write(tick.Label, x, Bottom + (LineHeight * 0.75));
        }
    }

    private void DrawRow(int row)
    {
        string? heading = ChartText.Shorten(grid.Rows[row], Size.Width - left - Margin, ChartText.FontSize + 1);
        Write(heading, left, RowTop(row) - (LineHeight * 0.65), HorizontalAlignment.Left, isHeading: true);
        foreach (Tick tick in yTicks[row])
        {
            Write(tick.Label, left - LabelGap, Y(row, tick.At), HorizontalAlignment.Right);
        }

        for (int column = 0; column < grid.Columns.Count; column++)
        {
            DrawPanel(row, column);
        }
    }

    private void DrawPanel(int row, int column)
    {
        ScreenPoint At(double x, double y) => new(X(column, x), Y(row, y));
        ScreenPoint[] Across(double y) => [At(xRange.Low, y), At(xRange.High, y)];
        ScreenPoint[] Down(double x) => [At(x, yRanges[row].High), At(x, yRanges[row].Low)];

        IEnumerable<ScreenPoint> across = yTicks[row].SelectMany(tick => Across(tick.At));
        IEnumerable<ScreenPoint> down = HorizontalTicks().SelectMany(tick => Down(tick.At));
        canvas.DrawLineSegments([.. across, .. down], Palette.Of(Palette.Grid), 1, default, dashArray: null, default);
        canvas.DrawLine(Across(0), Palette.Of(Palette.Soft), 1, default, dashArray: null, default);
        foreach (Layer layer in grid.Panels[(row * grid.Columns.Count) + column])
        {
            ScreenPoint[] line = [.. layer.X.Zip(layer.Y, At)];
            if (layer.Upper is null)
            {
                canvas.DrawLine(line, Palette.Of(Palette.Blue), 1.6, default, dashArray: null, default);
            }
            else
            {
                ScreenPoint[] outline = [.. line, .. layer.X.Zip(layer.Upper, At).Reverse()];
                OxyColor fill = Palette.Of(Palette.Blue, BandOpacity);
                canvas.DrawPolygon(outline, fill, OxyColors.Transparent, 0, default, dashArray: null, default);
            }
        }
    }

    private void Write(
        string? text,
        double x,
        double y,
        HorizontalAlignment alignment = HorizontalAlignment.Center,
        bool isHeading = false,
        double fontSize = ChartText.FontSize
    )
    {
        OxyColor colour = Palette.Of(isHeading ? Palette.Ink : Palette.Soft);
        double weight = isHeading ? FontWeights.Bold : FontWeights.Normal;
        var place = new ScreenPoint(x, y);
        canvas.DrawText(
            place,
            text ?? "",
            colour,
            null,
            fontSize,
            weight,
            0,
            alignment,
            VerticalAlignment.Middle,
            null
        );
    }
}
