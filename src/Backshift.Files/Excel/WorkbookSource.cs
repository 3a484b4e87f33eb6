using System.Globalization;
using System.IO.Compression;
using System.Text;
using Backshift.Parsing;
using ExcelDataReader;

namespace Backshift.Files;

/// <summary>The rows of one sheet of an Excel workbook.</summary>
internal sealed class WorkbookSource : RowSource
{
    private const string Format = "an Excel workbook";

    /// <summary>The rows of each sheet that are looked at to choose among them.</summary>
    private const int RowsSurveyed = 200;

    /// <summary>A sheet of notes may well have a number in one row.</summary>
    private const int LeastRowsWithNumbers = 2;

    private readonly IExcelDataReader reader;
    private readonly Row row = new();
    private readonly int sheet;

    private WorkbookSource(IExcelDataReader reader, ReadOptions options)
    {
        this.reader = reader;
        List<Sheet> sheets = ListSheets(options);
        sheet = options.Sheet is null ? SheetChoice.ByContents(sheets) : SheetChoice.Named(sheets, options.Sheet);
        if (options.Sheet is null && sheets.Count > 1)
        {
            Choice = $"the sheet is {Wording.Quote(sheets[sheet].Name)}";
        }

        GoToTopOfSheet();
        RequireSheetWithinLimits();
    }

    public override Message? Choice { get; }

    public override double? Progress => reader.RowCount > 0 ? Math.Min(1, row.Number / (double)reader.RowCount) : null;

    /// <param name="stream">The workbook, which stays the caller's to close.</param>
    /// <param name="isZipped">Whether it is a zip archive, as .xlsx is.</param>
    /// <param name="options">The sheet, or the columns by which to choose it.</param>
    public static RowSource Open(Stream stream, bool isZipped, ReadOptions options)
    {
        WorkbookSource OpenSheet()
        {
            if (isZipped)
            {
                CheckArchive(stream);
            }

            // The reader asks for Windows-1252 whatever the workbook holds.
            Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
            var configuration = new ExcelReaderConfiguration { LeaveOpen = true };
            return new WorkbookSource(ExcelReaderFactory.CreateReader(stream, configuration), options);
        }

        return Guarded(Format, OpenSheet);
    }

    public override Row? Next() => Guarded(Format, ReadRow);

    public override void Restart() => Guarded(Format, GoToTopOfSheet);

    public override void Dispose() => reader.Dispose();

    /// <summary>Refuses an archive that unpacks past the limits, or that holds no workbook.</summary>
    private static void CheckArchive(Stream stream)
    {
        using (var archive = new ZipArchive(stream, ZipArchiveMode.Read, leaveOpen: true))
        {
            long unpacked = archive.Entries.Sum(entry => entry.Length);
            FileLimits.CheckUnpacked("The workbook", unpacked);
            FileLimits.CheckRatio(unpacked, stream.Length);
            if (!archive.Entries.Any(entry => entry.Name is "workbook.xml" or "workbook.bin"))
            {
                throw new InputException(
                    "The file is a zip archive, but no .xlsx workbook. Unpack it, or save it as .xlsx or CSV."
                );
            }
        }

        stream.Position = 0;
    }

    private void RequireSheetWithinLimits()
    {
        FileLimits.CheckColumns(reader.FieldCount);
        if ((long)reader.RowCount * reader.FieldCount > FileLimits.SheetCells)
        {
            throw new InputException(
                Invariant($"The sheet spans {reader.RowCount} rows and {reader.FieldCount} columns, ")
                    + Invariant($"past the limit of {FileLimits.SheetCells} cells. Delete the unused rows and columns.")
            );
        }
    }

    private void GoToTopOfSheet()
    {
        reader.Reset();
        row.Clear(0);
        for (int passed = 0; passed < sheet; passed++)
        {
            reader.NextResult();
        }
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
            row.AddValue(ValueOf(cell));
        }

        return row;
    }

    private object? ValueOf(int cell)
    {
        // An error other than #N/A is a fault in the sheet, not a missing value.
        CellError? error = reader.GetCellError(cell);
        if (error is not (null or CellError.NA))
        {
            return $"#{error}";
        }

        object? value = reader.GetValue(cell);
        return value is DateTime time
            ? WorkbookTimes.Read(time, reader.GetNumberFormatString(cell, CultureInfo.InvariantCulture))
            : value;
    }

    /// <summary>All the sheets. Their rows are looked at only if the choice depends on them.</summary>
    private List<Sheet> ListSheets(ReadOptions options)
    {
        List<Sheet> sheets = [];
        do
        {
            string name = reader.Name ?? "";
            bool isCandidate = options.Sheet is null && reader.VisibleState is not ("hidden" or "veryhidden");
            sheets.Add(isCandidate ? Survey(name, options) : new Sheet(name, HasData: false, HasWantedColumns: false));
        } while (reader.NextResult());

        return sheets;
    }

    /// <summary>Reads the first rows of the present sheet.</summary>
    private Sheet Survey(string name, ReadOptions options)
    {
        var namesNotSeen = new HashSet<string>(options.Columns ?? [], StringComparer.OrdinalIgnoreCase);
        if (options.IdColumn is not null)
        {
            namesNotSeen.Add(options.IdColumn);
        }

        int rowsWithNumbers = 0;
        for (int i = 0; i < RowsSurveyed && ReadRow() is not null; i++)
        {
            bool hasNumber = false;
            for (int cell = 0; cell < row.Count; cell++)
            {
                hasNumber = hasNumber || NumberText.IsNumber(row[cell]);
                if (namesNotSeen.Count > 0)
                {
                    namesNotSeen.Remove(row[cell].ToString());
                }
            }

            rowsWithNumbers += hasNumber ? 1 : 0;
        }

        return new Sheet(
            name,
            HasData: rowsWithNumbers >= LeastRowsWithNumbers,
            HasWantedColumns: namesNotSeen.Count == 0
        );
    }
}
