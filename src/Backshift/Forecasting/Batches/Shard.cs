using System.Text;

namespace Backshift.Forecasting;

/// <summary>
/// One of several shares of the ids. An id's share depends on its text alone, on every machine and in every version.
/// </summary>
public sealed class Shard
{
    private const int MostShards = 1_000_000;
    private const ulong FnvOffsetBasis = 14695981039346656037;
    private const ulong FnvPrime = 1099511628211;

    private readonly int number;
    private readonly int count;

    /// <summary>Share <paramref name="number"/> of <paramref name="count"/>, counted from 1.</summary>
    /// <exception cref="InputException">The number is not from 1 to the count.</exception>
    public Shard(int number, int count)
    {
        this.count = Limits.Check("The number of shards", count, 1, MostShards);
        this.number = Limits.Check("The number of the shard", number, 1, count);
    }

    internal int Count => count;

    /// <summary>
    /// Whether the id belongs to this share: the 64-bit FNV-1a hash of its UTF-8 bytes, with its halves combined by
    /// exclusive or, modulo the count, is the number less 1.
    /// </summary>
    public bool Contains(string id)
    {
        ArgumentNullException.ThrowIfNull(id);
        ulong hash = FnvOffsetBasis;
        foreach (byte octet in Encoding.UTF8.GetBytes(id))
        {
            hash = (hash ^ octet) * FnvPrime;
        }

        // The low bits of the hash depend only on the low bits of each byte.
        uint folded = (uint)(hash ^ (hash >> 32));
        return folded % count == number - 1;
    }

    /// <summary>The share, as in 3/8.</summary>
    public override string ToString() => Invariant($"{number}/{count}");

    /// <summary>Whether the item at a place, from 0, falls to this share when items are dealt out in turn.</summary>
    internal bool Takes(int place) => place % count == number - 1;
}
