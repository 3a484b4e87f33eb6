namespace Backshift.Files;

/// <summary>The bytes of a file, unpacked if they are gzipped, with a look at the first of them.</summary>
/// <param name="stream">The file, from its present position on.</param>
/// <param name="ownsStream">Whether to close it at the end.</param>
internal sealed class Input(Stream stream, bool ownsStream) : ForwardStream
{
    private readonly long origin = stream.CanSeek ? stream.Position : 0;

    /// <summary>The length of the file as it is stored; 0 where that is not known.</summary>
    private readonly long storedLength = stream.CanSeek ? stream.Length - stream.Position : 0;

    private PeekableStream stored = new(stream);
    private PeekableStream? content;
    private GzipContent? gzip;
    private FileStream? copy;

    /// <summary>The first bytes, after unpacking.</summary>
    public ReadOnlySpan<byte> Head => Content.Head;

    public bool CanRestart => storedLength > 0;

    public double? Progress => CanRestart ? Math.Min(1, stored.BytesRead / (double)storedLength) : null;

    private PeekableStream Content => content ??= OpenContent();

    public void Restart()
    {
        gzip?.Dispose();
        gzip = null;
        content = null;
        stream.Position = origin;
        stored = new PeekableStream(stream);
    }

    /// <summary>
    /// The content as a stream that can seek, as workbooks and Parquet need: the file itself, or a copy on disk.
    /// </summary>
    public Stream Seekable()
    {
        bool isPacked = Content != stored;
        if (!isPacked && CanRestart && origin == 0)
        {
            stream.Position = 0;
            return stream;
        }

        copy = TemporaryFile.Create();
        CopyTo(copy);
        copy.Position = 0;
        return copy;
    }

    public override int Read(Span<byte> buffer)
    {
        int count = Content.Read(buffer);
        if (gzip is not null)
        {
            FileLimits.CheckRatio(unpacked: Content.BytesRead, packed: stored.BytesRead);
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

    private PeekableStream OpenContent()
    {
        bool isGzipped = stored.Head is [0x1F, 0x8B, ..];
        if (!isGzipped)
        {
            return stored;
        }

        gzip = new GzipContent(stored);
        return new PeekableStream(gzip);
    }
}
