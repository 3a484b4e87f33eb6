using System.Globalization;
using Backshift.Data;

namespace Backshift.Files;

/// <summary>An open file whose layout is known. Its rows can be read once: as one table, or series by series.</summary>
public sealed class DataFile : IDisposable
{
    private readonly string[] names;
    private readonly List<string[]> rows = [];
    private readonly int id = -1, time = -1;
    private readonly int[] used;

    internal DataFile(Stream stream, ReadOptions options)
    {
        using var reader = new StreamReader(stream, leaveOpen: true);
        names = (reader.ReadLine() ?? throw new InputException("The file is empty.")).Split(',', StringSplitOptions.TrimEntries);
        while (reader.ReadLine() is { } line)
        {
            if (line.Length > 0)
            {
                string[] cells = line.Split(',', StringSplitOptions.TrimEntries);
                rows.Add(cells.Length == names.Length ? cells : throw new InputException($"The row {Wording.Quote(line)} does not match the header."));
            }
        }

        int Find(string name) => Array.FindIndex(names, n => n.Equals(name, StringComparison.OrdinalIgnoreCase)) is >= 0 and var i ? i : throw Wording.Unknown("column", name, names);
        id = options.IdColumn is { } unit ? Find(unit) : Array.IndexOf(names, "unique_id");
        time = options.TimeColumn == "none" ? -1
            : options.TimeColumn is { } named ? Find(named)
            : Array.FindIndex(names, n => n.ToUpperInvariant() is "T" or "TIME" or "DATE" or "DS" or "DAY" or "YEAR" or "MONTH" or "QUARTER" or "PERIOD" or "WEEK");
        int[]? wanted = options.Columns?.Select(Find).ToArray();
        used = [.. Enumerable.Range(0, names.Length).Where(i => wanted is null ? i != id : wanted.Contains(i) || names[i].ToUpperInvariant() is "TREND" or "SEASON")];
    }

    /// <summary>Whether the rows hold several series: an id column was given, the columns are unique_id, ds and y, or the file was declared wide.</summary>
    public bool HasManySeries => id >= 0;

    /// <summary>The names of all the file's columns, loaded or not.</summary>
    public IReadOnlyList<string> ColumnNames => names;

    /// <summary>The share of the input that has been read, from 0 to 1; null where its length is not known.</summary>
    public double? Progress { get; private set; }

    /// <summary>Reads all rows as one table: a panel, where the file has many series.</summary>
    /// <exception cref="InputException">A time cannot be read or is repeated.</exception>
    public Table ReadTable()
    {
        if (id < 0)
        {
            return Assemble(rows);
        }

        string[] units = [.. rows.Select(row => row[id]).Distinct().Order(StringComparer.Ordinal)];
        return TableAssembly.Panel(Columns(rows), Times(rows), units, [.. rows.Select(row => Array.BinarySearch(units, row[id], StringComparer.Ordinal))]);
    }

    /// <summary>Reads the series one at a time, in the order in which they first appear.</summary>
    public IEnumerable<NamedTable> ReadEach()
    {
        int done = 0;
        foreach (IGrouping<string, string[]> group in rows.GroupBy(row => id < 0 ? "" : row[id]))
        {
            Progress = (done += group.Count()) / (double)rows.Count;
            yield return new NamedTable(group.Key, () => Assemble([.. group]));
        }
    }

    /// <summary>Closes the file.</summary>
    public void Dispose() => rows.Clear();

    private Table Assemble(List<string[]> part) => TableAssembly.Series(Columns(part), Times(part), part.Count);

    private Column[] Columns(List<string[]> part) => Array.ConvertAll(used, c =>
    {
        double[] values = [.. part.Select(row => double.TryParse(row[c], NumberStyles.Float, CultureInfo.InvariantCulture, out double value) ? value : double.NaN)];
        int bad = Enumerable.Range(0, part.Count).FirstOrDefault(i => double.IsNaN(values[i]) && part[i][c] is not ("" or "NA" or "NaN" or "#N/A" or "null" or "."), -1);
        ColumnRole role = c == time ? ColumnRole.Index : bad >= 0 && values.All(double.IsNaN) ? ColumnRole.Text : ColumnRole.Series;
        return new Column(names[c], values, role, bad < 0 ? null : part[bad][c], Math.Max(bad, 0));
    });

    private TimeColumn? Times(List<string[]> part)
    {
        if (time < 0 || part.Count == 0)
        {
            return null;
        }

        (TimePrecision Precision, long Key)[] times = [.. part.Select(row => Time(row[time]))];
        return new TimeColumn(times[0].Precision, Array.ConvertAll(times, t => t.Key));
    }

    private (TimePrecision, long) Time(string text)
    {
        CultureInfo culture = CultureInfo.InvariantCulture;
        return long.TryParse(text, culture, out long count) ? (names[time].Equals("year", StringComparison.OrdinalIgnoreCase) ? (TimePrecision.Year, 12 * count) : (TimePrecision.Count, count))
            : text is [_, _, _, _, '-', 'Q', >= '1' and <= '4'] && int.TryParse(text[..4], culture, out int year) ? (TimePrecision.Quarter, (12 * year) + (3 * (text[6] - '1')))
            : !DateTime.TryParse(text, culture, DateTimeStyles.AdjustToUniversal, out DateTime date) ? throw new InputException($"{Wording.Quote(text)} is not a time.")
            : text.Length == 7 ? (TimePrecision.Month, (12 * date.Year) + date.Month - 1)
            : (TimePrecision.Date, date.Ticks);
    }
}
