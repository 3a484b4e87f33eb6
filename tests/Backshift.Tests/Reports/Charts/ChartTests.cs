using System.Xml.Linq;
using Backshift.Data;
using Backshift.Inference;
using Backshift.Presentation;
using Backshift.Reports;
using Backshift.Tests.Support;

namespace Backshift.Tests.Reports;

public class ChartTests
{
    [Fact]
    public void A_page_has_its_warnings_first_and_nothing_to_fetch_or_run()
    {
        var warning = new Description("", [], [new Warning(WarningCode.Boundary, "On the edge.")]);
        Description result = AirlineModel.Fit.Describe().With(AirlineModel.Fit.Forecast(12), warning);

        XElement[] parts = [.. HtmlPage.Body(result).Element("main")!.Elements()];
        Assert.Equal("h1", parts[0].Name.LocalName);
        Assert.Equal("Warning. On the edge.", parts[1].Value);
        Assert.Equal("History and forecast", parts[2].Descendants("figcaption").Single().Value);
        Assert.DoesNotMatch("<script|<link|<img|href=|src=|url\\(|@import|https?:", result.ToHtml());
    }

    [Fact]
    public void A_million_points_make_a_small_page_that_keeps_a_single_spike()
    {
        const double Spike = 50;
        const int Pixels = 500;
        double[] y = [.. Enumerable.Range(0, 1_000_000).Select(t => t % 7 == 0 ? double.NaN : Math.Sin((double)t * t))];
        y[654_321] = Spike;
        Layer band = Layer.From(0, LayerKind.Band, "band", y, upper: [.. y.Select(value => value + 1)]);
        Layer line = Layer.From(0, LayerKind.Line, "line", y);
        Layer dots = Layer.From(0, LayerKind.Points, "dots", y);
        var chart = new Chart("", "y", [band, line, dots]) { Time = TimeIndex.Count(y.Length) };

        Assert.InRange(Describe(chart).ToHtml().Length, 1000, 150_000);
        Assert.Contains(Spike + 1, Thinning.Thin(band, Pixels).Upper!);
        Assert.Contains(Spike, Thinning.Thin(line, Pixels).Y);
        Assert.Contains(Spike, Thinning.Thin(dots, Pixels).Y);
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
        Layer LayerOf(LayerKind kind) => Layer.From(0, kind, "a", y, upper: kind == LayerKind.Band ? y : null);
        var plain = new Chart("x", "y", [.. Enum.GetValues<LayerKind>().Select(LayerOf)]);
        Chart logarithmic = plain with { LogY = true };
        Chart square = plain with { IsSquare = true };
        Chart dated = plain with { Time = TimeIndex.Weekdays(new DateOnly(2024, 1, 1), y.Length) };

        foreach (Chart chart in new[] { plain, logarithmic, square, dated })
        {
            Description result = Describe(chart);
            Assert.DoesNotMatch("NaN|Infinity|∞|[0-9]{20}", XDocument.Parse(result.ToSvg()).ToString());
            Assert.DoesNotContain("NaN", result.ToString(chartWidth: 60), StringComparison.Ordinal);
        }
    }

    [Fact]
    public void Time_axes_are_marked_at_round_dates()
    {
        TimeIndex weekdays = TimeIndex.Weekdays(new DateOnly(2024, 1, 16), 70);
        TimeIndex hours = TimeIndex.Every(TimeSpan.FromHours(1), new DateTime(2024, 3, 1, 5, 0, 0), 40);

        Assert.Equal("1950@10 1955@70 1960@130", Ticks(TimeIndex.Monthly(1949, 3, 140)));
        Assert.Equal("2000-Q3@1 2001-Q1@3 2001-Q3@5", Ticks(TimeIndex.Quarterly(2000, 2, 7)));
        Assert.Equal("2024-02@12 2024-03@33 2024-04@54", Ticks(weekdays));
        Assert.Equal("12:00@7 2024-03-02@19 12:00@31", Ticks(hours));
        Assert.Equal("50@49 100@99", Ticks(TimeIndex.Count(140)));
    }

    [Fact]
    public void Years_past_the_last_date_are_still_marked() =>
        Assert.Equal("9990@0 10000@10 10010@20 10020@30", Ticks(TimeIndex.Yearly(9990, 35)));

    [Fact]
    public void A_chart_is_chosen_by_a_part_of_its_heading()
    {
        Assert.Contains("<title>Inverse roots</title>", AirlineModel.Fit.ToSvg("ROOTS"), StringComparison.Ordinal);
        Assert.Contains("<title>Residuals</title>", AirlineModel.Fit.ToSvg("residuals"), StringComparison.Ordinal);
        Expect.Refused(() => AirlineModel.Fit.Diagnose().ToSvg(), "no chart");
    }

    private static Description Describe(Chart chart) =>
        new("Title", [new ChartSection("Chart", () => chart, Main: true)]);

    /// <summary>The ticks of an axis with room for five labels, each as its label and its period.</summary>
    private static string Ticks(TimeIndex time)
    {
        Tick[] ticks = new TimeTicks(time, first: 0, last: time.Length - 1, labelsThatFit: _ => 5).Choose();
        return string.Join(' ', ticks.Select(tick => Invariant($"{tick.Label}@{tick.At}")));
    }
}
