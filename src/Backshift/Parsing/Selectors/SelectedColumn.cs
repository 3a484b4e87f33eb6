using Backshift.Data;

namespace Backshift.Parsing;

/// <summary>Collects one column from typed rows.</summary>
/// <param name="name">Its name.</param>
/// <param name="valueOf">Gives a row's number, or the code of its text; NaN is missing.</param>
/// <param name="levels">The texts that have been given codes; null for a column of numbers.</param>
internal sealed class SelectedColumn<T>(string name, Func<T, double> valueOf, LevelCodes? levels)
{
    private readonly List<double> values = [];

    public string Name => name;

    public bool IsText => levels is not null;

    public void Add(T row) => values.Add(valueOf(row));

    public Column ToColumn() =>
        new(name, [.. values], IsText ? ColumnRole.Text : ColumnRole.Series) { Levels = levels?.ToArray() };
}
