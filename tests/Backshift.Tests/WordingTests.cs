namespace Backshift.Tests;

public sealed class WordingTests
{
    [Theory]
    [InlineData("", 38)]
    [InlineData("a", 38)]
    [InlineData("ab", 37)]
    public void A_long_quotation_is_cut_between_characters(string start, int applesKept)
    {
        static string Apples(int count) => string.Concat(Enumerable.Repeat("\U0001F34E", count));

        Assert.Equal($"'{start}{Apples(applesKept)}...'", Wording.Quote(start + Apples(50)));
    }
}
