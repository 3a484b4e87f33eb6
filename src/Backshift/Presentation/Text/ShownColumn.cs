namespace Backshift.Presentation;

/// <summary>A column as people see it.</summary>
/// <param name="Label">Its heading.</param>
/// <param name="Cells">The text of each cell.</param>
/// <param name="IsNumber">Which cells are numbers.</param>
internal sealed record ShownColumn(string Label, string[] Cells, bool[] IsNumber)
{
    /// <summary>Text that is longer than this is a sentence rather than a name.</summary>
    private const int LongestName = 32;

    public bool IsNumeric { get; } = IsNumber.Contains(true);

    /// <summary>Whether the cells are sentences, which may be wrapped.</summary>
    public bool IsProse => !IsNumeric && Cells.Any(cell => cell.Length > LongestName);
}
