namespace Backshift.Parsing;

/// <summary>
/// The letters with which a statistical office marks a value as provisional, estimated, a break and so on: 95 p,
/// 95 be, 95(P).
/// </summary>
internal static class StatusFlags
{
    private const int MostLetters = 3;

    /// <summary>The letters in use. Those of kilo, mega and grams are left out, since a unit is no flag.</summary>
    private const string Letters = "abcdefinprsuvxz";

    /// <summary>Words of those letters that change what the number before them means.</summary>
    private static readonly string[] Impostors = ["bn", "feb", "apr", "sep", "dec"];

    /// <summary>The text less its flags; as it is if it has none.</summary>
    public static ReadOnlySpan<char> Strip(ReadOnlySpan<char> text)
    {
        if (text is [_, .., '(', 'P' or 'p' or 'R' or 'r' or 'E' or 'e', ')'])
        {
            return text[..^"(P)".Length].TrimEnd();
        }

        ReadOnlySpan<char> rest = text.TrimEnd(Letters);
        ReadOnlySpan<char> flags = text[rest.Length..];
        bool areFlags = flags.Length is > 0 and <= MostLetters && rest is [.., ' '] && !Words.IsAmong(flags, Impostors);
        return areFlags ? rest.TrimEnd() : text;
    }
}
