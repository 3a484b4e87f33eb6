using System.Text;

namespace Backshift.Files;

/// <summary>Reads the numbers and texts of a Stata file, in the file's own byte order and encoding.</summary>
internal sealed class StataBytes(Stream stream)
{
    private const int BitsInByte = 8;
    private const int SkipBufferSize = 4096;

    public bool IsBigEndian { get; set; }

    public Encoding Encoding { get; set; } = Encoding.Latin1;

    public static InputException Damaged(string cause) => new($"The file cannot be read as Stata data: {cause}");

    /// <summary>The bits of a number of one to eight bytes.</summary>
    public ulong NumberOf(ReadOnlySpan<byte> bytes)
    {
        ulong bits = 0;
        for (int i = 0; i < bytes.Length; i++)
        {
            bits = (bits << BitsInByte) | bytes[IsBigEndian ? i : bytes.Length - 1 - i];
        }

        return bits;
    }

    /// <summary>A text ends at its first zero byte, and anything may lie beyond.</summary>
    public string TextOf(ReadOnlySpan<byte> bytes)
    {
        int end = bytes.IndexOf((byte)0);
        return Encoding.GetString(end < 0 ? bytes : bytes[..end]);
    }

    /// <summary>Reads a count or a code, which is never negative.</summary>
    public long ReadNumber(int width) => long.CreateSaturating(NumberOf(Read(width)));

    public string ReadText(int width) => TextOf(Read(width));

    /// <summary>Passes over one of the tags that mark the parts of a newer file.</summary>
    public void Expect(string tags)
    {
        if (Encoding.ASCII.GetString(Read(tags.Length)) != tags)
        {
            throw Damaged($"it is damaged where {tags} should stand.");
        }
    }

    public void Skip(long count)
    {
        Span<byte> buffer = stackalloc byte[SkipBufferSize];
        for (long left = count; left > 0; left -= buffer.Length)
        {
            Fill(buffer[..(int)Math.Min(left, buffer.Length)]);
        }
    }

    public void Fill(Span<byte> buffer)
    {
        if (stream.ReadAtLeast(buffer, buffer.Length, throwOnEndOfStream: false) < buffer.Length)
        {
            throw Damaged("it is cut short.");
        }
    }

    private byte[] Read(int count)
    {
        byte[] bytes = new byte[count];
        Fill(bytes);
        return bytes;
    }
}
