using Backshift.Parsing;

namespace Backshift.Files;

/// <summary>
/// Turns a cross-table, whose columns stand for times, into a row for each of its values: the labels of the value's
/// row, its time, and the value.
/// </summary>
internal abstract class Reshaping : RowTransform
{
    /// <summary>What a formula calls the values.</summary>
    public const string ValueName = "y";

    public const string TimeName = "time";

    /// <summary>The names of columns that one line quotes.</summary>
    private const int MostNamesQuoted = 4;

    private readonly string[] missingMarks;
    private readonly Row made = new();

    /// <summary>The columns of the present row that are still to be given, each with its time.</summary>
    private readonly Queue<(int Column, string Time)> cells = [];
    private Row? present;

    /// <param name="input">The cross-table.</param>
    /// <param name="labels">The columns that say what a row is.</param>
    /// <param name="options">The spellings of a missing value.</param>
    protected Reshaping(TableRows input, int[] labels, ReadOptions options)
        : base(input)
    {
        Labels = labels;
        missingMarks = [.. options.MissingMarks];
        Names = [.. labels.Select(LabelName), TimeName, ValueName];
    }

    public override string[] Names { get; }

    public override Row? HeaderRow => null;

    /// <summary>All that it gives is data.</summary>
    public override string[]? Header => Names;

    public override bool NeedsFullRows => false;

    /// <summary>The names of the columns that tell its series apart, where no id was given.</summary>
    public virtual string[] IdNames => [];

    protected int[] Labels { get; }

    /// <summary>Whether the rest of the input is not part of the table.</summary>
    protected bool HasEnded { get; set; }

    /// <summary>Whether the user has asked for the columns as they stand.</summary>
    public static bool IsDeclined(TableRows table, ReadOptions options)
    {
        bool namesOwnColumns = options.Columns is { Count: > 0 } named && named.All(table.Has);
        bool namesOtherTime = options.TimeColumn is not (null or TimeName) && !options.Lenient;
        return namesOwnColumns || namesOtherTime;
    }

    public sealed override Row? Next()
    {
        while (cells.Count == 0)
        {
            present = HasEnded ? null : Input.Next();
            if (present is null)
            {
                return null;
            }

            Spread(present);
        }

        (int column, string time) = cells.Dequeue();
        made.Clear(present!.Number);
        foreach (int label in Labels)
        {
            made.AddFrom(present, label);
        }

        made.Add(time);
        made.AddFrom(present, IsVacant(present, column) ? present.Count : column);
        return made;
    }

    public sealed override void Restart()
    {
        base.Restart();
        cells.Clear();
        HasEnded = false;
    }

    /// <summary>Calls <see cref="Give"/> for each value of a row.</summary>
    protected abstract void Spread(Row row);

    protected void Give(int column, string time) => cells.Enqueue((column, time));

    protected bool IsVacant(Row row, int column) =>
        !row.TryGetNumber(column, out _) && RowCells.IsVacant(row[column], missingMarks);

    /// <summary>Names the columns that are neither labels nor among those <paramref name="used"/>.</summary>
    protected Message? DescribeUnused(IEnumerable<int> used)
    {
        IEnumerable<int> unused = Enumerable.Range(0, Input.Names.Length).Except(Labels).Except(used);
        string[] names = [.. unused.Select(column => Input.Names[column]).Where(name => name != "")];
        if (names.Length == 0)
        {
            return null;
        }

        string quoted = string.Join(", ", names.Take(MostNamesQuoted).Select(Wording.Quote));
        string rest = names.Length > MostNamesQuoted ? Invariant($" and {names.Length - MostNamesQuoted} more") : "";
        return $"passed over the {(names.Length == 1 ? "column" : "columns")} {quoted}{rest}";
    }

    /// <summary>The corner of a cross-table is often called "time", after the names to its right.</summary>
    private string LabelName(int column) =>
        Words.IsAmong(Input.Names[column], [TimeName, ValueName])
            ? Data.ColumnLookup.DefaultName(column)
            : Input.NameOf(column);
}
