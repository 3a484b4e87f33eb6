using Backshift.Numerics;

namespace Backshift.Tests.Numerics;

public class OrderStatisticsTests
{
    [Theory]
    [InlineData(1)]
    [InlineData(3)]
    [InlineData(1000)]
    public void The_median_is_that_of_the_sorted_values(int distinct)
    {
        var random = new SeededRandom(distinct);
        for (int length = 1; length < 60; length++)
        {
            double[] values = [.. Enumerable.Range(0, length).Select(_ => (double)random.Index(distinct))];
            double[] sorted = [.. values.Order()];

            Assert.Equal((sorted[length / 2] + sorted[(length - 1) / 2]) / 2, OrderStatistics.Median(values));
        }
    }

    [Theory]
    [InlineData(3)]
    [InlineData(1000)]
    public void Every_rank_lands_in_its_place_and_parts_the_rest(int distinct)
    {
        var random = new SeededRandom(distinct);
        double[] original = [.. Enumerable.Range(0, 41).Select(_ => (double)random.Index(distinct))];
        double[] sorted = [.. original.Order()];
        for (int rank = 0; rank < original.Length; rank++)
        {
            double[] values = [.. original];

            Assert.Equal(sorted[rank], OrderStatistics.Select(values, rank));
            Assert.Equal(sorted[rank], values[rank]);
            Assert.Equal(sorted[..rank], values[..rank].Order());
            Assert.Equal(sorted[rank..], values[rank..].Order());
        }
    }
}
