using Backshift.Data;

namespace Backshift.Parsing;

/// <summary>Reads the next row of data and its time; null at the end. The row holds until the next call.</summary>
internal delegate Row? NextRow(out Stamp stamp);

/// <summary>Reads all the rows of a source into one table.</summary>
internal static class WholeTable
{
    /// <summary>One series, or a panel where the collector has an id column.</summary>
    public static Table Read(RowCollector collector, NextRow next)
    {
        if (collector.Id >= 0)
        {
            return ReadPanel(collector, next);
        }

        for (bool sound = true; sound && next(out Stamp stamp) is { } row; )
        {
            sound = collector.Add(row, stamp);
        }

        return collector.Take(isWhole: true).Series();
    }

    /// <summary>Spoils the present rows if this one has no id, or one that cannot be told from others.</summary>
    public static void CheckId(RowCollector collector, Row row)
    {
        if (row[collector.Id].IsEmpty)
        {
            collector.Refuse(row, $"has no id in column {Wording.Quote(collector.Names[collector.Id])}.");
        }
        else if (row[collector.Id] is IdText.Opaque)
        {
            string column = Wording.Quote(collector.Names[collector.Id]);
            collector.Refuse(row, $"has an id with no text in column {column}. Give ids as text, numbers or bytes.");
        }
    }

    private static Table ReadPanel(RowCollector collector, NextRow next)
    {
        var known = new Dictionary<string, int>(StringComparer.Ordinal).GetAlternateLookup<ReadOnlySpan<char>>();
        List<string> names = [];
        List<int> unitOfRow = [];
        for (bool sound = true; sound && next(out Stamp stamp) is { } row; )
        {
            if (!known.TryGetValue(row[collector.Id], out int unit))
            {
                CheckId(collector, row);
                names.Add(row[collector.Id].ToString());
                known.Dictionary[names[^1]] = unit = names.Count - 1;
            }

            unitOfRow.Add(unit);
            sound = collector.Add(row, stamp);
        }

        return collector.Take(isWhole: true).Panel([.. names], [.. unitOfRow]);
    }
}
