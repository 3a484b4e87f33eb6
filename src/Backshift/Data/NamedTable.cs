namespace Backshift.Data;

/// <summary>
/// One series of a batch. Its table is made on demand, on a worker's thread, so that bad rows fail only their own
/// series.
/// </summary>
/// <param name="id">What identifies the series.</param>
/// <param name="load">Makes the table, or throws <see cref="InputException"/>.</param>
public sealed class NamedTable(string id, Func<Table> load)
{
    /// <summary>Names a table that is already in memory.</summary>
    public NamedTable(string id, Table table)
        : this(id, () => table) { }

    /// <summary>What identifies the series.</summary>
    public string Id { get; } = id;

    /// <summary>
    /// Where the id joins several columns, the name of each and its value for this series; otherwise empty.
    /// </summary>
    public IReadOnlyList<KeyValuePair<string, string>> IdParts { get; init; } = [];

    /// <summary>Makes the table.</summary>
    /// <exception cref="InputException">The rows of this series are not valid.</exception>
    public Table Load() => load();
}
