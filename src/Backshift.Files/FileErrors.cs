namespace Backshift.Files;

/// <summary>Recognises the errors of the file system, and words them.</summary>
internal static class FileErrors
{
    /// <summary>The errors by which .NET reports a bad path, or a failed read or write.</summary>
    public static bool IsFailure(Exception error) =>
        error is IOException or UnauthorizedAccessException or ArgumentException;

    /// <summary>.NET reports a file that would grow past the system's limit as an argument out of range.</summary>
    public static bool IsTooLarge(Exception error) => error is ArgumentOutOfRangeException { ParamName: "value" };

    public static InputException CannotOpen(string path, Exception error)
    {
        string reason = error switch
        {
            FileNotFoundException or DirectoryNotFoundException => "does not exist.",
            _ when Directory.Exists(path) => "is a folder.",
            _ => "cannot be read: " + Wording.Printable(error.Message),
        };
        return new InputException($"The file '{Wording.Printable(path)}' {reason}", error);
    }

    /// <summary>A failure of the disk or the unpacker, as bad input.</summary>
    public static InputException CannotRead(Exception error)
    {
        string cause = error is InvalidDataException ? "its packed data is damaged." : Wording.Printable(error.Message);
        return new InputException($"The file cannot be read: {cause}", error);
    }

    /// <param name="path">The file, as its user named it.</param>
    /// <param name="error">What went wrong.</param>
    /// <param name="temporary">A file that stood in for it, and that the message should not name.</param>
    public static InputException CannotWrite(string path, Exception error, string? temporary = null)
    {
        string cause = error switch
        {
            DirectoryNotFoundException => "its folder does not exist.",
            _ when IsTooLarge(error) => "it would pass the limit on the size of a file.",
            _ when temporary is not null => Causes.Of(error).Replace(temporary, path, StringComparison.Ordinal),
            _ => Causes.Of(error),
        };
        return new InputException($"Cannot write {Wording.Quote(path)}: {cause}", error);
    }
}
