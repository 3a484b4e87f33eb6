namespace Backshift.Files;

/// <summary>
/// A stream whose first bytes can be looked at before they are read. It leaves its inner stream open.
/// </summary>
internal sealed class PeekableStream(Stream inner) : ForwardStream
{
    /// <summary>Enough for the signature of any format, and for the first dates, which may show the encoding.</summary>
    private const int HeadLength = 2048;

    private byte[]? head;

    public ReadOnlySpan<byte> Head => head ??= ReadHead();

    public long BytesRead { get; private set; }

    public override int Read(Span<byte> buffer)
    {
        int count;
        if (BytesRead < Head.Length)
        {
            ReadOnlySpan<byte> unread = Head[(int)BytesRead..];
            count = Math.Min(unread.Length, buffer.Length);
            unread[..count].CopyTo(buffer);
        }
        else
        {
            count = inner.Read(buffer);
        }

        BytesRead += count;
        return count;
    }

    private byte[] ReadHead()
    {
        byte[] bytes = new byte[HeadLength];
        int count = inner.ReadAtLeast(bytes, HeadLength, throwOnEndOfStream: false);
        return bytes[..count];
    }
}
