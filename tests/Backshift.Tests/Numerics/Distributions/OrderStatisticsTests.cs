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
}
