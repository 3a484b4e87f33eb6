using Backshift.Data;

namespace Backshift.Files;

/// <summary>
/// Reads tables from delimited text, Excel and Parquet, gzipped or not. The format is found from the content.
/// </summary>
/// <remarks>
/// A path may name a folder of Parquet or text files with the same columns, which is read as one table. A subfolder
/// named key=value gives a further column. Names that start with a dot or an underscore are passed over.
/// </remarks>
/// <example>
/// <code>
/// Table table = TableFile.Read("sales.xlsx", new ReadOptions { TimeColumn = "month" });
/// Series sales = table["sales"];
/// </code>
/// </example>
public static class TableFile
{
    /// <summary>Reads a whole file or folder. With an id column the table is a panel.</summary>
    /// <exception cref="InputException">The file cannot be read, or can be read in two ways.</exception>
    public static Table Read(string path, ReadOptions? options = null)
    {
        using DataFile file = Open(path, options);
        return file.ReadTableWithChoices();
    }

    /// <summary>Reads the rest of a stream, and leaves it open. With an id column the table is a panel.</summary>
    /// <exception cref="InputException">The data cannot be read, or can be read in two ways.</exception>
    public static Table Read(Stream stream, ReadOptions? options = null)
    {
        using DataFile file = Open(stream, options);
        return file.ReadTableWithChoices();
    }

    /// <summary>Opens a file or folder, and finds its layout.</summary>
    /// <exception cref="InputException">The file cannot be opened, or lacks a column that the options name.</exception>
    public static DataFile Open(string path, ReadOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(path);
        return DataFile.Open(path, options ?? new ReadOptions());
    }

    /// <summary>Finds the layout of the data in a stream, which stays the caller's to close.</summary>
    /// <exception cref="InputException">The data cannot be read, or lacks a column that the options name.</exception>
    public static DataFile Open(Stream stream, ReadOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(stream);
        return DataFile.Open(new Input(stream, ownsStream: false), options ?? new ReadOptions());
    }

    internal static Input InputOf(string path) => new(OpenForReading(path), ownsStream: true);

    private static FileStream OpenForReading(string path)
    {
        // A workbook can be read while a spreadsheet has it open. Each reader has a buffer of its own.
        const FileShare Share = FileShare.ReadWrite | FileShare.Delete;
        try
        {
            return new FileStream(
                path,
                FileMode.Open,
                FileAccess.Read,
                Share,
                bufferSize: 0,
                FileOptions.SequentialScan
            );
        }
        catch (Exception error) when (FileErrors.IsFailure(error))
        {
            throw FileErrors.CannotOpen(path, error);
        }
    }
}
