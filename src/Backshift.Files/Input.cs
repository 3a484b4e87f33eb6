namespace Backshift.Files;

/// <summary>The bytes of a file, unpacked if they are gzipped, with a look at the first of them.</summary>
internal sealed class Input(Stream stream, bool ownsStream) : ForwardStream
{
    private const int HeadLength = 64;

    private readonly long origin = stream.CanSeek ? stream.Position : 0, size = stream.CanSeek ? stream.Length - stream.Position : 0;
    private Replay packed = new(stream);
    private Replay? unpacked;
    private GzipContent? gzip;
    private FileStream? copy;

    /// <summary>The first bytes, after unpacking.</summary>
    public ReadOnlySpan<byte> Head => Content.Head;

    public bool CanRestart => size > 0;

    public double? Progress => CanRestart ? Math.Min(1, packed.Count / (double)size) : null;

    private Replay Content => unpacked ??= packed.Head is [0x1F, 0x8B, ..] ? Unpack() : packed;

    /// <summary>A file that only this process can read, and that goes when it is closed or the process ends.</summary>
    public static FileStream TemporaryFile()
    {
        string path = Path.Combine(Path.GetTempPath(), "backshift-" + Path.GetRandomFileName());
        var options = new FileStreamOptions { Mode = FileMode.CreateNew, Access = FileAccess.ReadWrite, BufferSize = 1 << 16 };
        if (OperatingSystem.IsWindows())
        {
            options.Options = FileOptions.DeleteOnClose;
            return new FileStream(path, options);
        }

        options.UnixCreateMode = UnixFileMode.UserRead | UnixFileMode.UserWrite;
        var file = new FileStream(path, options);
        File.Delete(path);
        return file;
    }

    public void Restart()
    {
        gzip?.Dispose();
        stream.Position = origin;
        (packed, unpacked, gzip) = (new Replay(stream), null, null);
    }

    /// <summary>The content as a stream that can seek, as workbooks and Parquet need: the file itself, or a copy on disk.</summary>
    public Stream Seekable()
    {
        if (Content == packed && CanRestart && origin == 0)
        {
            stream.Position = 0;
            return stream;
        }

        copy = TemporaryFile();
        CopyTo(copy);
        copy.Position = 0;
        return copy;
    }

    public override int Read(Span<byte> buffer)
    {
        int count = Content.Read(buffer);
        if (gzip is not null)
        {
            FileLimits.CheckRatio(Content.Count, packed.Count);
        }

        return count;
    }

    protected override void Dispose(bool disposing)
    {
        gzip?.Dispose();
        copy?.Dispose();
        if (ownsStream)
        {
            stream.Dispose();
        }

        base.Dispose(disposing);
    }

    private Replay Unpack()
    {
        gzip = new GzipContent(packed);
        return new Replay(gzip);
    }

    /// <summary>A stream whose first bytes can be looked at before they are read.</summary>
    private sealed class Replay(Stream inner) : ForwardStream
    {
        private byte[]? head;

        public ReadOnlySpan<byte> Head => head ??= ReadHead();

        public long Count { get; private set; }

        public override int Read(Span<byte> buffer)
        {
            int count = (int)Math.Clamp(Head.Length - Count, 0, buffer.Length);
            Head.Slice((int)Math.Min(Count, Head.Length), count).CopyTo(buffer);
            count = count > 0 ? count : inner.Read(buffer);
            Count += count;
            return count;
        }

        private byte[] ReadHead()
        {
            byte[] bytes = new byte[HeadLength];
            return bytes[..inner.ReadAtLeast(bytes, HeadLength, throwOnEndOfStream: false)];
        }
    }
}
