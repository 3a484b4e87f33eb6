namespace Backshift.Files;

/// <summary>Tells a file's format from its first bytes, and refuses the options that could have no effect on it.</summary>
internal static class Formats
{
    /// <summary>Opens the rows. The libraries for Excel and Parquet are loaded only if the file is theirs.</summary>
    public static RowSource Open(Input input, ReadOptions options)
    {
        Check(options);
        bool isZipped = input.Head.StartsWith("PK\x03\x04"u8), isWorkbook = isZipped || input.Head is [0xD0, 0xCF, 0x11, 0xE0, ..] or [0x09, 0x00 or 0x02 or 0x04 or 0x08, < 0x20, 0x00, ..];
        bool isParquet = input.Head is [(byte)'P', (byte)'A', (byte)'R', (byte)'1', < 0x20 and not (0x09 or 0x0A or 0x0D), ..];
        string? idle = options.Lenient ? null
            : !isWorkbook && options.Sheet is not null ? "--sheet"
            : (isWorkbook || isParquet) && options.Separator is not null ? "--separator"
            : (isWorkbook || isParquet) && options.Encoding is not null ? "--encoding"
            : isParquet && options.HeaderRow is not null ? "--header" : null;
        return idle is not null ? throw new InputException($"{idle} has no effect on {(isWorkbook ? "a workbook" : isParquet ? "a Parquet file" : "a text file")}.")
            : isWorkbook ? WorkbookSource.Open(input.Seekable(), isZipped, options)
            : isParquet ? ParquetSource.Open(input.Seekable())
            : new DelimitedSource(input, options);
    }

    private static void Check(ReadOptions options)
    {
        int rowsAbove = options.HeaderRow is null or 0 ? 0 : options.HeaderRow.Value - 1;
        Limits.Check("The number of rows above the header", rowsAbove, 0, FileLimits.TitleRowsWithHeader);
        string? fault = options.DecimalMark is not (null or '.' or ',') ? "The decimal mark must be a point or a comma."
            : options.Separator is { } separator && (separator is '"' or '\r' or > '~' || char.IsLetterOrDigit(separator)) ? "The separator must be a tab, a space, or an ASCII sign other than a quote."
            : options.Wide && options.IdColumn is not null ? "--wide and --id cannot be given together: in a wide file the names of the columns are the ids."
            : null;
        if (fault is not null)
        {
            throw new InputException(fault);
        }
    }
}
