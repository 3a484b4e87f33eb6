using System.Buffers;
using System.Text;

namespace Backshift.Reports;

/// <summary>Passes UTF-8 on to a writer of text each time that its buffer is full, so that none piles up.</summary>
internal sealed class TextForwarder(TextWriter writer, CancellationToken cancellation) : IBufferWriter<byte>
{
    private const int BufferLength = 1 << 14;

    private readonly Decoder decoder = Encoding.UTF8.GetDecoder();
    private byte[] bytes = [];
    private char[] characters = [];

    public void Advance(int count)
    {
        cancellation.ThrowIfCancellationRequested();
        int length = decoder.GetChars(bytes.AsSpan(0, count), characters, flush: false);
        writer.Write(characters, 0, length);
    }

    public Memory<byte> GetMemory(int sizeHint = 0)
    {
        int length = Math.Max(sizeHint, BufferLength);
        if (length > bytes.Length)
        {
            bytes = new byte[length];
            characters = new char[Encoding.UTF8.GetMaxCharCount(length)];
        }

        return bytes;
    }

    public Span<byte> GetSpan(int sizeHint = 0) => GetMemory(sizeHint).Span;
}
