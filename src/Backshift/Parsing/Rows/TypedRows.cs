using Backshift.Data;

namespace Backshift.Parsing;

/// <summary>Reads a table from a cursor over typed values, such as records or a database reader.</summary>
internal sealed class TypedRows
{
    private readonly Func<bool> advance;
    private readonly Func<int, object?> valueAt;
    private readonly bool[] isId;
    private readonly Row row = new();

    /// <summary>The first rows, which are read once to choose the columns and again to collect them.</summary>
    private readonly List<Row> sample = [];
    private readonly RowCollector collector;
    private int replayed;
    private bool hasEnded;

    private TypedRows(string[] names, Func<bool> advance, Func<int, object?> valueAt, ReadRules rules)
    {
        this.advance = advance;
        this.valueAt = valueAt;
        string idName = rules.Id ?? ColumnPlan.ConventionalId;
        isId = Array.ConvertAll(names, name => name.Equals(idName, StringComparison.OrdinalIgnoreCase));
        while (sample.Count < RowCollector.SampleRows && TryFetch())
        {
            sample.Add(row.Copy());
        }

        collector = new RowCollector(names, sample, rules);
    }

    /// <summary>Reads all the rows that the cursor has left.</summary>
    /// <param name="names">The name of each column.</param>
    /// <param name="advance">Moves to the next row, or returns false at the end.</param>
    /// <param name="valueAt">Gives the value of a column in the present row.</param>
    /// <param name="rules">What the caller says about the columns.</param>
    public static Table Read(string[] names, Func<bool> advance, Func<int, object?> valueAt, ReadRules rules)
    {
        var rows = new TypedRows(names, advance, valueAt, rules);
        return WholeTable.Read(rows.collector, rows.Next);
    }

    private Row? Next(out ParsedTime time)
    {
        Row? next = NextRow();
        time = next is null || collector.Time is null ? default : collector.Time.Read(next);
        return next;
    }

    private Row? NextRow()
    {
        if (replayed < sample.Count)
        {
            return sample[replayed++];
        }

        return TryFetch() ? row : null;
    }

    private bool TryFetch()
    {
        // Some readers throw if they are advanced again after their end.
        if (hasEnded || !advance())
        {
            hasEnded = true;
            return false;
        }

        row.Clear(row.Number + 1);
        for (int column = 0; column < isId.Length; column++)
        {
            // Only an id is spelt out: another column may hold large binary values, or lists that load on demand.
            object? value = valueAt(column);
            row.AddValue(isId[column] ? IdText.Spellable(value) : value);
        }

        return true;
    }
}
