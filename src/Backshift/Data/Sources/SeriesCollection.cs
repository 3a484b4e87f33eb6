using System.Collections;

namespace Backshift.Data;

/// <summary>
/// One series for each key, in the order in which the keys first appear. It is immutable and no longer needs its
/// source, so a batch can load its series on any thread.
/// </summary>
/// <remarks>
/// A series' id is its key's text in the invariant culture. Where distinct keys read alike, the later ones have " #2",
/// " #3" and so on after it.
/// </remarks>
/// <typeparam name="TKey">What tells the series apart.</typeparam>
public sealed class SeriesCollection<TKey> : IReadOnlyList<NamedTable>
{
    private readonly NamedTable[] tables;
    private readonly Dictionary<string, int> placeOfId;

    internal SeriesCollection(NamedTable[] tables, TKey[] keys)
    {
        this.tables = tables;
        Keys = Array.AsReadOnly(keys);
        placeOfId = new Dictionary<string, int>(tables.Length, StringComparer.Ordinal);
        for (int place = 0; place < tables.Length; place++)
        {
            placeOfId.Add(tables[place].Id, place);
        }
    }

    /// <summary>The number of series.</summary>
    public int Count => tables.Length;

    /// <summary>The key of each series, in their order.</summary>
    public IReadOnlyList<TKey> Keys { get; }

    /// <summary>A series by its place.</summary>
    public NamedTable this[int index] => tables[index];

    /// <summary>The key of the series that has an id, such as that of a batch's result.</summary>
    /// <exception cref="ArgumentNullException">The id is null.</exception>
    /// <exception cref="InputException">No series has the id.</exception>
    public TKey KeyOf(string? id)
    {
        // The id of a batch's result is declared nullable, and should pass without a cast.
        ArgumentNullException.ThrowIfNull(id);
        if (!placeOfId.TryGetValue(id, out int place))
        {
            throw new InputException($"No series has the id {Wording.Quote(id)}.");
        }

        return Keys[place];
    }

    /// <inheritdoc/>
    public IEnumerator<NamedTable> GetEnumerator() => ((IEnumerable<NamedTable>)tables).GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    /// <summary>The number of series.</summary>
    public override string ToString() => Invariant($"{Count} series");
}
