using System.Text;

namespace Backshift.Files;

/// <summary>Writes a file whole or not at all.</summary>
public static class AtomicFile
{
    /// <summary>Writes UTF-8 text to a temporary file beside <paramref name="path"/>, and moves it into place only when all of it is on the disk.</summary>
    /// <exception cref="InputException">The file cannot be written; whatever stood at the path is unchanged.</exception>
    public static void Write(string path, Action<TextWriter> write)
    {
        string? temporary = null;
        try
        {
            var file = new FileInfo(path);
            if (file.FullName.StartsWith("/dev/", StringComparison.Ordinal) && !file.FullName.StartsWith("/dev/shm/", StringComparison.Ordinal))
            {
                // A device or a shell's pipe cannot be replaced, only written to.
                WriteTo(new FileStream(path, FileMode.Open, FileAccess.Write, FileShare.ReadWrite), write);
                return;
            }

            if (file is { Exists: true, Length: 0 })
            {
                // Nor can a named pipe, which looks like an empty file until it is opened.
                using var opened = new FileStream(path, FileMode.Open, FileAccess.Write, FileShare.ReadWrite);
                if (!opened.CanSeek)
                {
                    WriteTo(opened, write);
                    return;
                }
            }

            // A link is followed, so that it still points at the new contents.
            string target = file.LinkTarget is null ? file.FullName : file.ResolveLinkTarget(returnFinalTarget: true)!.FullName;
            temporary = Path.Combine(Path.GetDirectoryName(target) ?? "", $".{Path.GetRandomFileName()}.partial");
            WriteTo(new FileStream(temporary, FileMode.CreateNew, FileAccess.Write), write);
            if (!OperatingSystem.IsWindows() && File.Exists(target))
            {
                File.SetUnixFileMode(temporary, File.GetUnixFileMode(target));
            }

            File.Move(temporary, target, overwrite: true);
        }
        catch (Exception error) when (IsFailure(error) && (error is not ArgumentException || temporary is null || IsTooLarge(error)))
        {
            throw Failure(path, error, temporary);
        }
        finally
        {
            if (File.Exists(temporary))
            {
                File.Delete(temporary);
            }
        }
    }

    /// <summary>The errors by which .NET reports a bad path or a failed write.</summary>
    internal static bool IsFailure(Exception error) => error is IOException or UnauthorizedAccessException or ArgumentException;

    internal static InputException Failure(string path, Exception error, string? temporary = null)
    {
        string cause = error is DirectoryNotFoundException ? "its folder does not exist."
            : IsTooLarge(error) ? "it would pass the limit on the size of a file."
            : temporary is null ? error.Message
            : error.Message.Replace(temporary, path, StringComparison.Ordinal);
        return new InputException($"Cannot write {Wording.Quote(path)}: {cause}", error);
    }

    private static bool IsTooLarge(Exception error) => error is ArgumentOutOfRangeException { ParamName: "value" };

    private static void WriteTo(FileStream stream, Action<TextWriter> write)
    {
        using var writer = new StreamWriter(stream, new UTF8Encoding(false), 1 << 16) { NewLine = "\n" };
        write(writer);
        writer.Flush();
        stream.Flush(flushToDisk: stream.CanSeek);
    }
}
