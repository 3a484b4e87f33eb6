namespace Backshift.Files;

/// <summary>
/// The ids seen so far, as 64-bit hashes, in about 16 bytes an id. Among a million ids two share a hash once in 40 million runs.
/// </summary>
/// <param name="numbersIds">Whether to keep the place in which each id first came, too.</param>
internal sealed class IdSet(bool numbersIds = false)
{
    /// <summary>Many small tables grow one by one, so that memory never holds a large table twice.</summary>
    private const int Shards = 256;

    private readonly ulong[]?[] hashes = new ulong[Shards][];
    private readonly int[]?[] places = new int[Shards][];
    private readonly int[] counts = new int[Shards];

    public int Count { get; private set; }

    /// <summary>Adds an id, and says whether it is new.</summary>
    public bool Add(ReadOnlySpan<char> id)
    {
        int before = Count;
        Place(id);
        return Count > before;
    }

    /// <summary>Adds an id if it is new. Where ids are numbered, returns how many others came before it.</summary>
    public int Place(ReadOnlySpan<char> id)
    {
        ulong hash = Hash(id);
        int shard = (int)(hash >> 56);
        if (4 * counts[shard] >= 3 * (hashes[shard]?.Length ?? 0))
        {
            Grow(shard);
        }

        ulong[] table = hashes[shard]!;
        int slot = Slot(table, hash);
        if (table[slot] == 0)
        {
            table[slot] = hash;
            places[shard]?[slot] = Count;
            counts[shard]++;
            Count++;
        }

        return places[shard]?[slot] ?? 0;
    }

    private static ulong Hash(ReadOnlySpan<char> id)
    {
        ulong hash = 0x9E3779B97F4A7C15;
        foreach (char c in id)
        {
            hash = (hash ^ c) * 0xBF58476D1CE4E5B9;
            hash ^= hash >> 29;
        }

        hash *= 0x94D049BB133111EB;
        return Math.Max(1, hash ^ (hash >> 32));
    }

    private static int Slot(ulong[] table, ulong hash)
    {
        int slot = (int)hash & (table.Length - 1);
        while (table[slot] != 0 && table[slot] != hash)
        {
            slot = (slot + 1) & (table.Length - 1);
        }

        return slot;
    }

    private void Grow(int shard)
    {
        // Pinned arrays start in the oldest generation. Surviving in the youngest would make the collector widen it by far more than their size.
        ulong[] old = hashes[shard] ?? [], table = GC.AllocateArray<ulong>(Math.Max(8, 2 * old.Length), pinned: old.Length > 0);
        int[]? numbers = numbersIds ? GC.AllocateArray<int>(table.Length, pinned: old.Length > 0) : null;
        for (int i = 0; i < old.Length; i++)
        {
            if (old[i] != 0)
            {
                int slot = Slot(table, old[i]);
                table[slot] = old[i];
                numbers?[slot] = places[shard]![i];
            }
        }

        (hashes[shard], places[shard]) = (table, numbers);
    }
}
