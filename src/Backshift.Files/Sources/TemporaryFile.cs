namespace Backshift.Files;

/// <summary>Room on disk for data that is too large to hold.</summary>
internal static class TemporaryFile
{
    private const int BufferSize = 1 << 16;

    /// <summary>A file that only this process can read, and that goes when it is closed or the process ends.</summary>
    public static FileStream Create()
    {
        string path = Path.Combine(Path.GetTempPath(), "backshift-" + Path.GetRandomFileName());
        var options = new FileStreamOptions
        {
            Mode = FileMode.CreateNew,
            Access = FileAccess.ReadWrite,
            BufferSize = BufferSize,
        };
        if (OperatingSystem.IsWindows())
        {
            options.Options = FileOptions.DeleteOnClose;
            return new FileStream(path, options);
        }

        // On Unix an open file lives on without its name.
        options.UnixCreateMode = UnixFileMode.UserRead | UnixFileMode.UserWrite;
        var file = new FileStream(path, options);
        File.Delete(path);
        return file;
    }
}
