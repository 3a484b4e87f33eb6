#if !NET9_0_OR_GREATER
using System.Runtime.InteropServices;

namespace Backshift;

/// <summary>The operators that LINQ gained after .NET 8.</summary>
internal static class EnumerablePolyfills
{
    /// <summary>Each item with its position.</summary>
    public static IEnumerable<(int Index, T Item)> Index<T>(this IEnumerable<T> source) =>
        source.Select((item, index) => (index, item));

    /// <summary>The items from last to first. Without this, C# 14 takes an array for a span to turn in place.</summary>
    public static IEnumerable<T> Reverse<T>(this T[] source) => Enumerable.Reverse(source);

    /// <summary>How many items have each key, in the order in which the keys are first met.</summary>
    public static IEnumerable<KeyValuePair<TKey, int>> CountBy<T, TKey>(
        this IEnumerable<T> source,
        Func<T, TKey> keySelector,
        IEqualityComparer<TKey>? keyComparer = null
    )
        where TKey : notnull
    {
        var counts = new Dictionary<TKey, int>(keyComparer);
        foreach (T item in source)
        {
            CollectionsMarshal.GetValueRefOrAddDefault(counts, keySelector(item), out _)++;
        }

        return counts;
    }
}
#endif
