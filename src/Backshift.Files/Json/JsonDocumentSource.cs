using System.Text.Json;
using Backshift.Parsing;

namespace Backshift.Files;

/// <summary>The rows of one table in a JSON document, which is held whole.</summary>
internal sealed class JsonDocumentSource : RowSource
{
    private const int MostPathsListed = 5;

    private readonly JsonDocument document;
    private readonly JsonTable table;
    private readonly string[]? keys;
    private readonly JsonCells cells = new();
    private readonly Row row = new();

    /// <param name="document">The document, which the source closes.</param>
    /// <param name="path">The path of the table to read; null takes the first large one.</param>
    public JsonDocumentSource(JsonDocument document, string? path)
    {
        this.document = document;
        List<JsonTable> tables = JsonTable.FindAll(document.RootElement);
        if (tables.Count == 0)
        {
            throw new InputException("The JSON file holds no list of records or values.");
        }

        // Small lists beside the data are details of the request, such as units or links.
        int mostRows = tables.Max(candidate => candidate.RowCount);
        List<JsonTable> large = tables.FindAll(candidate => 2 * candidate.RowCount >= mostRows);
        table = path is null ? large[0] : Named(tables, path);
        keys = table.Lists[0].HasKeyColumn ? table.Lists[0].Keys : null;
        Header = table.ReadHeader(cells, hasKeyColumn: keys is not null);
        Choice = path is null ? Describe(large) : null;
        IEnumerable<JsonTable> others = tables.Where(other => !ReferenceEquals(other, table));
        TimesApart = others.SelectMany(other => other.Lists).FirstOrDefault(list => list.HoldsTimes)?.Path;
    }

    public override string[]? Header { get; }

    public override Message? Choice { get; }

    public override string? TimesApart { get; }

    public override string RowNoun => "Record";

    public override bool AssumesPoint => true;

    public override double? Progress => row.Number / (double)table.RowCount;

    public override Row? Next()
    {
        int index = (int)row.Number;
        if (index == table.RowCount)
        {
            return null;
        }

        row.Clear(index + 1);
        if (keys is not null)
        {
            row.Add(keys[index]);
        }

        Guarded(JsonSource.Format, () => table.Fill(row, index, cells));
        return row;
    }

    public override void Restart() => row.Clear(0);

    public override void Dispose() => document.Dispose();

    private static JsonTable Named(List<JsonTable> tables, string path) =>
        tables.Find(table => table.Path.Equals(path.Trim(), StringComparison.OrdinalIgnoreCase))
        ?? throw Wording.Unknown("table", path, tables.ConvertAll(table => table.Path));

    /// <summary>Which table was taken, where there was a choice.</summary>
    private static Message? Describe(List<JsonTable> large)
    {
        if (large.Count == 1)
        {
            return null;
        }

        IEnumerable<string> others = large.Skip(1).Take(MostPathsListed).Select(table => Wording.Quote(table.Path));
        return Invariant($"the table is {Wording.Quote(large[0].Path)}, the first of {large.Count} ")
            + Message.Of($"({Setting.Sheet} takes another, such as {Wording.List(others, "or")})");
    }
}
