using Backshift.Data;

namespace Backshift.Parsing;

/// <summary>
/// Where some rows came from, kept for a source of many files. There a time alone does not lead its user to a fault.
/// </summary>
/// <param name="numbers">The number of each row in its source.</param>
/// <param name="rules">What names a row.</param>
internal sealed class RowOrigins(long[] numbers, ReadRules rules)
{
    /// <summary>The column, with the place of its first cell that is no number.</summary>
    public Column Locate(Column column) =>
        column.BadText is null ? column : column with { BadPlace = Place(column.BadRow) };

    /// <summary>Adds to a refusal the rows whose times may have caused it; null if none stand out.</summary>
    public InputException? WithSuspectRows(InputException error, ParsedTime[] times, int[]? unitOfRow, bool mayRepeat)
    {
        string? rows = OtherSpelling(times) ?? (mayRepeat ? null : RepeatedTime(times, unitOfRow));
        return rows is null ? null : new InputException(error.Explanation + rows, error);
    }

    private string? OtherSpelling(ParsedTime[] times)
    {
        int row = Array.FindIndex(times, time => time.Form != times[0].Form);
        return row < 0 ? null : $" The spelling of the times changes between {Place(row - 1)} and {Place(row)}.";
    }

    private string? RepeatedTime(ParsedTime[] times, int[]? unitOfRow)
    {
        Dictionary<(int Unit, ParsedTime Time), int> seen = [];
        for (int row = 0; row < times.Length; row++)
        {
            (int, ParsedTime) key = (unitOfRow?[row] ?? 0, times[row]);
            if (!seen.TryAdd(key, row))
            {
                return $" The same time is in {Place(seen[key])} and {Place(row)}.";
            }
        }

        return null;
    }

    private string Place(int row) => $"{rules.RowNoun.ToLowerInvariant()} {rules.RowLabel!(numbers[row])}";
}
