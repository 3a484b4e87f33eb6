using Backshift.Parsing;

namespace Backshift.Files;

/// <summary>
/// Counts the rows that are passed over for one reason. A row that comes again, in a second reading, counts once.
/// </summary>
internal sealed class PassedRows
{
    private long count;
    private long first;
    private long last;

    public bool Any => count > 0;

    public void Add(Row row)
    {
        if (count > 0 && row.Number <= last)
        {
            return;
        }

        if (count == 0)
        {
            first = row.Number;
        }

        last = row.Number;
        count++;
    }

    /// <summary>Such as "passed over line 3 (units)"; null if there were no such rows.</summary>
    public Message? Describe(string rowNoun, string reason) => Describe(rowNoun, Wording.Integer, reason);

    /// <summary>The same for rows that may lie in the files of a folder.</summary>
    public Message? Describe(RowSource source, string reason) => Describe(source.RowNoun, source.Label, reason);

    private Message? Describe(string rowNoun, Func<long, string> label, string reason)
    {
        if (count == 0)
        {
            return null;
        }

        string noun = rowNoun.ToLowerInvariant();
        string rows = Invariant($"{count} {noun}s from {label(first)} to {label(last)}");
        if (count == last - first + 1)
        {
            rows = count == 1 ? $"{noun} {label(first)}" : $"{noun}s {label(first)} to {label(last)}";
        }

        return $"passed over {rows} ({reason})";
    }
}
