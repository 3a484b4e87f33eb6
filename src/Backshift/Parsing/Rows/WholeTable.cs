using Backshift.Data;

namespace Backshift.Parsing;

/// <summary>Reads the next row of data and its time; null at the end. The row holds until the next call.</summary>
internal delegate Row? NextRow(out ParsedTime time);

/// <summary>Reads all the rows of a source into one table, or as far as the first that is faulty.</summary>
internal static class WholeTable
{
    /// <summary>One series, or a panel where the collector has an id column.</summary>
    public static Table Read(RowCollector collector, NextRow next) =>
        collector.Id >= 0 ? ReadPanel(collector, next) : ReadSeries(collector, next);

    /// <summary>Spoils the present rows if this one has no id, or one that cannot be told from others.</summary>
    public static void CheckId(RowCollector collector, Row row)
    {
        ReadOnlySpan<char> id = row[collector.Id];
        if (id.IsEmpty)
        {
            collector.Refuse(row, $"has no id in column {Wording.Quote(collector.Names[collector.Id])}.");
        }
        else if (id is IdText.Opaque)
        {
            string column = Wording.Quote(collector.Names[collector.Id]);
            collector.Refuse(row, $"has an id with no text in column {column}. Give ids as text, numbers or bytes.");
        }
    }

    private static Table ReadSeries(RowCollector collector, NextRow next)
    {
        while (next(out ParsedTime time) is { } row)
        {
            if (!collector.Add(row, time))
            {
                break;
            }
        }

        return collector.Take(isWhole: true).Series();
    }

    private static Table ReadPanel(RowCollector collector, NextRow next)
    {
        var units = new Dictionary<string, int>(StringComparer.Ordinal);
        List<string> names = [];
        List<int> unitOfRow = [];
        while (next(out ParsedTime time) is { } row)
        {
            if (!units.TryGetBySpan(row[collector.Id], out int unit))
            {
                CheckId(collector, row);
                string name = row[collector.Id].ToString();
                unit = names.Count;
                names.Add(name);
                units.Add(name, unit);
            }

            unitOfRow.Add(unit);
            if (!collector.Add(row, time))
            {
                break;
            }
        }

        return collector.Take(isWhole: true).Panel([.. names], [.. unitOfRow]);
    }
}
