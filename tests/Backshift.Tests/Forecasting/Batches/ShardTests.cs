using Backshift.Forecasting;

namespace Backshift.Tests.Forecasting;

public sealed class ShardTests
{
    /// <summary>
    /// The hash of "a" is FNV-1a's published test vector, af63dc4c8601ec8c; the others are from a separate program.
    /// </summary>
    [Theory]
    [InlineData("a", 865)]
    [InlineData("N0001", 780)]
    [InlineData("Zürich", 458)]
    public void An_id_keeps_its_shard_for_good(string id, int number)
    {
        IEnumerable<int> holders = Enumerable.Range(1, 1000).Where(k => new Shard(k, 1000).Contains(id));

        Assert.Equal([number], holders);
    }

    [Fact]
    public void Shards_of_numbered_ids_are_even()
    {
        string[] ids = [.. Enumerable.Range(0, 8000).Select(i => Invariant($"sku{2 * i}"))];

        IEnumerable<int> sizes = Enumerable.Range(1, 8).Select(number => ids.Count(new Shard(number, 8).Contains));

        Assert.All(sizes, size => Assert.InRange(size, 880, 1120));
    }
}
