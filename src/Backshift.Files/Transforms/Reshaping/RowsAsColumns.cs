using Backshift.Parsing;

namespace Backshift.Files;

/// <summary>Turns a table with times across on its side, where a formula names its rows by their labels.</summary>
internal sealed class RowsAsColumns : RowTransform
{
    private readonly ColumnTime[] times;
    private readonly int labelCount;
    private readonly string[] missingMarks;
    private readonly Row[] named;
    private readonly Row made = new();
    private int next;

    public RowsAsColumns(TableRows input, ColumnTime[] times, IReadOnlyList<string> names, ReadOptions options)
        : base(input)
    {
        this.times = TimesAcross.ByFrequency(times)[0];
        labelCount = times[0].Column;
        missingMarks = [.. options.MissingMarks];
        Names = [Reshaping.TimeName, .. names];
        named = FindRows(names);
    }

    public override string[] Names { get; }

    public override Row? HeaderRow => null;

    public override string[]? Header => Names;

    public override bool NeedsFullRows => false;

    public override Message? Choice =>
        "times run across the columns, so the values are those of "
        + Wording.List(named.Select(row => Input.Place(row.Number)));

    /// <summary>Whether the names are meant for rows, going by the first of them.</summary>
    public static bool AreLabels(IReadOnlyList<string>? names, TableRows table, ColumnTime[] times) =>
        names is [string first, ..]
        && !Words.IsAmong(first, [Reshaping.ValueName])
        && (!table.SampleIsAll || table.Sample.Exists(row => HasLabel(row, first, times[0].Column)));

    public override Row? Next()
    {
        if (next == times.Length)
        {
            return null;
        }

        ColumnTime time = times[next++];
        made.Clear(named[0].Number);
        made.Add(time.Label);
        foreach (Row row in named)
        {
            made.AddFrom(row, RowCells.IsVacant(row[time.Column], missingMarks) ? row.Count : time.Column);
        }

        return made;
    }

    public override void Restart() => next = 0;

    private static bool HasLabel(Row row, string name, int labelCount) =>
        Enumerable.Range(0, labelCount).Any(column => row[column].Equals(name, StringComparison.OrdinalIgnoreCase));

    private Row[] FindRows(IReadOnlyList<string> names)
    {
        var found = new Row?[names.Count];
        for (Row? row = Input.Next(); row is not null; row = Input.Next())
        {
            for (int i = 0; i < found.Length; i++)
            {
                if (HasLabel(row, names[i], labelCount) && RowCells.CountNumbers(row, labelCount, row.Count) > 0)
                {
                    Input.RequireCellsToFit(row);
                    if (found[i] is { } earlier)
                    {
                        throw Repeated(names[i], earlier, row);
                    }

                    found[i] = row.Copy();
                }
            }
        }

        int absent = Array.IndexOf(found, null);
        if (absent >= 0)
        {
            throw new InputException(
                $"Times run across the columns, and no row with values is labelled {Wording.Quote(names[absent])}. "
                    + $"Name a row by its label, or every row as {Reshaping.ValueName}."
            );
        }

        return found!;
    }

    private InputException Repeated(string name, Row first, Row second) =>
        new(
            $"Both {Input.Place(first.Number)} and {Input.Place(second.Number)} are labelled {Wording.Quote(name)}. "
                + Message.Of($"Keep one with {Setting.Where} or {ReadAdvice.RowsAbove(Input, second)}.")
        );
}
