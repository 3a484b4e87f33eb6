using System.Text.Json;
using Backshift.Persistence;

namespace Backshift.Data;

// A table in JSON, so that options that hold future values go there and back.
[JsonConverter(typeof(BackshiftJsonConverter<Table>))]
public sealed partial class Table
{
    [JsonConstructor]
    internal Table(JsonElement? contents)
        : this(Restore(contents)) { }

    private Table(Table restored)
        : this(restored.Time, restored.Columns, restored.Units, restored.Sample) { }

    /// <summary>The calendar and the cells; null for an aggregated table, which depends on its single rows.</summary>
    [JsonInclude]
    internal JsonElement? Contents =>
        Source is null
            ? JsonSerializer.Deserialize(SaveContents().ToUtf8().Span, MemberJsonContext.Default.JsonElement)
            : null;

    private static Table Restore(JsonElement? contents)
    {
        if (contents is not { ValueKind: JsonValueKind.Object } json)
        {
            throw new InputException("A table is read from its Contents, which an aggregated one does not have.");
        }

        try
        {
            var saved = DocumentNode.Parse(json.GetRawText());
            TimeIndex time = SavedCalendar.Load(saved.Child("time"));
            Units? units = saved.Has("units") ? LoadUnits(saved.Children("units"), time.Length) : null;
            int rows = units?.Starts[^1] ?? time.Length;
            Column[] columns = Array.ConvertAll(saved.Children("columns"), column => LoadColumn(column, rows));
            int start = saved.Integer("sample_start", 0, time.Length);
            return new Table(time, columns, units, (start, saved.Integer("sample_end", start, time.Length)));
        }
        catch (Exception error)
            when (error is InputException or JsonException or ArgumentException or OverflowException)
        {
            throw new InputException("The Contents of the table are damaged.", error);
        }
    }

    private static Units LoadUnits(DocumentNode[] saved, int periods)
    {
        int[] firstPeriods = Array.ConvertAll(saved, unit => unit.Integer("first", 0, periods));
        var starts = new int[saved.Length + 1];
        for (int unit = 0; unit < saved.Length; unit++)
        {
            int rows = saved[unit].Integer("rows", 1, periods - firstPeriods[unit]);
            starts[unit + 1] = Units.CheckRowCount(starts[unit] + rows);
        }

        return new Units(Array.ConvertAll(saved, unit => unit.Text("name")), starts, firstPeriods);
    }

    private static Column LoadColumn(DocumentNode saved, int rows)
    {
        double[] values = saved.Numbers("values", rows, missing: true);
        string[]? levels = saved.Has("levels") ? saved.Texts("levels") : null;
        bool IsCode(double value) => double.IsNaN(value) || (value >= 0 && value < levels!.Length);
        if (levels is not null && !Array.TrueForAll(values, IsCode))
        {
            throw DocumentNode.Damaged("values");
        }

        var column = new Column(saved.Text("name"), values, saved.Choice<ColumnRole>("role")) { Levels = levels };
        return saved.Has("bad_text")
            ? column with
            {
                BadText = saved.Text("bad_text"),
                BadRow = saved.Integer("bad_row", 0, rows - 1),
            }
            : column;
    }

    private static DocumentNode SaveColumn(Column column)
    {
        var saved = new DocumentNode
        {
            { "name", column.Name },
            { "role", Wording.Kebab(column.Role) },
            { "values", column.Values },
        };
        if (column.Levels is not null)
        {
            saved.Add("levels", column.Levels);
        }

        if (column.BadText is not null)
        {
            saved.Add("bad_text", column.BadText);
            saved.Add("bad_row", column.BadRow);
        }

        return saved;
    }

    private DocumentNode SaveContents()
    {
        var saved = new DocumentNode
        {
            { "time", Time.Save() },
            { "sample_start", Sample.Start },
            { "sample_end", Sample.End },
            { "columns", Columns.Select(SaveColumn) },
        };
        if (Units is { } units)
        {
            DocumentNode SaveUnit(string name, int unit) =>
                new()
                {
                    { "name", name },
                    { "first", units.FirstPeriods[unit] },
                    { "rows", units.Starts[unit + 1] - units.Starts[unit] },
                };
            saved.Add("units", units.Names.Select(SaveUnit));
        }

        return saved;
    }
}
