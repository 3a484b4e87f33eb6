using Backshift.Parsing;

namespace Backshift.Files;

/// <summary>
/// Values of <see cref="ReadOptions"/> that messages recommend, and that an application spells its own way.
/// </summary>
internal static class ReadAdvice
{
    public static Message EmptyRowsMissing =>
        Setting.EmptyRows.Worded("ReadOptions.EmptyRowsAreMissing = true", "missing");

    public static Message EmptyRowsSkipped =>
        Setting.EmptyRows.Worded("ReadOptions.EmptyRowsAreMissing = false", "skip");

    public static Message NoSeparator => Setting.Separator.Worded(@"ReadOptions.Separator = '\n'", "none");

    public static Message CommaSeparator => Setting.Separator.Worded("ReadOptions.Separator = ','", "comma");

    public static Message SpaceSeparator => Setting.Separator.Worded("ReadOptions.Separator = ' '", "space");

    /// <summary>The rows from one on, to the end of the file.</summary>
    public static Message RowsFrom(long first) =>
        Setting.Rows.Worded(Invariant($"ReadOptions.Rows = new({first})"), Invariant($"{first}:"));

    /// <summary>
    /// A clause that advises the rows down to the one above <paramref name="end"/>; empty for a folder, whose rows
    /// cannot be chosen.
    /// </summary>
    public static Message OrEndAbove(TableRows table, Row end)
    {
        if (table.Source.RowLabel is not null)
        {
            return "";
        }

        return Message.Of($", or end the table above it with {RowsAbove(table, end)}");
    }

    /// <summary>The rows of a table down to the one above <paramref name="end"/>.</summary>
    public static Message RowsAbove(TableRows table, Row end)
    {
        long first = table.FirstNumber;
        long last = end.Number - 1;
        return Setting.Rows.Worded(Invariant($"ReadOptions.Rows = new({first}, {last})"), Invariant($"{first}:{last}"));
    }

    /// <summary>The id of some columns. A name with spaces or signs is quoted, as a shell needs it.</summary>
    public static Message Id(string columns)
    {
        bool isOneWord = columns.All(sign => char.IsLetterOrDigit(sign) || sign is ',' or '_' or '.');
        string quoted = $"\"{Wording.Printable(columns)}\"";
        return Setting.IdColumn.Worded($"ReadOptions.IdColumn = {quoted}", isOneWord ? columns : quoted);
    }
}
