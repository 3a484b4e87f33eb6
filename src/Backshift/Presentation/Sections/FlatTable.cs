using Backshift.Inference;

namespace Backshift.Presentation;

/// <summary>A part of a description as rows of single values, under the names that JSON gives them.</summary>
internal sealed record FlatTable(int RowCount, TableColumn[] Columns)
{
    /// <summary>The part whose JSON name is <paramref name="name"/>, or with none, the result's main table.</summary>
    public static FlatTable Of(Description description, string? name)
    {
        Section[] parts = [.. description.Sections.Where(section => section.Key != "" && AsTable(section) is not null)];
        Section? chosen = name is null ? MainPart(parts) : Find(parts, name);
        TableSection table = AsTable(chosen) ?? throw new InputException("This result has no table to write as CSV.");

        IEnumerable<TableColumn> named = table.Columns.Where(column => column.Key != "" && !column.IsLeftOutOfCsv);
        return new FlatTable(table.RowCount, [.. named.SelectMany(column => SingleValued(column, table.RowCount))]);
    }

    private static Section Find(Section[] parts, string name) =>
        Array.Find(parts, part => part.Key.Equals(name, StringComparison.OrdinalIgnoreCase))
        ?? throw Wording.Unknown("table", name, Array.ConvertAll(parts, part => part.Key));

    /// <summary>The table with the highest precedence; where there is no table, the first part of any kind.</summary>
    private static Section? MainPart(Section[] parts) =>
        parts.OfType<TableSection>().MaxBy(table => table.Precedence) ?? parts.FirstOrDefault();

    /// <summary>A section as rows; null where it has no such form.</summary>
    private static TableSection? AsTable(Section? section) =>
        section switch
        {
            TableSection table => table.LongForm ?? table,
            FieldSection fields => new TableSection(fields.Key, Heading: "", RowCount: 1, [.. AsColumns(fields)]),
            GroupSection group => Stack(group),
            _ => null,
        };

    /// <summary>Columns that have the fields' values on every row.</summary>
    private static IEnumerable<TableColumn> AsColumns(FieldSection section) =>
        section.Fields.Select(field => new TableColumn(field.Key, Label: "", _ => field.Value));

    /// <summary>The rows of a group's items, one item under another.</summary>
    private static TableSection? Stack(GroupSection group)
    {
        TableSection? stacked = null;
        foreach (TableSection table in group.Items.Select(FirstTableWithFields).OfType<TableSection>())
        {
            stacked = stacked is null ? table : (TableSection)stacked.Join(table);
        }

        return stacked;
    }

    /// <summary>An item's first table, with the item's own fields repeated on each row.</summary>
    private static TableSection? FirstTableWithFields(Description item)
    {
        TableSection? table = item.Sections.OfType<TableSection>().FirstOrDefault(section => section.Key != "");
        if (table is null)
        {
            return null;
        }

        IEnumerable<FieldSection> ownFields = item.Sections.OfType<FieldSection>().Where(section => section.Key == "");
        IEnumerable<TableColumn> columns = ownFields.SelectMany(AsColumns).Concat(table.Columns);
        return table with { Columns = [.. columns.DistinctBy(column => column.Key)] };
    }

    /// <summary>
    /// A column of vectors becomes a column for each element, and a nested name is joined by an underscore.
    /// </summary>
    private static IEnumerable<TableColumn> SingleValued(TableColumn column, int rowCount)
    {
        string key = column.IsUsersName ? column.Key : column.Key.Replace('.', '_');
        if (rowCount == 0 || column.At(0).Value is not double[] firstVector)
        {
            return [column with { Key = key }];
        }

        return Enumerable
            .Range(0, firstVector.Length)
            .Select(k => new TableColumn(key + Wording.Integer(k + 1), Label: "", row => Element(column.At(row), k)));
    }

    private static Cell Element(Cell cell, int index)
    {
        if (cell.Value is double[] vector && index < vector.Length)
        {
            return vector[index];
        }

        return default;
    }
}
