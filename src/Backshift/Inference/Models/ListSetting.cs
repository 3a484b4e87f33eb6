namespace Backshift.Inference;

/// <summary>Holds a list setting whose default is not empty, so that configuration replaces the default.</summary>
/// <remarks>
/// The configuration binder reads a list, appends the configured items to a copy, and sets that array. No C# code can
/// read an object's init-only property and then set it, so an array that comes so is known to be the binder's, and the
/// items that it was given are taken off again.
/// </remarks>
internal sealed class ListSetting<T>(IEnumerable<T> source)
{
    private readonly ValueList<T> items = new(source);

    /// <summary>The object through which the list was last read. Copies of a record share this holder.</summary>
    private object? reader;

    public IReadOnlyList<T> Get(object owner)
    {
        if (!ReferenceEquals(reader, owner))
        {
            reader = owner;
        }

        return items;
    }

    /// <summary>The holder of the value that an init accessor was given.</summary>
    public ListSetting<T> Set(object owner, IReadOnlyList<T> value)
    {
        ArgumentNullException.ThrowIfNull(value);
        bool isAppended =
            ReferenceEquals(reader, owner) && value is T[] && items.SequenceEqual(value.Take(items.Count));
        return new ListSetting<T>(isAppended && value.Count > items.Count ? value.Skip(items.Count) : value);
    }

    public override bool Equals(object? obj) => obj is ListSetting<T> other && items.Equals(other.items);

    public override int GetHashCode() => items.GetHashCode();
}
