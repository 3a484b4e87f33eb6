namespace Backshift.Files;

/// <summary>
/// The ids seen so far, as 64-bit hashes, in about 16 bytes an id. Among a million ids two share a hash once in 40
/// million runs.
/// </summary>
/// <remarks>The top byte of a hash chooses one of many tables, each with open addressing and linear probing.</remarks>
/// <param name="numbersIds">Whether to keep the place in which each id first came, too.</param>
internal sealed class IdSet(bool numbersIds = false)
{
    /// <summary>Many small tables grow one by one, so that memory never holds a large table twice.</summary>
    private const int ShardBits = 8;
    private const int ShardCount = 1 << ShardBits;

    private const int SmallestTable = 8;

    /// <summary>What a free slot holds. No hash is this.</summary>
    private const ulong Free = 0;

    private readonly ulong[]?[] hashes = new ulong[ShardCount][];
    private readonly int[]?[] places = new int[ShardCount][];
    private readonly int[] counts = new int[ShardCount];

    public int Count { get; private set; }

    /// <summary>Adds an id, and says whether it is new.</summary>
    public bool Add(ReadOnlySpan<char> id)
    {
        int countBefore = Count;
        Place(id);
        return Count > countBefore;
    }

    /// <summary>Adds an id if it is new. Where ids are numbered, returns how many others came before it.</summary>
    public int Place(ReadOnlySpan<char> id)
    {
        ulong hash = Hash(id);
        int shard = (int)(hash >> (64 - ShardBits));
        bool isThreeQuartersFull = 4 * counts[shard] >= 3 * (hashes[shard]?.Length ?? 0);
        if (isThreeQuartersFull)
        {
            Grow(shard);
        }

        ulong[] table = hashes[shard]!;
        int slot = FindSlot(table, hash);
        if (table[slot] == Free)
        {
            table[slot] = hash;
            places[shard]?[slot] = Count;
            counts[shard]++;
            Count++;
        }

        return places[shard]?[slot] ?? 0;
    }

    /// <summary>How many others came before a numbered id; null if it has not come.</summary>
    public int? Find(ReadOnlySpan<char> id)
    {
        ulong hash = Hash(id);
        int shard = (int)(hash >> (64 - ShardBits));
        if (hashes[shard] is not { } table)
        {
            return null;
        }

        int slot = FindSlot(table, hash);
        return table[slot] == Free ? null : places[shard]![slot];
    }

    /// <summary>Multiplies and folds, with the constants of SplitMix64.</summary>
    private static ulong Hash(ReadOnlySpan<char> id)
    {
        ulong hash = 0x9E3779B97F4A7C15;
        foreach (char character in id)
        {
            hash = (hash ^ character) * 0xBF58476D1CE4E5B9;
            hash ^= hash >> 29;
        }

        hash *= 0x94D049BB133111EB;
        return Math.Max(Free + 1, hash ^ (hash >> 32));
    }

    /// <summary>
    /// The slot that has the hash, or else the free one where it belongs. A table's length is a power of two.
    /// </summary>
    private static int FindSlot(ulong[] table, ulong hash)
    {
        int mask = table.Length - 1;
        int slot = (int)hash & mask;
        while (table[slot] != Free && table[slot] != hash)
        {
            slot = (slot + 1) & mask;
        }

        return slot;
    }

    private void Grow(int shard)
    {
        ulong[] oldTable = hashes[shard] ?? [];
        int length = Math.Max(SmallestTable, 2 * oldTable.Length);

        // Pinned arrays start in the oldest generation. Surviving in the youngest would make the collector widen it by
        // far more than their size.
        bool pinned = oldTable.Length > 0;
        ulong[] newTable = GC.AllocateArray<ulong>(length, pinned);
        int[]? newPlaces = numbersIds ? GC.AllocateArray<int>(length, pinned) : null;
        for (int oldSlot = 0; oldSlot < oldTable.Length; oldSlot++)
        {
            if (oldTable[oldSlot] != Free)
            {
                int slot = FindSlot(newTable, oldTable[oldSlot]);
                newTable[slot] = oldTable[oldSlot];
                newPlaces?[slot] = places[shard]![oldSlot];
            }
        }

        hashes[shard] = newTable;
        places[shard] = newPlaces;
    }
}
