using Backshift.Data;
using Backshift.Presentation;
using Backshift.Reports;
using OxyPlot.Series;

namespace Backshift.Tests.Reports;

/// <summary>A value with a missing one on both sides has no line to lie on, and must still be drawn.</summary>
public class LonePointTests
{
    private const int Pixels = 600;

    [Theory]
    [InlineData(30)]
    [InlineData(100_000)]
    public void It_gets_a_dot_and_values_on_a_line_get_none(int length)
    {
        Layer line = Thinning.Thin(Layer.From(0, LayerKind.Line, "y", Values(length)), Pixels);
        ScatterSeries dots = Assert.Single(ChartSeries.Of([line], Pixels, name => name).OfType<ScatterSeries>());
        ScatterPoint dot = Assert.Single(dots.Points);
        Assert.Equal((length / 2, 9), (dot.X, dot.Y));
    }

    [Theory]
    [InlineData(30)]
    [InlineData(100_000)]
    public void Its_band_is_wider_than_a_pixel(int length)
    {
        double[] lower = Values(length);
        double[] upper = Array.ConvertAll(lower, value => value + 1);
        Layer band = Thinning.Thin(Layer.From(0, LayerKind.Band, "y", lower, upper), Pixels);
        AreaSeries bar = ChartSeries.Of([band], Pixels, name => name).OfType<AreaSeries>().ElementAt(1);
        Assert.All(bar.Points, corner => Assert.Equal(10, corner.Y));
        Assert.True(bar.Points[^1].X - bar.Points[0].X > (double)length / Pixels);
    }

    [Fact]
    public void It_shows_in_svg_and_in_a_terminal()
    {
        var chart = new Chart("", "y", [Layer.From(0, LayerKind.Line, "y", Values(30))]) { Time = TimeIndex.Count(30) };
        string svg = SvgChart.Document(chart, title: "", subtitle: "", new ChartSize(Width: 880, Height: 420));
        Assert.Contains("h0\"", svg, StringComparison.Ordinal);
        string topRow = TextChart.Draw(chart, 80).Split('\n')[0];
        Assert.Matches("│ +[\u2801-\u28FF]$", topRow);
    }

    /// <summary>Ones, but for a middle third that is missing all round a single nine.</summary>
    private static double[] Values(int length)
    {
        double[] values = new double[length];
        Array.Fill(values, 1);
        Array.Fill(values, double.NaN, length / 3, length / 3);
        values[length / 2] = 9;
        return values;
    }
}
