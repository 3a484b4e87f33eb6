using System.Buffers;
using System.Runtime.CompilerServices;
using System.Text;
using System.Text.Unicode;

namespace Backshift.Files;

/// <summary>Decodes UTF-8, taking any byte that is not valid in it as Windows-1252, so that neither needs to be declared or guessed.</summary>
internal sealed class TextDecoder : TextReader
{
    /// <summary>Windows-1252 from 0x80 to 0x9F; above that it is Latin-1.</summary>
    private const string Windows1252 = "€\uFFFD‚ƒ„…†‡ˆ‰Š‹Œ\uFFFDŽ\uFFFD\uFFFD‘’“”•–—˜™š›œ\uFFFDžŸ";

    private readonly Input input;
    private readonly byte[] bytes = new byte[1 << 16];
    private int start, end;
    private bool ended;

    private TextDecoder(Input input) => this.input = input;

    /// <summary>A reader for the encoding that the first bytes show, else the one named, else UTF-8 or Windows-1252. It leaves the input open.</summary>
    public static TextReader Open(Input input, string? name)
    {
        Encoding? named = name is null ? null : Named(name);
        Encoding? encoding = input.Head switch
        {
            [0xEF, 0xBB, 0xBF, ..] => null,
            [0xFF, 0xFE, 0, 0, ..] => Encoding.UTF32,
            [0xFF, 0xFE, ..] => Encoding.Unicode,
            [0xFE, 0xFF, ..] => Encoding.BigEndianUnicode,
            _ when named is not null => named,
            [not 0, 0, not 0, 0, ..] => Encoding.Unicode,
            [0, not 0, 0, not 0, ..] => Encoding.BigEndianUnicode,
            _ => null,
        };
        if (encoding is not null)
        {
            return new StreamReader(input, encoding, detectEncodingFromByteOrderMarks: false, 1 << 16, leaveOpen: true);
        }

        if (input.Head is [0xEF, 0xBB, 0xBF, ..])
        {
            input.ReadExactly(new byte[3]);
        }

        return new TextDecoder(input);
    }

    /// <summary>Reads at least one character, unless the input has ended. The buffer must have room for two.</summary>
    public override int Read(Span<char> buffer)
    {
        int count = 0;
        while (true)
        {
            OperationStatus status = Utf8.ToUtf16(bytes.AsSpan(start, end - start), buffer[count..], out int read, out int written, replaceInvalidSequences: false, isFinalBlock: ended);
            (start, count) = (start + read, count + written);
            if (status == OperationStatus.InvalidData && count < buffer.Length)
            {
                byte stray = bytes[start++];
                buffer[count++] = stray is >= 0x80 and < 0xA0 ? Windows1252[stray - 0x80] : (char)stray;
                continue;
            }

            if (count > 0 || ended)
            {
                return count;
            }

            bytes.AsSpan(start, end - start).CopyTo(bytes);
            (start, end) = (0, end - start);
            int fresh = input.Read(bytes.AsSpan(end));
            (end, ended) = (end + fresh, fresh == 0);
        }
    }

    /// <summary>Kept apart, so that the code pages are loaded only when one is named.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private static Encoding Named(string name)
    {
        try
        {
            return CodePagesEncodingProvider.Instance.GetEncoding(name) ?? Encoding.GetEncoding(name.Equals("utf8", StringComparison.OrdinalIgnoreCase) ? "utf-8" : name);
        }
        catch (Exception error) when (error is ArgumentException or NotSupportedException)
        {
            throw new InputException($"There is no encoding {Wording.Quote(name)}. Names are such as utf-8, utf-16, windows-1250, shift_jis and gbk.", error);
        }
    }
}
