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
        // Threads that share options then only read this field, and do not contend for it.
        if (!ReferenceEquals(reader, owner))
        {
            reader = owner;
        }

        return items;
    }

    /// <summary>The holder of the value that an init accessor was given.</summary>
    /// <exception cref="InputException">The binder passed over every item that was configured.</exception>
    public ListSetting<T> Set(object owner, IReadOnlyList<T> value)
    {
        ArgumentNullException.ThrowIfNull(value);
        bool isAppended =
            ReferenceEquals(reader, owner) && value is T[] && items.SequenceEqual(value.Take(items.Count));
        if (isAppended && value.Count == items.Count)
        {
            throw new InputException(
                $"A list that is configured for {owner.GetType().Name} has no item that can be read. "
                    + "Give each item by itself, and a number without a unit."
            );
        }

        return new ListSetting<T>(isAppended ? value.Skip(items.Count) : value);
    }

    public override bool Equals(object? obj) => obj is ListSetting<T> other && items.Equals(other.items);

    public override int GetHashCode() => items.GetHashCode();
}
