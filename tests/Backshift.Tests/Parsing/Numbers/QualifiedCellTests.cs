using Backshift.Parsing;

namespace Backshift.Tests.Parsing;

public sealed class QualifiedCellTests
{
    [Theory]
    [InlineData("253.78K", '.', 253_780)]
    [InlineData("8.2M", '.', 8_200_000)]
    [InlineData("-$1.07B", '.', -1_070_000_000)]
    [InlineData("1.253,78K", ',', 1_253_780)]
    [InlineData("<1", '.', 0.5)]
    [InlineData("< 0,5%", ',', 0.25)]
    [InlineData("95 b", '.', 95)]
    [InlineData("1 095.5 bep", '.', 1095.5)]
    [InlineData("95.1(P)", '.', 95.1)]
    public void Scales_bounds_and_flags_are_read(string text, char mark, double expected)
    {
        Assert.True(NumberText.TryRead(text, mark, out double value));
        Assert.Equal(expected, value);
    }

    [Theory]
    [InlineData("10O|95b|95 B|5m|5 m|5 k|2 bn|3 kg|1 feb|12 units|1e3K|5KK|K5|<0|<-1|<<1|>5|<|95 bdep")]
    public void What_could_change_a_number_is_not_passed_over(string texts) =>
        Assert.DoesNotContain(texts.Split('|'), text => NumberText.IsNumber(text) || NumberText.IsMissing(text));

    [Theory]
    [InlineData("N/A|n/a|n.a.|:|: c|: bu|..|...")]
    public void The_marks_of_publishers_are_missing(string texts) =>
        Assert.All(texts.Split('|'), text => Assert.True(NumberText.IsMissing(text)));
}
