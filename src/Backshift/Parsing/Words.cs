namespace Backshift.Parsing;

/// <summary>Matches a cell against known words or names, without making a string of it.</summary>
internal static class Words
{
    /// <summary>Whether the text is one of the words, in any letter case.</summary>
    public static bool IsAmong(ReadOnlySpan<char> text, string[] words)
    {
        foreach (string word in words)
        {
            if (text.Equals(word, StringComparison.OrdinalIgnoreCase))
            {
                return true;
            }
        }

        return false;
    }
}
