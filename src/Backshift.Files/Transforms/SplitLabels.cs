using Backshift.Parsing;

namespace Backshift.Files;

/// <summary>
/// Parts a first column that holds several labels with commas between them, as its name does: unit,sex,geo\time.
/// </summary>
internal sealed class SplitLabels : RowTransform
{
    private readonly int count;
    private readonly Row made = new();

    private SplitLabels(TableRows input, string[] names)
        : base(input)
    {
        count = names.Length;
        Names = [.. names, .. input.Names[1..]];
    }

    public override string[] Names { get; }

    public static SplitLabels? For(TableRows table, ReadOptions options)
    {
        // What follows a backslash names the columns to the right.
        string name = table.Names[0];
        string[] names = name.Split('\\')[0].Split(',');
        bool isNamedWhole =
            options.IdColumn == name
            || options.Where.Any(text => text.StartsWith(name + "=", StringComparison.Ordinal));
        if (names.Length < 2 || name.Contains(' ') || isNamedWhole)
        {
            return null;
        }

        bool allFit = table.Sample.TrueForAll(row => row.Width <= 1 || row[0].Count(',') == names.Length - 1);
        return allFit ? new SplitLabels(table, names) : null;
    }

    public override Row? Next()
    {
        Row? row = Input.Next();
        if (row is null)
        {
            return null;
        }

        made.Clear(row.Number);
        string[] labels = row[0].ToString().Split(',', count);
        for (int i = 0; i < count; i++)
        {
            made.Add(labels.ElementAtOrDefault(i));
        }

        for (int column = 1; column < row.Count; column++)
        {
            made.AddFrom(row, column);
        }

        return made;
    }
}
