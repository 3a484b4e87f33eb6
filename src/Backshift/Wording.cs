using System.Globalization;
using System.Text;

namespace Backshift;

/// <summary>Culture-free pieces of messages and labels.</summary>
internal static class Wording
{
    private const int LongestQuote = 80;

    /// <summary>The most names that an error lists as the ones that exist.</summary>
    private const int MostListed = 20;

    /// <summary>Names are compared by this many characters, since the work grows as the square.</summary>
    private const int LongestCompared = 100;

    /// <summary>A number to some significant digits, with an exponent where it needs one.</summary>
    public static string Number(double value, int digits = 6) =>
        value.ToString("G" + Integer(digits), CultureInfo.InvariantCulture).Replace('E', 'e');

    public static string Integer(long value) => value.ToString(CultureInfo.InvariantCulture);

    /// <summary>Such as "1 lag" or "4 lags".</summary>
    public static string Count(long count, string noun)
    {
        string ending = count == 1 ? "" : "s";
        return $"{Integer(count)} {noun}{ending}";
    }

    /// <summary>
    /// Quotes users' text, cut short and with no control characters, so that a message stays one safe line.
    /// </summary>
    public static string Quote(string text) => $"'{Printable(Shorten(text, LongestQuote))}'";

    /// <summary>Cuts a text that is too long, and ends it with three dots.</summary>
    public static string Shorten(ReadOnlySpan<char> text, int longest)
    {
        const string Ellipsis = "...";
        if (text.Length <= longest)
        {
            return text.ToString();
        }

        return $"{text[..BetweenCharacters(text, longest - Ellipsis.Length)]}{Ellipsis}";
    }

    /// <summary>A place to cut a text, moved back if it would split a surrogate pair.</summary>
    public static int BetweenCharacters(ReadOnlySpan<char> text, int cut) =>
        cut > 0 && char.IsLowSurrogate(text[cut]) ? cut - 1 : cut;

    /// <summary>Replaces control characters, which a terminal would obey, with spaces.</summary>
    public static string Printable(string text)
    {
        if (!text.Any(char.IsControl))
        {
            return text;
        }

        return new string([.. text.Select(character => char.IsControl(character) ? ' ' : character)]);
    }

    /// <summary>Joins items as "a, b and c".</summary>
    public static string List(IEnumerable<string> items, string conjunction = "and")
    {
        string[] all = [.. items];
        return all.Length < 2 ? string.Concat(all) : $"{string.Join(", ", all[..^1])} {conjunction} {all[^1]}";
    }

    /// <summary>
    /// Spells an enumeration's member as the command line and JSON do: NotConverged is not-converged.
    /// </summary>
    public static string Kebab<T>(T value)
        where T : struct, Enum
    {
        string name = value.ToString();
        var text = new StringBuilder();
        for (int i = 0; i < name.Length; i++)
        {
            // A run of capitals is one word, as in HC3.
            bool startsWord = i > 0 && char.IsUpper(name[i]) && !char.IsUpper(name[i - 1]);
            if (startsWord)
            {
                text.Append('-');
            }

            text.Append(char.ToLowerInvariant(name[i]));
        }

        return text.ToString();
    }

    /// <summary>The error for a name that does not exist, with the nearest one that does.</summary>
    public static InputException Unknown(string kind, string name, IReadOnlyCollection<string> known)
    {
        string message = $"There is no {kind} {Quote(name)}.";
        string? nearest = known.MinBy(candidate => EditDistance(name, candidate));
        if (nearest is not null)
        {
            message += $" The nearest is {Quote(nearest)}.";
        }

        if (known.Count is > 1 and <= MostListed)
        {
            message += $" There are: {string.Join(", ", known.Select(Quote))}.";
        }

        return new InputException(message);
    }

    /// <summary>Levenshtein's distance, whatever the letter case, keeping one row of its table at a time.</summary>
    private static int EditDistance(string first, string second)
    {
        int[] row = [.. Enumerable.Range(0, Math.Min(second.Length, LongestCompared) + 1)];
        for (int i = 0; i < Math.Min(first.Length, LongestCompared); i++)
        {
            int diagonal = row[0];
            row[0]++;
            for (int j = 1; j < row.Length; j++)
            {
                bool isSame = char.ToUpperInvariant(first[i]) == char.ToUpperInvariant(second[j - 1]);
                int bySubstitution = diagonal + (isSame ? 0 : 1);
                int byInsertionOrDeletion = Math.Min(row[j], row[j - 1]) + 1;
                diagonal = row[j];
                row[j] = Math.Min(bySubstitution, byInsertionOrDeletion);
            }
        }

        return row[^1];
    }
}
