using Backshift.Inference;

namespace Backshift.Reports;

/// <summary>A part of a description as rows of single values, under the names that JSON gives them.</summary>
internal sealed record FlatTable(int RowCount, TableColumn[] Columns)
{
    private static readonly string[] Preferred = ["forecast", "forecasts", "coefficients", "correlogram", "accuracy"];

    /// <summary>The part whose JSON name is <paramref name="name"/>, or with none, the result's main table.</summary>
    public static FlatTable Of(Description description, string? name)
    {
        Section[] parts = [.. description.Sections.Where(section => section.Key != "" && section is TableSection or FieldSection or GroupSection && Flatten(section) is not null)];
        Section? chosen = name is not null
            ? Array.Find(parts, part => part.Key.Equals(name, StringComparison.OrdinalIgnoreCase)) ?? throw Wording.Unknown("table", name, Array.ConvertAll(parts, part => part.Key))
            : parts.MinBy(part => part is not TableSection ? Preferred.Length + 1 : Array.IndexOf(Preferred, part.Key) is >= 0 and var rank ? rank : Preferred.Length);
        return Flatten(chosen) is { } table ? Spread(table) : throw new InputException("This result has no table to write as CSV.");
    }

    private static TableSection? Flatten(Section? section) => section switch
    {
        TableSection table => table,
        FieldSection fields => new TableSection(fields.Key, "", 1, [.. fields.Fields.Select(field => new TableColumn(field.Key, "", _ => field.Value))]),
        GroupSection group => group.Items.Select(Beside).OfType<TableSection>().Aggregate((TableSection?)null, (all, next) => all is null ? next : (TableSection)all.Join(next)),
        _ => null,
    };

    /// <summary>An item's first table, with the item's own fields repeated on each row.</summary>
    private static TableSection? Beside(Description item) => item.Sections.OfType<TableSection>().FirstOrDefault(table => table.Key != "") is { } table
        ? table with { Columns = [.. item.Sections.OfType<FieldSection>().Where(fields => fields.Key == "").SelectMany(fields => Flatten(fields)!.Columns).Concat(table.Columns).DistinctBy(column => column.Key)] }
        : null;

    /// <summary>A column of vectors becomes a column for each element, and a nested name is joined by an underscore.</summary>
    private static FlatTable Spread(TableSection table) => new(table.RowCount, [.. table.Columns.Where(column => column.Key != "").SelectMany(column =>
    {
        string key = column.Key.Replace('.', '_');
        return table.RowCount > 0 && column.At(0).Value is double[] first
            ? Enumerable.Range(0, first.Length).Select(k => new TableColumn(key + Wording.Integer(k + 1), "", row => column.At(row).Value is double[] values && k < values.Length ? values[k] : default(Cell)))
            : [column with { Key = key }];
    })]);
}
