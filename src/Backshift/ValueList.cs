using System.Collections;

namespace Backshift;

/// <summary>An immutable copy of a list that compares by its items, so that a record that holds one does too.</summary>
internal sealed class ValueList<T>(IEnumerable<T> source) : IReadOnlyList<T>
{
    /// <summary>Enough to know a list by, in the text of a record.</summary>
    private const int MostPrinted = 12;

    private readonly T[] items = Copy(source);

    public int Count => items.Length;

    private static IEqualityComparer Comparer => StructuralComparisons.StructuralEqualityComparer;

    public T this[int index] => items[index];

    public override bool Equals(object? obj) => obj is ValueList<T> other && Comparer.Equals(items, other.items);

    public override int GetHashCode() => Comparer.GetHashCode(items);

    public override string ToString()
    {
        string first = string.Join(", ", items.Take(MostPrinted).Select(item => Invariant($"{item}")));
        return items.Length > MostPrinted
            ? Invariant($"[{first} and {items.Length - MostPrinted} more]")
            : $"[{first}]";
    }

    public IEnumerator<T> GetEnumerator() => items.AsEnumerable().GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    /// <summary>A list is the value that an init accessor was given, so its errors have that name.</summary>
    private static T[] Copy(IEnumerable<T> value)
    {
        ArgumentNullException.ThrowIfNull(value);
        T[] copy = [.. value];
        if (!typeof(T).IsValueType && Array.Exists(copy, item => item is null))
        {
            throw Guard.NullItem(nameof(value));
        }

        return copy;
    }
}
