using System.IO.Compression;

namespace Backshift.Files;

/// <summary>The unpacked bytes of a gzip file of any number of members, which must end where a member does.</summary>
/// <remarks>
/// <see cref="GZipStream"/> verifies each member's checksum, but takes a file that stops within a member for a whole
/// one, and its strict mode is a switch for the whole process. So at the end it is fed one more member, of known
/// text. That text comes out only if the last of the file's own members was complete.
/// </remarks>
internal sealed class GzipContent : ForwardStream
{
    private readonly Source source;
    private readonly GZipStream gzip;
    private bool isVerified;

    /// <summary>Unpacks a stream, and leaves it open.</summary>
    public GzipContent(Stream packed)
    {
        source = new Source { Bytes = packed };
        gzip = new GZipStream(source, CompressionMode.Decompress);
    }

    private static ReadOnlySpan<byte> EndMark => "The last member was whole."u8;

    public override int Read(Span<byte> buffer)
    {
        if (isVerified || buffer.IsEmpty)
        {
            return 0;
        }

        int count = gzip.Read(buffer);
        if (count > 0)
        {
            return count;
        }

        if (!source.HasEnded)
        {
            throw new InputException("The gzipped file is damaged: other bytes follow its packed data.");
        }

        if (!UnpacksEndMark())
        {
            throw new InputException("The gzipped file is cut short.");
        }

        isVerified = true;
        return 0;
    }

    protected override void Dispose(bool disposing)
    {
        gzip.Dispose();
        source.Dispose();
        base.Dispose(disposing);
    }

    private bool UnpacksEndMark()
    {
        using var member = new MemoryStream();
        using (var packer = new GZipStream(member, CompressionLevel.NoCompression, leaveOpen: true))
        {
            packer.Write(EndMark);
        }

        member.Position = 0;
        source.Bytes = member;
        try
        {
            Span<byte> unpacked = stackalloc byte[EndMark.Length + 1];
            int count = gzip.ReadAtLeast(unpacked, unpacked.Length, throwOnEndOfStream: false);
            return unpacked[..count].SequenceEqual(EndMark);
        }
        catch (InvalidDataException)
        {
            return false;
        }
    }

    /// <summary>What the unpacker reads: the file, and then the further member.</summary>
    private sealed class Source : ForwardStream
    {
        public required Stream Bytes { get; set; }

        public bool HasEnded { get; private set; }

        public override int Read(Span<byte> buffer)
        {
            int count = Bytes.Read(buffer);
            HasEnded = count == 0;
            return count;
        }
    }
}
