using Backshift.Data;
using Backshift.Presentation;

namespace Backshift.Files;

/// <summary>
/// Counts the series of a file, and lists the first few that can be read and the first few that cannot.
/// </summary>
internal sealed class SeriesTally
{
    private const int MostListed = 20;

    private readonly List<(string Id, string? Calendar, int? Periods, Message? Problem)> listed = [];
    private int count;
    private int failures;
    private long periods;

    /// <summary>The first series that could be read.</summary>
    public Table? First { get; private set; }

    public string? FirstId { get; private set; }

    public bool HasIds => listed.Count > 0;

    /// <summary>Adds a series, whose id is null if it is the only one.</summary>
    public void Add(string? id, Table table)
    {
        int length = TidyRows.InSample(table).Length;
        periods += length;
        count += table.Units?.Names.Length ?? 1;
        if (First is null)
        {
            First = table;
            FirstId = id;
        }

        if (id is not null && count - failures <= MostListed)
        {
            listed.Add((id, CalendarOf(table), length, null));
        }
    }

    public void AddFailure(string id, Message reason)
    {
        count++;
        failures++;
        if (failures <= MostListed)
        {
            listed.Add((id, null, null, reason));
        }
    }

    /// <summary>The facts of the whole. Among many series, the calendar is that of the first.</summary>
    public FieldSection Fields()
    {
        List<Field> fields =
        [
            new("sample", HasIds ? "" : "Calendar", CalendarOf(First!)),
            new("period", "Season", First!.Time.Period),
            new("row_count", "Rows", new Cell(periods)),
        ];
        if (HasIds || count > 1)
        {
            fields.Add(new Field("series_count", "Series", count));
            fields.Add(new Field("failed_count", failures > 0 ? "Unreadable" : "", failures));
        }

        return new FieldSection("", "", fields);
    }

    public TableSection? Section()
    {
        TableColumn[] columns =
        [
            new("id", "id", i => listed[i].Id),
            new("sample", "calendar", i => listed[i].Calendar),
            new("row_count", "rows", i => listed[i].Periods is int length ? length : default(Cell)),
            new("problem", "problem", i => Cell.Of(listed[i].Problem)),
        ];
        string heading = listed.Count < count ? "The first series" : "Series";
        return HasIds ? new TableSection("series", heading, listed.Count, columns) { IsShownWhole = true } : null;
    }

    private static string CalendarOf(Table table) =>
        table.Time.Slice(table.Sample.Start, table.Sample.End - table.Sample.Start).ToString();
}
