using System.Collections;

namespace Backshift.Inference;

/// <summary>An immutable copy of named numbers that compares by its entries, in whatever order.</summary>
internal sealed class ValueDictionary(IReadOnlyDictionary<string, double> source) : IReadOnlyDictionary<string, double>
{
    private readonly Dictionary<string, double> entries = new(source, (source as Dictionary<string, double>)?.Comparer);

    public int Count => entries.Count;

    public IEnumerable<string> Keys => entries.Keys;

    public IEnumerable<double> Values => entries.Values;

    public double this[string key] => entries[key];

    public bool ContainsKey(string key) => entries.ContainsKey(key);

    public bool TryGetValue(string key, out double value) => entries.TryGetValue(key, out value);

    public override bool Equals(object? obj) => obj is ValueDictionary other && Sorted().SequenceEqual(other.Sorted());

    public override int GetHashCode() => Sorted().Aggregate(Count, HashCode.Combine);

    public override string ToString() =>
        $"[{string.Join(", ", entries.Select(entry => Invariant($"{entry.Key} = {entry.Value}")))}]";

    public IEnumerator<KeyValuePair<string, double>> GetEnumerator() => entries.GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    private IEnumerable<(string Name, double Value)> Sorted() =>
        entries.OrderBy(entry => entry.Key, StringComparer.Ordinal).Select(entry => (entry.Key, entry.Value));
}
