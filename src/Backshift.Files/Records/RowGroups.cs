using Backshift.Forecasting;
using Backshift.Presentation;

namespace Backshift.Files;

/// <summary>Gathers the rows of results into groups, each of which is written once it is full.</summary>
internal sealed class RowGroups
{
    /// <summary>Enough rows to be read quickly, and few enough to add little to the memory of a batch.</summary>
    public const int RowsInGroup = 20_000;

    private readonly Stream stream;
    private readonly string[] names;
    private readonly RecordColumn? id;
    private readonly RecordColumn[] own;
    private readonly RecordColumn status = new("status", RecordType.Text);
    private readonly RecordColumn[] idParts;
    private readonly RecordColumn[] all;

    /// <summary>Null until the first group is written, which fixes the types.</summary>
    private ParquetSink? sink;

    /// <param name="stream">Where the file goes.</param>
    /// <param name="names">The names of a result's own columns.</param>
    /// <param name="hasIds">Whether a column of ids comes before them.</param>
    /// <param name="idColumns">The names of the parts of an id.</param>
    public RowGroups(Stream stream, string[] names, bool hasIds, string[] idColumns)
    {
        this.stream = stream;
        this.names = names;
        id = hasIds ? new RecordColumn("id", RecordType.Text) : null;
        own = Array.ConvertAll(names, name => new RecordColumn(name == status.Name ? "row_status" : name));
        idParts = Array.ConvertAll(idColumns, name => new RecordColumn(IdPartNames.Of(name, names), RecordType.Text));
        all = id is null ? [.. own, status, .. idParts] : [id, .. own, status, .. idParts];
    }

    /// <summary>Settles the columns' types by a table's cells; false if its names or cells do not fit.</summary>
    public bool TryTakeTypes(FlatTable table)
    {
        RecordType?[] types = Array.ConvertAll(table.Columns, column => RecordColumn.TypeOf(column, table.RowCount));
        bool hasSameNames = table.Columns.Select(column => column.Key).SequenceEqual(names);
        if (!hasSameNames || !own.Zip(types).All(pair => pair.First.CanHold(pair.Second)))
        {
            return false;
        }

        for (int column = 0; column < own.Length; column++)
        {
            own[column].Settle(types[column]);
        }

        return true;
    }

    /// <summary>Adds the rows of a table, or else one row that has only an id and a status.</summary>
    public void Add(SeriesResult series, FlatTable? table)
    {
        int rowCount = table?.RowCount ?? 0;
        for (int row = 0; row < Math.Max(1, rowCount); row++)
        {
            id?.Values.Add(series.Id);
            for (int column = 0; column < own.Length; column++)
            {
                own[column].Values.Add(row < rowCount ? table!.Columns[column].At(row).Value : null);
            }

            status.Values.Add(series.StatusName);
            for (int part = 0; part < idParts.Length; part++)
            {
                // A subtotal has no value in the parts that it sums over.
                string? value = series.IdParts.ElementAtOrDefault(part).Value;
                idParts[part].Values.Add(value == "" ? null : value);
            }

            if (status.Values.Count == RowsInGroup)
            {
                WriteGroup();
            }
        }
    }

    public void Finish()
    {
        if (status.Values.Count > 0)
        {
            WriteGroup();
        }

        Sink().Finish();
    }

    private ParquetSink Sink()
    {
        Array.ForEach(own, column => column.Settle(column.Type));
        return sink ??= new ParquetSink(stream, all, Array.FindAll(own, column => column.IsTime));
    }

    private void WriteGroup()
    {
        Sink().WriteGroup();
        Array.ForEach(all, column => column.Values.Clear());
    }
}
