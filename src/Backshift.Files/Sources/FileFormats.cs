namespace Backshift.Files;

internal enum FileFormat
{
    Text,
    Workbook,
    Parquet,
    Stata,
    Json,
}

/// <summary>Tells a file's format from its first bytes, and opens its rows.</summary>
internal static class FileFormats
{
    public static FileFormat Detect(ReadOnlySpan<byte> head)
    {
        if (IsZip(head) || IsBinaryWorkbook(head))
        {
            return FileFormat.Workbook;
        }

        if (IsParquet(head))
        {
            return FileFormat.Parquet;
        }

        if (StataHeader.Starts(head))
        {
            return FileFormat.Stata;
        }

        return IsJson(head) ? FileFormat.Json : FileFormat.Text;
    }

    /// <summary>The libraries for Excel and Parquet are loaded only if the file is theirs.</summary>
    public static RowSource Open(FileFormat format, Input input, ReadOptions options) =>
        format switch
        {
            FileFormat.Workbook => WorkbookSource.Open(input.Seekable(), IsZip(input.Head), options),
            FileFormat.Parquet => ParquetSource.Open(input.Seekable(), options),
            FileFormat.Stata => new StataSource(input),
            FileFormat.Json => JsonSource.Open(input, options),
            _ => new DelimitedSource(input, options),
        };

    /// <summary>
    /// Whether the first bytes, in any Unicode encoding, open a JSON object or array. Asking <see cref="JsonValues"/>
    /// would load System.Text.Json for every file.
    /// </summary>
    private static bool IsJson(ReadOnlySpan<byte> head)
    {
        // Leaving out spaces, and the bytes that are not ASCII, leaves out byte-order marks and UTF-16's zeros too.
        string start = string.Concat(head.ToArray().Where(code => code is > 0x20 and < 0x7F).Select(c => (char)c));
        bool listsNumbers = start is ['[', '-' or (>= '0' and <= '9'), ..] && start.Split(']')[0].Contains(',');
        return listsNumbers || start is ['{', '"' or '}', ..] or ['[', '{' or '[' or '"' or ']', ..];
    }

    /// <summary>An .xlsx workbook is a zip archive.</summary>
    private static bool IsZip(ReadOnlySpan<byte> head) => head.StartsWith("PK\x03\x04"u8);

    /// <summary>
    /// An .xls workbook is a compound document or, in its oldest versions, starts with a bare record.
    /// </summary>
    private static bool IsBinaryWorkbook(ReadOnlySpan<byte> head)
    {
        bool isCompoundDocument = head is [0xD0, 0xCF, 0x11, 0xE0, ..];
        bool startsWithRecord = head is [0x09, 0x00 or 0x02 or 0x04 or 0x08, < 0x20, 0x00, ..];
        return isCompoundDocument || startsWithRecord;
    }

    /// <summary>
    /// Text may start with PAR1 too, but then goes on with no control character but a tab or a line end.
    /// </summary>
    private static bool IsParquet(ReadOnlySpan<byte> head) =>
        head.StartsWith("PAR1"u8) && head[4..] is [< 0x20 and not (0x09 or 0x0A or 0x0D), ..];
}
