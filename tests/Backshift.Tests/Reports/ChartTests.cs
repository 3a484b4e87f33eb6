using System.Xml.Linq;
using Backshift.Data;
using Backshift.Inference;
using Backshift.Reports;
using Backshift.Reports.Charts;
using Backshift.Tests.Support;

namespace Backshift.Tests.Reports;

public class ChartTests
{
    [Fact]
    public void A_page_has_its_warnings_first_and_nothing_to_fetch_or_run()
    {
        Description doubted = OutputTests.Fit.Describe().With(OutputTests.Fit.Forecast(12), new Description("", [], [new(WarningCode.Boundary, "On the edge.")]));
        XElement[] parts = [.. TextStaysTextTests.Page(doubted).Element("main")!.Elements()];
        Assert.Equal(("h1", "Warning. On the edge.", "History and forecast"), (parts[0].Name.LocalName, parts[1].Value, parts[2].Descendants("figcaption").Single().Value));
        Assert.DoesNotMatch("<script|<link|<img|href=|src=|url\\(|@import|https?:", doubted.ToHtml());
    }

    [Fact]
    public void A_million_points_make_a_small_page_that_keeps_a_single_spike()
    {
        double[] y = [.. Enumerable.Range(0, 1_000_000).Select(t => t % 7 == 0 ? double.NaN : Math.Sin((double)t * t))];
        y[654_321] = 50;
        Layer[] layers = [Layer.From(0, LayerKind.Band, "band", y, [.. y.Select(value => value + 1)]), Layer.From(0, LayerKind.Line, "line", y), Layer.From(0, LayerKind.Points, "dots", y)];
        Assert.InRange(Describe(new Chart("", "y", layers) { Time = TimeIndex.Count(y.Length) }).ToHtml().Length, 1000, 150_000);
        Assert.All(layers, layer => Assert.Contains(layer.Upper is null ? 50 : 51, Thinning.Thin(layer, 500) is var thin ? thin.Upper ?? thin.Y : []));
    }

    [Theory]
    [InlineData(7.0, 7.0, 7.0)]
    [InlineData(0.0, 0.0)]
    [InlineData(1e-200, 3e-200, 2e-200)]
    [InlineData(1e200, -3e200)]
    [InlineData(1e10, 1e10 + 1e-3)]
    [InlineData(1.0, double.PositiveInfinity, double.NaN, 2.0)]
    [InlineData(double.NaN, double.NaN)]
    [InlineData(5.0)]
    [InlineData]
    public void Any_values_give_a_well_formed_chart(params double[] y)
    {
        Layer[] layers = [.. Enum.GetValues<LayerKind>().Select(kind => Layer.From(0, kind, "a", y, kind == LayerKind.Band ? y : null))];
        var chart = new Chart("x", "y", layers);
        foreach (Chart variant in (Chart[])[chart, chart with { LogY = true }, chart with { IsSquare = true }, chart with { Time = TimeIndex.Weekdays(new DateOnly(2024, 1, 1), y.Length) }])
        {
            Assert.DoesNotMatch("NaN|Infinity|∞|[0-9]{20}", XDocument.Parse(Describe(variant).ToSvg()).ToString());
            Assert.DoesNotContain("NaN", Describe(variant).ToString(60), StringComparison.Ordinal);
        }
    }

    [Fact]
    public void Time_axes_are_marked_at_round_dates()
    {
        static string Labels(TimeIndex time) => string.Join(' ', Ticks.Times(time, 0, time.Length - 1, _ => 5).Select(tick => Invariant($"{tick.Label}@{tick.At}")));
        Assert.Equal("1950@10 1955@70 1960@130", Labels(TimeIndex.Monthly(1949, 3, 140)));
        Assert.Equal("2000-Q3@1 2001-Q1@3 2001-Q3@5", Labels(TimeIndex.Quarterly(2000, 2, 7)));
        Assert.Equal("2024-02@12 2024-03@33 2024-04@54", Labels(TimeIndex.Weekdays(new DateOnly(2024, 1, 16), 70)));
        Assert.Equal("12:00@7 2024-03-02@19 12:00@31", Labels(TimeIndex.Every(TimeSpan.FromHours(1), new DateTime(2024, 3, 1, 5, 0, 0), 40)));
        Assert.Equal("50@49 100@99", Labels(TimeIndex.Count(140)));
    }

    [Fact]
    public void A_chart_is_chosen_by_a_part_of_its_heading()
    {
        Assert.Contains("<title>Inverse roots</title>", OutputTests.Fit.ToSvg("ROOTS"), StringComparison.Ordinal);
        Assert.Contains("<title>Residuals</title>", OutputTests.Fit.ToSvg("residuals"), StringComparison.Ordinal);
        Expect.Refused(() => OutputTests.Fit.Diagnose().ToSvg(), "no chart");
    }

    private static Description Describe(Chart chart) => new("Title", [new ChartSection("Chart", () => chart, Main: true)]);
}
