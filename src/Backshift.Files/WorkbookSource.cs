using System.Globalization;
using System.IO.Compression;
using System.Text;
using Backshift.Data;
using ExcelDataReader;

namespace Backshift.Files;

/// <summary>The rows of one sheet of an Excel workbook.</summary>
internal sealed class WorkbookSource : RowSource
{
    private const string Format = "an Excel workbook";
    private const int RowsSurveyed = 200;

    private readonly IExcelDataReader reader;
    private readonly Row row = new();
    private int sheet;

    private WorkbookSource(IExcelDataReader reader) => this.reader = reader;

    public override double? Progress => reader.RowCount > 0 ? Math.Min(1, row.Number / (double)reader.RowCount) : null;

    public static RowSource Open(Stream stream, bool isZipped, ReadOptions options) => Parsing(Format, () =>
    {
        if (isZipped)
        {
            CheckSize(stream);
        }

        // The reader asks for Windows-1252 whatever the workbook holds.
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        var source = new WorkbookSource(ExcelReaderFactory.CreateReader(stream, new ExcelReaderConfiguration { LeaveOpen = true }));
        source.sheet = source.ChooseSheet(options);
        source.Restart();
        FileLimits.CheckColumns(source.reader.FieldCount);
        return (long)source.reader.RowCount * source.reader.FieldCount <= FileLimits.SheetCells
            ? source
            : throw new InputException(Invariant($"The sheet spans {source.reader.RowCount} rows and {source.reader.FieldCount} columns, past the limit of {FileLimits.SheetCells} cells. Delete the unused rows and columns."));
    });

    public override Row? Next() => Parsing(Format, ReadRow);

    public override void Restart() => Parsing(Format, () =>
    {
        reader.Reset();
        row.Clear(0);
        return Enumerable.Range(0, sheet).All(_ => reader.NextResult());
    });

    public override void Dispose() => reader.Dispose();

    private static void CheckSize(Stream stream)
    {
        using (var archive = new ZipArchive(stream, ZipArchiveMode.Read, leaveOpen: true))
        {
            long size = archive.Entries.Sum(entry => entry.Length);
            FileLimits.CheckUnpacked("The workbook", size);
            FileLimits.CheckRatio(size, stream.Length);
            if (archive.GetEntry("xl/workbook.xml") is null)
            {
                throw new InputException("The file is a zip archive, but no .xlsx workbook. Unpack it, or save it as .xlsx or CSV.");
            }
        }

        stream.Position = 0;
    }

    private Row? ReadRow()
    {
        if (!reader.Read())
        {
            return null;
        }

        row.Clear(row.Number + 1);
        for (int cell = 0; cell < reader.FieldCount; cell++)
        {
            // An error cell other than #N/A is a fault in the sheet, not a missing value. A time of day alone comes dated the day before the workbook's calendar starts.
            object? value = reader.GetCellError(cell) is { } error and not CellError.NA ? $"#{error}" : reader.GetValue(cell);
            row.AddValue(value is DateTime { Year: < 1900 } or DateTime { Year: 1904, DayOfYear: 1 } ? TimeOnly.FromDateTime((DateTime)value) : value);
        }

        return row;
    }

    /// <summary>The sheet that the options name, else the only visible one with rows of numbers, else the only such one with the columns wanted.</summary>
    private int ChooseSheet(ReadOptions options)
    {
        string[] wanted = [.. options.Columns ?? [], .. options.IdColumn is { } id ? [id] : Array.Empty<string>()];
        List<string> names = [];
        List<(int Sheet, bool HasWanted)> withData = [];
        do
        {
            var absent = new HashSet<string>(wanted, StringComparer.OrdinalIgnoreCase);
            int numberRows = 0;
            for (int i = 0; i < RowsSurveyed && options.Sheet is null && reader.VisibleState is not ("hidden" or "veryhidden") && ReadRow() is not null; i++)
            {
                numberRows += Enumerable.Range(0, row.Count).Any(cell => NumberText.IsNumber(row[cell])) ? 1 : 0;
                absent.ExceptWith(Enumerable.Range(0, absent.Count > 0 ? row.Count : 0).Select(cell => row[cell].ToString()));
            }

            withData.AddRange(numberRows > 1 ? [(names.Count, absent.Count == 0)] : []);
            names.Add(reader.Name ?? "");
        }
        while (reader.NextResult());

        if (options.Sheet is { } name)
        {
            return names.FindIndex(own => own.Trim().Equals(name.Trim(), StringComparison.OrdinalIgnoreCase)) is >= 0 and var found ? found
                : int.TryParse(name, NumberStyles.None, CultureInfo.InvariantCulture, out int place) && place >= 1 && place <= names.Count ? place - 1
                : throw Wording.Unknown("sheet", name, names);
        }

        withData = withData.Exists(one => one.HasWanted) ? withData.FindAll(one => one.HasWanted) : withData;
        return withData.Count <= 1 ? withData.FirstOrDefault().Sheet
            : throw new InputException($"The workbook has data in the sheets {Wording.List(withData.Take(20).Select(one => Wording.Quote(names[one.Sheet])))}. Name one with --sheet.");
    }
}
