using System.Text.Json;

namespace Backshift.Files;

/// <summary>
/// The top-level objects and arrays of a JSON text, one at a time: a document has one, and JSON Lines has one a row.
/// </summary>
internal sealed class JsonValues(TextReader reader, CancellationToken cancellation)
{
    private const int BufferSize = 1 << 16;

    private static readonly JsonDocumentOptions Options = new()
    {
        MaxDepth = FileLimits.JsonDepth,
        AllowTrailingCommas = true,
    };

    private readonly char[] buffer = new char[BufferSize];
    private int next;
    private int end;

    /// <summary>The text of the value in hand.</summary>
    private char[] text = new char[BufferSize];
    private int length;
    private long line = 1;

    /// <summary>The line on which the last value started.</summary>
    public long Line { get; private set; }

    /// <summary>Whether anything but white space is left.</summary>
    public bool HasMore()
    {
        while (Fill() && char.IsWhiteSpace(buffer[next]))
        {
            Take();
        }

        return next < end;
    }

    /// <summary>The next value, which holds until the next call; null at the end.</summary>
    /// <param name="mostCharacters">The limit on its length.</param>
    public JsonDocument? Next(int mostCharacters)
    {
        if (!HasMore())
        {
            return null;
        }

        Line = line;
        if (buffer[next] is not ('{' or '['))
        {
            throw Unreadable(Invariant($"line {Line} has text outside any object or array."));
        }

        CopyValue(mostCharacters);
        try
        {
            return JsonDocument.Parse(text.AsMemory(0, length), Options);
        }
        catch (Exception error) when (error is JsonException or ArgumentException)
        {
            long faultyLine = Line + ((error as JsonException)?.LineNumber ?? 0);
            throw Unreadable(Invariant($"the text goes wrong in line {faultyLine}."));
        }
    }

    private static InputException Unreadable(string cause) => new($"The file cannot be read as JSON: {cause}");

    /// <summary>Copies up to the bracket that closes the first.</summary>
    private void CopyValue(int mostCharacters)
    {
        length = 0;
        int depth = 0;
        bool isInString = false;
        bool isEscaped = false;
        do
        {
            if (!Fill())
            {
                throw Unreadable(Invariant($"it is cut short in line {line}."));
            }

            char sign = Take();
            Append(sign, mostCharacters);
            if (isInString)
            {
                isInString = isEscaped || sign != '"';
                isEscaped = !isEscaped && sign == '\\';
                continue;
            }

            isInString = sign == '"';
            depth += DepthChange(sign);
            if (depth > FileLimits.JsonDepth)
            {
                throw Unreadable(Invariant($"it is nested deeper than the limit of {FileLimits.JsonDepth} levels."));
            }

            if (sign == 'N')
            {
                BlankOutNaN();
            }
        } while (depth > 0);
    }

    private static int DepthChange(char sign) =>
        sign switch
        {
            '{' or '[' => 1,
            '}' or ']' => -1,
            _ => 0,
        };

    /// <summary>
    /// Python writes a missing number as NaN, which is not JSON. An empty string means the same here.
    /// </summary>
    private void BlankOutNaN()
    {
        const string NaN = "NaN";
        if (text.AsSpan(0, length).EndsWith(NaN))
        {
            "\"\" ".CopyTo(text.AsSpan(length - NaN.Length));
        }
    }

    private void Append(char sign, int mostCharacters)
    {
        if (length == mostCharacters)
        {
            throw Unreadable(
                Invariant($"the value that starts in line {Line} is longer than the limit of {mostCharacters} ")
                    + "characters. JSON Lines, with one record to a line, may have any number of lines."
            );
        }

        if (length == text.Length)
        {
            Array.Resize(ref text, Math.Min(2 * length, mostCharacters));
        }

        text[length++] = sign;
    }

    private char Take()
    {
        char sign = buffer[next++];
        if (sign == '\n')
        {
            line++;
        }

        return sign;
    }

    /// <summary>Makes sure that the buffer has a character, unless the text has ended.</summary>
    private bool Fill()
    {
        if (next == end)
        {
            cancellation.ThrowIfCancellationRequested();
            next = 0;
            end = reader.Read(buffer);
        }

        return next < end;
    }
}
