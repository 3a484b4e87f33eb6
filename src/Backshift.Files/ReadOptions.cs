namespace Backshift.Files;

/// <summary>How to read a file. Whatever is left null is found from the file itself.</summary>
public sealed record ReadOptions
{
    /// <summary>The name of the time column, or "none" to take the rows as consecutive periods.</summary>
    public string? TimeColumn { get; init; }

    /// <summary>The column that says which series, or which unit of a panel, a row belongs to.</summary>
    public string? IdColumn { get; init; }

    /// <summary>The columns to load; null is all of them. Columns named trend or season are always loaded.</summary>
    public IReadOnlyList<string>? Columns { get; init; }
}
