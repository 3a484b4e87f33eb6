using System.Text;

namespace Backshift.Files;

/// <summary>Writes a file whole or not at all.</summary>
public static class AtomicFile
{
    /// <summary>Writes UTF-8 text to a temporary file beside <paramref name="path"/>, and moves it into place only when all of it is on the disk.</summary>
    /// <remarks>
    /// A link is followed, so that it leads to the new contents. A device or a pipe is written to directly, and
    /// <c>/dev/stdout</c> goes on from where standard output stands.
    /// </remarks>
    /// <exception cref="InputException">
    /// The file cannot be written, or is open as a <see cref="RecordFile"/>; whatever stood at the path is unchanged.
    /// </exception>
    public static void Write(string path, Action<TextWriter> write)
    {
        string? temporary = null;
        try
        {
            string target = FilePaths.ResolveAsOpened(path);
            using Stream? device = OpenDevice(target) ?? OpenNamedPipe(target);
            if (device is not null)
            {
                WriteTo(device, write);
                return;
            }

            temporary = Path.Combine(Path.GetDirectoryName(target) ?? "", $".{Path.GetRandomFileName()}.partial");
            WriteTo(new FileStream(temporary, FileMode.CreateNew, FileAccess.Write), write);
            if (!OperatingSystem.IsWindows() && File.Exists(target))
            {
                File.SetUnixFileMode(temporary, File.GetUnixFileMode(target));
            }

            WriterLock.RequireFree(target);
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
            : temporary is null ? Causes.Of(error)
            : Causes.Of(error).Replace(temporary, path, StringComparison.Ordinal);
        return new InputException($"Cannot write {Wording.Quote(path)}: {cause}", error);
    }

    /// <summary>Opens a device or a descriptor, which cannot be replaced or cut; null for any other path.</summary>
    internal static Stream? OpenDevice(string resolved)
    {
        int? descriptor = FilePaths.Descriptor(resolved);
        if (descriptor is not null)
        {
            return new DescriptorStream(descriptor.Value);
        }

        return FilePaths.IsDevice(resolved) ? OpenShared(resolved) : null;
    }

    /// <summary>Waits until what was written is on the disk, where there is one.</summary>
    internal static void FlushToDisk(Stream stream)
    {
        if (stream is FileStream file)
        {
            file.Flush(flushToDisk: file.CanSeek);
        }
    }

    /// <summary>A named pipe looks like an empty file until it is opened.</summary>
    private static FileStream? OpenNamedPipe(string resolved)
    {
        if (new FileInfo(resolved) is not { Exists: true, Length: 0 })
        {
            return null;
        }

        FileStream opened = OpenShared(resolved);
        if (!opened.CanSeek)
        {
            return opened;
        }

        opened.Dispose();
        return null;
    }

    private static FileStream OpenShared(string path) =>
        new(path, FileMode.Open, FileAccess.Write, FileShare.ReadWrite, bufferSize: 0);

    private static bool IsTooLarge(Exception error) => error is ArgumentOutOfRangeException { ParamName: "value" };

    private static void WriteTo(Stream stream, Action<TextWriter> write)
    {
        using var writer = new StreamWriter(stream, new UTF8Encoding(false), 1 << 16) { NewLine = "\n" };
        write(writer);
        writer.Flush();
        FlushToDisk(stream);
    }
}
