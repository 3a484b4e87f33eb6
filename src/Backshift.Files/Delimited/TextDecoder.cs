using System.Buffers;
using System.Runtime.CompilerServices;
using System.Text;
using System.Text.Unicode;

namespace Backshift.Files;

/// <summary>
/// Decodes UTF-8, taking any byte that is not valid in it as Windows-1252, so that neither needs to be declared or
/// guessed.
/// </summary>
internal sealed class TextDecoder : TextReader
{
    private const int BufferSize = 1 << 16;

    /// <summary>Windows-1252 from 0x80 to 0x9F; above that it is Latin-1.</summary>
    private const string Windows1252 = "€\uFFFD‚ƒ„…†‡ˆ‰Š‹Œ\uFFFDŽ\uFFFD\uFFFD‘’“”•–—˜™š›œ\uFFFDžŸ";

    private readonly Input input;
    private readonly byte[] bytes = new byte[BufferSize];

    // The bytes that have been read but not yet decoded.
    private int start;
    private int end;
    private bool inputHasEnded;

    private TextDecoder(Input input) => this.input = input;

    private static ReadOnlySpan<byte> Utf8ByteOrderMark => [0xEF, 0xBB, 0xBF];

    /// <summary>
    /// A reader for the encoding that the first bytes show, else the one named, else UTF-8 or Windows-1252. It leaves
    /// the input open.
    /// </summary>
    public static TextReader Open(Input input, string? name)
    {
        Encoding? named = name is null ? null : Named(name);
        if (input.Head.StartsWith(Utf8ByteOrderMark))
        {
            input.ReadExactly(new byte[Utf8ByteOrderMark.Length]);
            return new TextDecoder(input);
        }

        Encoding? encoding = FromByteOrderMark(input.Head) ?? named ?? FromZeroBytes(input.Head);
        encoding ??= EastAsianEncodings.Find(input.Head);
        if (encoding is null)
        {
            return new TextDecoder(input);
        }

        return new StreamReader(input, encoding, detectEncodingFromByteOrderMarks: false, BufferSize, leaveOpen: true);
    }

    /// <summary>Reads at least one character, unless the input has ended. The buffer must have room for two.</summary>
    public override int Read(Span<char> buffer)
    {
        int count = 0;
        while (true)
        {
            OperationStatus status = Utf8.ToUtf16(
                bytes.AsSpan(start, end - start),
                buffer[count..],
                out int bytesRead,
                out int charsWritten,
                replaceInvalidSequences: false,
                isFinalBlock: inputHasEnded
            );
            start += bytesRead;
            count += charsWritten;
            if (status == OperationStatus.InvalidData && count < buffer.Length)
            {
                buffer[count++] = FromWindows1252(bytes[start++]);
                continue;
            }

            if (count > 0 || inputHasEnded)
            {
                return count;
            }

            ReadMoreBytes();
        }
    }

    private static Encoding? FromByteOrderMark(ReadOnlySpan<byte> head) =>
        head switch
        {
            [0xFF, 0xFE, 0, 0, ..] => Encoding.UTF32,
            [0xFF, 0xFE, ..] => Encoding.Unicode,
            [0xFE, 0xFF, ..] => Encoding.BigEndianUnicode,
            _ => null,
        };

    /// <summary>In UTF-16, every other byte of Latin text is zero.</summary>
    private static Encoding? FromZeroBytes(ReadOnlySpan<byte> head) =>
        head switch
        {
            [not 0, 0, not 0, 0, ..] => Encoding.Unicode,
            [0, not 0, 0, not 0, ..] => Encoding.BigEndianUnicode,
            _ => null,
        };

    private static char FromWindows1252(byte code) =>
        code is >= 0x80 and < 0xA0 ? Windows1252[code - 0x80] : (char)code;

    /// <summary>Kept apart, so that the code pages are loaded only when one is named.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private static Encoding Named(string name)
    {
        try
        {
            string standardName = name.Equals("utf8", StringComparison.OrdinalIgnoreCase) ? "utf-8" : name;
            return CodePagesEncodingProvider.Instance.GetEncoding(name) ?? Encoding.GetEncoding(standardName);
        }
        catch (Exception error) when (error is ArgumentException or NotSupportedException)
        {
            const string Examples = "Names are such as utf-8, utf-16, windows-1250, shift_jis and gbk.";
            throw new InputException($"There is no encoding {Wording.Quote(name)}. {Examples}", error);
        }
    }

    /// <summary>Keeps the start of an unfinished character, and reads on after it.</summary>
    private void ReadMoreBytes()
    {
        int kept = end - start;
        bytes.AsSpan(start, kept).CopyTo(bytes);
        int count = input.Read(bytes.AsSpan(kept));
        start = 0;
        end = kept + count;
        inputHasEnded = count == 0;
    }
}
