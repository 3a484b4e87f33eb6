namespace Backshift.Data;

/// <summary>One series of a batch. Its table is made on demand, so that bad rows fail only their own series.</summary>
/// <param name="id">What identifies the series.</param>
/// <param name="load">
/// Makes the table, or throws <see cref="InputException"/>. A batch calls it where it reads the series, one loader at a
/// time, unless <see cref="IsThreadSafe"/> is set.
/// </param>
/// <example>
/// <code>
/// var inMemory = new NamedTable("tea", sales);
/// var onDemand = new NamedTable("jam", () => TableFile.Read("jam.csv")) { IsThreadSafe = true };
/// </code>
/// </example>
public sealed class NamedTable(string id, Func<Table> load)
{
    private readonly Func<Table> load = Guard.NotNull(load);

    /// <summary>Names a table that is already in memory.</summary>
    public NamedTable(string id, Table table)
        : this(id, () => table)
    {
        ArgumentNullException.ThrowIfNull(table);
        IsThreadSafe = true;
    }

    /// <summary>What identifies the series.</summary>
    public string Id { get; } = Guard.NotNull(id);

    /// <summary>
    /// Where the id joins several columns, the name of each and its value for this series; otherwise empty.
    /// </summary>
    public IReadOnlyList<KeyValuePair<string, string>> IdParts
    {
        get;
        init => field = Guard.NotNull(value);
    } = [];

    /// <summary>Where the id is the value of one column, its name. Saved models must have the same.</summary>
    public string? IdColumn { get; init; }

    /// <summary>
    /// Whether the loader may run on any thread, at the same time as others. A batch then runs it on a worker, within
    /// the time limit. Leave it false for a loader that shares a database connection or a DbContext.
    /// </summary>
    public bool IsThreadSafe { get; init; }

    /// <summary>The key that the id stands for, where the series was made of typed rows.</summary>
    internal SeriesKey? Key { get; init; }

    /// <summary>Makes the table.</summary>
    /// <exception cref="InputException">The rows of this series are not valid.</exception>
    public Table Load() => load() ?? throw new InputException($"The loader of {Wording.Quote(Id)} gave no table.");

    /// <summary>The id.</summary>
    public override string ToString() => $"Series {Wording.Quote(Id)}";

    /// <summary>The same series, with these parts of its id.</summary>
    internal NamedTable WithIdParts(IReadOnlyList<KeyValuePair<string, string>> parts) =>
        new(Id, load)
        {
            IdParts = parts,
            IdColumn = IdColumn,
            IsThreadSafe = IsThreadSafe,
            Key = Key,
        };
}
