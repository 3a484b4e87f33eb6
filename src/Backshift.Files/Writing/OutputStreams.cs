namespace Backshift.Files;

/// <summary>Opens the destinations that are written where they stand, since they cannot be replaced or cut.</summary>
internal static class OutputStreams
{
    /// <summary>Opens a device or a descriptor; null for any other path.</summary>
    /// <param name="resolved">A path with no links left in it.</param>
    public static Stream? OpenDevice(string resolved)
    {
        int? descriptor = FilePaths.Descriptor(resolved);
        if (descriptor is not null)
        {
            return new DescriptorStream(descriptor.Value);
        }

        return FilePaths.IsDevice(resolved) ? OpenShared(resolved) : null;
    }

    /// <summary>Opens a named pipe, which looks like an empty file until then; null for any other path.</summary>
    /// <param name="resolved">A path with no links left in it.</param>
    public static FileStream? OpenNamedPipe(string resolved)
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

    /// <summary>Waits until what was written is on the disk, where there is one.</summary>
    public static void FlushToDisk(Stream stream)
    {
        if (stream is FileStream file)
        {
            file.Flush(flushToDisk: file.CanSeek);
        }
    }

    private static FileStream OpenShared(string path) =>
        new(path, FileMode.Open, FileAccess.Write, FileShare.ReadWrite, bufferSize: 0);
}
