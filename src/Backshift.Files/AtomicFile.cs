using System.Text;

namespace Backshift.Files;

/// <summary>Writes a file whole or not at all.</summary>
public static class AtomicFile
{
    private const int BufferSize = 1 << 16;

    /// <summary>
    /// Writes UTF-8 text to a temporary file beside <paramref name="path"/>, and moves it into place only when all of
    /// it is on the disk.
    /// </summary>
    /// <remarks>
    /// A link is followed, so that it leads to the new contents. A device or a pipe is written to directly, and
    /// <c>/dev/stdout</c> goes on from where standard output stands.
    /// </remarks>
    /// <exception cref="InputException">
    /// The file cannot be written, or is open as a <see cref="RecordFile"/>; whatever stood at the path is unchanged.
    /// </exception>
    public static void Write(string path, Action<TextWriter> write)
    {
        ArgumentNullException.ThrowIfNull(path);
        ArgumentNullException.ThrowIfNull(write);
        WriteBytes(path, stream => WriteText(stream, write));
    }

    /// <summary>
    /// Writes to a temporary file beside <paramref name="path"/>, and moves it into place only when all of it is on the
    /// disk. The stream must be left open.
    /// </summary>
    /// <inheritdoc cref="Write" path="/remarks|/exception"/>
    public static void WriteBytes(string path, Action<Stream> write)
    {
        ArgumentNullException.ThrowIfNull(path);
        ArgumentNullException.ThrowIfNull(write);
        string? temporary = null;
        try
        {
            string target = FilePaths.ResolveAsOpened(path);
            using Stream? device = OutputStreams.OpenDevice(target) ?? OutputStreams.OpenNamedPipe(target);
            if (device is not null)
            {
                WriteTo(device, write);
                return;
            }

            temporary = Path.Combine(Path.GetDirectoryName(target) ?? "", $".{Path.GetRandomFileName()}.partial");
            WriteTo(new FileStream(temporary, FileMode.CreateNew, FileAccess.Write), write);
            MoveIntoPlace(temporary, target);
        }
        catch (Exception error) when (IsFaultOfFile(error, pathIsSound: temporary is not null))
        {
            throw FileErrors.CannotWrite(path, error, temporary);
        }
        finally
        {
            if (File.Exists(temporary))
            {
                File.Delete(temporary);
            }
        }
    }

    /// <summary>Once the path is known to be sound, a bad argument is a fault of the caller's own code.</summary>
    private static bool IsFaultOfFile(Exception error, bool pathIsSound)
    {
        if (pathIsSound && error is ArgumentException)
        {
            return FileErrors.IsTooLarge(error);
        }

        return FileErrors.IsFailure(error);
    }

    private static void WriteText(Stream stream, Action<TextWriter> write)
    {
        var encoding = new UTF8Encoding(encoderShouldEmitUTF8Identifier: false);
        using var writer = new StreamWriter(stream, encoding, BufferSize, leaveOpen: true) { NewLine = "\n" };
        write(writer);
    }

    /// <summary>Writes, waits for the disk, and closes the stream.</summary>
    private static void WriteTo(Stream stream, Action<Stream> write)
    {
        using (stream)
        {
            write(stream);
            stream.Flush();
            OutputStreams.FlushToDisk(stream);
        }
    }

    /// <summary>The new file keeps the permissions of the one that it replaces.</summary>
    private static void MoveIntoPlace(string temporary, string target)
    {
        if (!OperatingSystem.IsWindows() && File.Exists(target))
        {
            File.SetUnixFileMode(temporary, File.GetUnixFileMode(target));
        }

        WriterLock.RequireFree(target);
        File.Move(temporary, target, overwrite: true);
    }
}
