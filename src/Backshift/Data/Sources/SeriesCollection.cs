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

    /// <summary>
    /// The same series with one more of their <see cref="NamedTable.IdParts"/>, by which subtotals group them. The ids
    /// stay as they are.
    /// </summary>
    /// <param name="name">The name of the part, such as region.</param>
    /// <param name="value">Gives its value for a key; null is empty.</param>
    /// <exception cref="InputException">A part has that name already.</exception>
    /// <example>
    /// <code>
    /// var parted = each.WithIdPart("region", key => key.Region).WithIdPart("product", key => key.Product);
    /// </code>
    /// </example>
    public SeriesCollection<TKey> WithIdPart(string name, Func<TKey, string?> value)
    {
        ArgumentNullException.ThrowIfNull(name);
        ArgumentNullException.ThrowIfNull(value);
        if (tables.Length > 0 && tables[0].IdParts.Any(part => part.Key == name))
        {
            throw new InputException($"The ids have a part named {Wording.Quote(name)} already.");
        }

        NamedTable WithPart(NamedTable table, TKey key) =>
            table.WithIdParts([.. table.IdParts, new(name, value(key) ?? "")]);
        return new SeriesCollection<TKey>([.. tables.Zip(Keys, WithPart)], [.. Keys]);
    }

    /// <inheritdoc/>
    public IEnumerator<NamedTable> GetEnumerator() => ((IEnumerable<NamedTable>)tables).GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    /// <summary>The number of series.</summary>
    public override string ToString() => Invariant($"{Count} series");
}
