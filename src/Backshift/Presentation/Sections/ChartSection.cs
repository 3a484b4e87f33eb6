namespace Backshift.Presentation;

/// <summary>A chart, which is made only if it is drawn.</summary>
/// <param name="Heading">Its title.</param>
/// <param name="Make">Makes the chart.</param>
/// <param name="Main">Whether it is what a plot of the result shows. Of several such, the last wins.</param>
internal sealed record ChartSection(string Heading, Func<Chart> Make, bool Main = false) : Section("", Heading);
