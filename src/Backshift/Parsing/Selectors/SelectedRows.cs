using Backshift.Data;

namespace Backshift.Parsing;

/// <summary>The rows that selectors took, at least one. They become tables as the rows of a file do.</summary>
/// <param name="Columns">The values of the rows.</param>
/// <param name="Times">The time of each row.</param>
/// <param name="Aggregation">How the rows are gathered into periods, if they are.</param>
internal sealed record SelectedRows(Column[] Columns, ParsedTime[] Times, Aggregation? Aggregation)
{
    /// <summary>What messages call the times.</summary>
    private const string TimeName = "time";

    /// <summary>Where these are one of many aggregated series, the ticks of the latest row of any.</summary>
    private long? LatestOfAll { get; init; }

    /// <summary>Where these are one of many sums, the end that they all run on to.</summary>
    private CommonEnd? CommonEnd { get; init; }

    /// <summary>The table of the rows as one series.</summary>
    /// <exception cref="InputException">A value is infinite, or the times lie on no calendar.</exception>
    public Table ToTable()
    {
        Limits.Check("The number of rows of a series", Times.Length, 1, Limits.Periods);
        Array.ForEach(Columns, RequireFinite);
        var resolver = new TimeResolver(TimeName, Order: null, KeepsLocalClock: Aggregation is not null);
        var rows = new RawRows(Columns, Times.Length, Times, resolver, Aggregation, Fault: null)
        {
            Clock = new LocalClock(Zone: null, Lenient: false),
            LatestOfAll = LatestOfAll,
            CommonEnd = CommonEnd,
        };
        try
        {
            return rows.Series();
        }
        catch (InputException error) when (error.Advice.Count > 0)
        {
            throw new InputException(error.Explanation.Reword(WithoutFiles));
        }
    }

    /// <summary>The only column as a series that keeps its table.</summary>
    /// <inheritdoc cref="ToTable" path="/exception"/>
    public Series ToSeries()
    {
        Table table = ToTable();
        Column column = table.Columns[0];
        return new Series(column.Name, table.Time, column.Values) { Origin = table };
    }

    /// <summary>Many series, in which row i belongs to keys[seriesOfRow[i]]. Each table is made on demand.</summary>
    /// <exception cref="InputException">The sums would all run on to a time that is centuries off.</exception>
    public NamedTable[] Split(SeriesKey[] keys, List<int> seriesOfRow)
    {
        int[][] rowsOfSeries = Group(seriesOfRow, keys.Length);
        SelectedRows all = Aggregation is null ? this : WithEnd(Aggregation);
        var tables = new NamedTable[keys.Length];
        for (int series = 0; series < tables.Length; series++)
        {
            int[] rows = rowsOfSeries[series];
            tables[series] = new NamedTable(keys[series].Id, () => all.Select(rows).ToTable())
            {
                IsThreadSafe = true,
                Key = keys[series],
            };
        }

        return tables;
    }

    /// <summary>The advice that would name an option for reading files, for a caller who has none.</summary>
    private static string WithoutFiles(Advice advice) =>
        advice.Setting switch
        {
            Setting.IdColumn => "a key to ToSeriesBy",
            Setting.TimeColumn => "new Series(values)",
            Setting.TimeZone => "the offsets of DateTimeOffset times",
            _ => advice.Setting.Named().Text,
        };

    /// <summary>The rows of each series, in rising order.</summary>
    private static int[][] Group(List<int> seriesOfRow, int seriesCount)
    {
        var counts = new int[seriesCount];
        foreach (int series in seriesOfRow)
        {
            counts[series]++;
        }

        int[][] rows = Array.ConvertAll(counts, count => new int[count]);
        Array.Clear(counts);
        for (int row = 0; row < seriesOfRow.Count; row++)
        {
            int series = seriesOfRow[row];
            rows[series][counts[series]] = row;
            counts[series]++;
        }

        return rows;
    }

    /// <summary>The column of some rows. Its levels are only those that they have.</summary>
    private static Column Select(Column column, int[] rows)
    {
        Column own = column.Select(rows);
        return own.Levels is null ? own : own.InLevels([]);
    }

    private SelectedRows Select(int[] rows) =>
        this with
        {
            Columns = Array.ConvertAll(Columns, column => Select(column, rows)),
            Times = Array.ConvertAll(rows, row => Times[row]),
        };

    private SelectedRows WithEnd(Aggregation aggregation)
    {
        long[] ticks = Array.ConvertAll(Times, time => time.Key);
        SelectedRows ended = this with { LatestOfAll = ticks.Max() };
        if (aggregation.IsMean)
        {
            return ended;
        }

        // A time that is far too early spoils only its own series, but one that is far too late would end them all.
        Array.Sort(ticks);
        long[] laterHalf = ticks[((ticks.Length - 1) / 2)..];
        FarOffTimes.Check(new TimeColumn(TimePrecision.Date, laterHalf));
        return ended with { CommonEnd = CommonEnd.Of(ticks, aggregation) };
    }

    private void RequireFinite(Column column)
    {
        int row = Array.FindIndex(column.Values, double.IsInfinity);
        if (row >= 0)
        {
            string time = ClockGrid.Spell(Times[row].Key, offset: null);
            throw new InputException(
                $"Column {Wording.Quote(column.Name)} is infinite at {time}. If the value is missing, give null or NaN."
            );
        }
    }
}
