using Backshift.Data;

namespace Backshift.Cli;

/// <summary>The series of a file, parted into those of a shard and the first few of the others.</summary>
/// <param name="series">All the series, which are read once.</param>
/// <param name="isInShard">Tells the shard's ids; null takes them all.</param>
internal sealed class ShardedSeries(IEnumerable<NamedTable> series, Predicate<string>? isInShard) : IDisposable
{
    /// <summary>Enough to find one with a result, and few enough to hold in memory.</summary>
    private const int MostOthers = 20;

    private readonly IEnumerator<NamedTable> unread = series.GetEnumerator();
    private readonly List<NamedTable> others = [];

    /// <summary>The series of the shard, which are read as they are needed.</summary>
    public IEnumerable<NamedTable> Own()
    {
        while (unread.MoveNext())
        {
            if (IsOwn(unread.Current))
            {
                yield return unread.Current;
            }
            else if (others.Count < MostOthers)
            {
                others.Add(unread.Current);
            }
        }
    }

    /// <summary>The first series of the other shards. Ask only when done with <see cref="Own"/>.</summary>
    public List<NamedTable> Others()
    {
        while (others.Count < MostOthers && unread.MoveNext())
        {
            if (!IsOwn(unread.Current))
            {
                others.Add(unread.Current);
            }
        }

        return others;
    }

    public void Dispose() => unread.Dispose();

    private bool IsOwn(NamedTable table) => isInShard is null || isInShard(table.Id);
}
