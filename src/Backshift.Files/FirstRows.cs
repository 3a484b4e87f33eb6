using Backshift.Data;

namespace Backshift.Files;

/// <summary>The first rows of a file, which are held so that its layout and columns can be decided on them.</summary>
internal sealed class FirstRows
{
    /// <summary>The characters that the rows may take, so that a very wide file is judged on fewer of them.</summary>
    private const int SampleSize = 2_000_000;

    /// <summary>This many rows are allowed ten times that size on top.</summary>
    private const int FewRows = 10;

    private readonly ReadOptions options;
    private bool hasValues;

    /// <summary>Reads the rows above the first number or date, and a full sample from there on.</summary>
    public FirstRows(RowSource source, ReadOptions options)
    {
        this.options = options;
        int mostAbove = source.Header is null ? options.HeaderRow ?? FileLimits.TitleRows + 1 : 0;
        int above = options.HeaderRow ?? 0;
        long size = 0;
        while (Rows.Count < above + RowCollector.SampleRows && HasRoom(size))
        {
            Row? row = source.Next()?.Copy();
            if (row is null)
            {
                AreAll = true;
                return;
            }

            Rows.Add(row);
            size += row.Text.Length + (4L * row.Count);
            hasValues = hasValues || HasValue(row);
            if (!hasValues && above < mostAbove)
            {
                above++;
            }
        }
    }

    public List<Row> Rows { get; } = [];

    /// <summary>Whether the file has no further rows.</summary>
    public bool AreAll { get; }

    /// <summary>Finds the header, which must lie within the limit unless its line was given.</summary>
    public Layout FindLayout()
    {
        if (options.HeaderRow is not null)
        {
            return Layout.Find(Rows, options);
        }

        bool valuesMayFollow = !hasValues && !AreAll;
        if (valuesMayFollow && Rows.TrueForAll(row => row.Width == 0))
        {
            throw NoValues();
        }

        Layout layout = Layout.Find(Rows, options);
        if (valuesMayFollow && !NamesWantedColumns(layout))
        {
            throw NoValues();
        }

        int titles = layout.HeaderRow is null ? layout.FirstData : Rows.IndexOf(layout.HeaderRow);
        if (titles > FileLimits.TitleRows)
        {
            throw PastLimit(Invariant($"The table starts below {titles} other rows."));
        }

        return layout;
    }

    private static bool HasValue(Row row)
    {
        for (int cell = 0; cell < row.Count; cell++)
        {
            if (!row[cell].IsEmpty && (NumberText.IsNumber(row[cell]) || DateText.ReadSpelled(row[cell]).IsTime))
            {
                return true;
            }
        }

        return false;
    }

    private static InputException PastLimit(string finding)
    {
        string limits = Invariant(
            $"The limit is {FileLimits.TitleRows} rows above the header, or {FileLimits.TitleRowsWithHeader}"
        );
        return new InputException(Message.Of($"{finding} {limits} if {Setting.HeaderRow} gives its line."));
    }

    private InputException NoValues() => PastLimit(Invariant($"The first {Rows.Count} rows have no number or date."));

    private bool HasRoom(long size) => size < (Rows.Count < FewRows ? 11L * SampleSize : SampleSize);

    /// <summary>Under the names that were asked for, rows without values are missing data, not titles.</summary>
    private bool NamesWantedColumns(Layout layout) =>
        options.Columns is { Count: > 0 } wanted && wanted.All(name => NumberText.IsAmong(name, layout.Header));
}
