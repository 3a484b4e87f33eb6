namespace Backshift.Files;

/// <summary>Steps through raw text by lines, which end with LF, CR or both. Quotes play no part.</summary>
internal static class TextLines
{
    /// <summary>The text after its first lines; empty if it has no more.</summary>
    public static ReadOnlySpan<char> Skip(ReadOnlySpan<char> text, int count)
    {
        for (int line = 0; line < count; line++)
        {
            int end = text.IndexOfAny('\r', '\n');
            if (end < 0)
            {
                return [];
            }

            int endLength = text[end..].StartsWith("\r\n") ? 2 : 1;
            text = text[(end + endLength)..];
        }

        return text;
    }
}
