using System.Collections;
using Backshift.Data;

namespace Backshift.Parsing;

/// <summary>Takes typed rows as <see cref="RowSelection{T}"/> does, and tells their series apart by a key.</summary>
internal sealed class KeyedSelection<T, TKey> : RowSelection<T>
{
    private readonly Func<T, TKey> keyOf;

    /// <summary>Each key stands in a tuple, since a dictionary takes no null.</summary>
    private readonly Dictionary<ValueTuple<TKey>, int> seriesOfKey = new(KeyComparer());
    private readonly List<TKey> keys = [];
    private readonly List<int> seriesOfRow = [];

    public KeyedSelection(
        Func<T, TKey> key,
        Func<T, ParsedTime> timeOf,
        Action<ColumnSelectors<T>> columns,
        Aggregation? aggregation
    )
        : base(timeOf, columns, aggregation)
    {
        ArgumentNullException.ThrowIfNull(key);
        keyOf = key;
    }

    /// <summary>Parts the rows that were read into their series.</summary>
    public SeriesCollection<TKey> Split(SelectedRows rows) => new(rows.Split(KeyIds.Of(keys), seriesOfRow), [.. keys]);

    protected override void Add(T row)
    {
        base.Add(row);
        var key = new ValueTuple<TKey>(keyOf(row));
        if (!seriesOfKey.TryGetValue(key, out int series))
        {
            series = keys.Count;
            seriesOfKey.Add(key, series);
            keys.Add(key.Item1);
        }

        seriesOfRow.Add(series);
    }

    /// <summary>A database gives each row its own array for a binary key, so arrays go by what they hold.</summary>
    private static EqualityComparer<ValueTuple<TKey>>? KeyComparer()
    {
        if (!typeof(TKey).IsArray)
        {
            return null;
        }

        return EqualityComparer<ValueTuple<TKey>>.Create(
            (first, second) => StructuralComparisons.StructuralEqualityComparer.Equals(first.Item1, second.Item1),
            key => HashOfArray(key.Item1)
        );
    }

    private static int HashOfArray(TKey key)
    {
        if (key is not byte[] bytes)
        {
            return key is null ? 0 : StructuralComparisons.StructuralEqualityComparer.GetHashCode(key);
        }

        // The structural hash would see only the last eight bytes.
        var hash = new HashCode();
        hash.AddBytes(bytes);
        return hash.ToHashCode();
    }
}
