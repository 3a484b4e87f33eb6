namespace Backshift.Manual.Tests;

/// <summary>The comparison of a page with what was printed can fail.</summary>
public class ShownOutputTests
{
    private const string Printed = "Coefficients\n  ma1   -0.401822\n  sma1  -0.556937\n\n  observations  131\n";

    [Theory]
    [InlineData(Printed, true)]
    [InlineData("...\nsma1 -0.556937\n...", true)]
    [InlineData("Coefficients\nma1 -0.401823\n...", true)]
    [InlineData("Coefficients\nma1 -0.402822\n...", false)]
    [InlineData("Coefficients\nma1 -0.401822", false)]
    [InlineData("ma1 -0.401822\n...", false)]
    [InlineData("...\nsma1 -0.556937\n...\nma1 -0.401822\n...", false)]
    [InlineData("...\nobservations 132", false)]
    [InlineData("Estimates\n...", false)]
    public void An_excerpt_has_the_printed_lines_in_order(string shown, bool matches) =>
        Assert.Equal(matches, ShownOutput.Matches(shown, Printed));

    [Fact]
    public void A_quoted_figure_is_a_printed_one_rounded() =>
        Assert.Equal(["-0.401", "0.56"], ShownOutput.UnfoundedFigures("-0.402, -0.401, -0.56, 0.56 or 3.7%", Printed));

    [Fact]
    public void A_comment_in_a_block_starts_no_section()
    {
        Section[] sections = [.. Page.SectionsOf("# One\n```sh\n# comment\n```\n\n| a |\n## Two\nwords\n")];
        Assert.Equal(2, sections.Length);
        Assert.Equal([new Block("sh", "# comment\n", NextLine: "| a |")], sections[0].Blocks);
        Assert.Equal("## Two\nwords\n", sections[1].Prose);
    }
}
