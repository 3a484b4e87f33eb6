using Backshift.Data;
using Backshift.Inference;
using Backshift.Presentation;

namespace Backshift.Tests.Forecasting;

public sealed class MarkedHistoryTests
{
    private static readonly TimeIndex Years = TimeIndex.Yearly(2001, 6);

    [Fact]
    public void A_freak_value_is_drawn_at_the_edge_and_its_size_is_told()
    {
        MarkedHistory marked = Marked([10, 14, 5200, 12, 11, 13], new(LayerKind.Mark, "spike", "2003", "2003"));

        Layer spike = Assert.Single(marked.Marks());

        Assert.Equal([10, 14, 15, 12, 11, 13], marked.Line.Y);
        Assert.Equal([-4], spike.X);
        Assert.Equal("spike to 5,200, off the scale", spike.Name);
    }

    [Fact]
    public void Several_freak_values_share_one_entry_of_the_legend()
    {
        HistoryMark[] spikes =
        [
            new(LayerKind.Mark, "spike", "2002", "2002"),
            new(LayerKind.Mark, "spike", "2004", "2004"),
        ];
        var marked = new MarkedHistory(new Series([10, 300, 14, 900, 11, 13], Years), firstX: 0, spikes, alsoShown: []);

        Assert.Equal(["2 spikes off the scale, as far as 900", ""], marked.Marks().Select(layer => layer.Name));
    }

    [Fact]
    public void A_value_that_fits_is_drawn_where_it_is()
    {
        MarkedHistory marked = Marked([10, 14, 17, 12, 11, 13], new(LayerKind.Mark, "spike", "2003", "2003"));

        Assert.Equal([17], Assert.Single(marked.Marks()).Y);
    }

    [Fact]
    public void An_episode_that_starts_before_the_chart_is_shaded_from_its_edge()
    {
        MarkedHistory marked = Marked([9, 9, 14, 12, 11, 13], new(LayerKind.Shade, "episode", "1999", "2002"));

        Assert.Equal([-6.5, -4.5], Assert.Single(marked.Marks()).X);
    }

    [Fact]
    public void A_shift_before_the_chart_is_passed_over() =>
        Assert.Empty(Marked([1, 2, 3, 4, 5, 6], new(LayerKind.Boundary, "level shift", "1990", "1990")).Marks());

    [Theory]
    [InlineData("Mark", '×')]
    [InlineData("Shade", '·')]
    [InlineData("Boundary", '┊')]
    public void A_terminal_draws_each_kind_and_names_it(string kind, char symbol)
    {
        MarkedHistory marked = Marked(
            [10, 14, 17, 12, 11, 13],
            new(Enum.Parse<LayerKind>(kind), "odd", "2003", "2003")
        );
        var chart = new Chart("", "", [marked.Line, .. marked.Marks()]) { Time = Years.Slice(6, 1) };

        Assert.Matches($"(?s){symbol}.*2001 +2006.*{symbol} odd", TextChart.Draw(chart, width: 80));
    }

    private static MarkedHistory Marked(double[] values, HistoryMark mark) =>
        new(new Series(values, Years), firstX: -6, [mark], alsoShown: []);
}
