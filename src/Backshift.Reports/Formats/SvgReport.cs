using Backshift.Inference;
using Backshift.Presentation;

namespace Backshift.Reports;

/// <summary>Renders one chart of a description as an SVG document.</summary>
internal static class SvgReport
{
    private static readonly ChartSize WideSize = new(Width: 880, Height: 420);
    private static readonly ChartSize SquareSize = new(Width: 520, Height: 520);

    /// <param name="description">The result.</param>
    /// <param name="heading">A part of the chart's heading; null takes the main chart.</param>
    public static string Render(Description description, string? heading)
    {
        ChartSection section = Choose(description, heading);
        Chart chart = section.Make();
        return SvgChart.Document(chart, section.Heading, description.Title, chart.IsSquare ? SquareSize : WideSize);
    }

    private static ChartSection Choose(Description description, string? heading)
    {
        ChartSection[] charts = [.. AllCharts(description)];
        if (charts.Length == 0)
        {
            throw new InputException("This result has no chart.");
        }

        if (heading is null)
        {
            return description.Sections.OfType<ChartSection>().LastOrDefault(chart => chart.Main) ?? charts[0];
        }

        // The shortest match wins, so that a heading which is part of another can still be asked for.
        ChartSection? closest = charts
            .Where(chart => chart.Heading.Contains(heading, StringComparison.OrdinalIgnoreCase))
            .MinBy(chart => chart.Heading.Length);
        return closest ?? throw Wording.Unknown("chart", heading, Array.ConvertAll(charts, chart => chart.Heading));
    }

    /// <summary>The description's own charts, and then those of the descriptions inside it.</summary>
    private static IEnumerable<ChartSection> AllCharts(Description description)
    {
        IEnumerable<Description> nested = description.Sections.OfType<GroupSection>().SelectMany(group => group.Items);
        return description.Sections.OfType<ChartSection>().Concat(nested.SelectMany(AllCharts));
    }
}
