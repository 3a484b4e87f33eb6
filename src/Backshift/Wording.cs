using System.Globalization;
using System.Text;

namespace Backshift;

/// <summary>Culture-free pieces of messages and labels.</summary>
internal static class Wording
{
    public static string Number(double value, int digits = 6) =>
        value.ToString("G" + Integer(digits), CultureInfo.InvariantCulture).Replace('E', 'e');

    public static string Integer(long value) => value.ToString(CultureInfo.InvariantCulture);

    public static string Count(long count, string noun) => $"{Integer(count)} {noun}{(count == 1 ? "" : "s")}";

    /// <summary>Quotes users' text, cut short and with no control characters, so that a message stays one safe line.</summary>
    public static string Quote(string text) => $"'{Printable(text.Length > 80 ? text[..77] + "..." : text)}'";

    /// <summary>Replaces control characters, which a terminal would obey, with spaces.</summary>
    public static string Printable(string text) =>
        text.Any(char.IsControl) ? new string([.. text.Select(c => char.IsControl(c) ? ' ' : c)]) : text;

    /// <summary>Joins items as "a, b and c".</summary>
    public static string List(IEnumerable<string> items, string conjunction = "and")
    {
        string[] all = [.. items];
        return all.Length < 2 ? string.Concat(all) : $"{string.Join(", ", all[..^1])} {conjunction} {all[^1]}";
    }

    /// <summary>Spells an enumeration's member as the command line and JSON do: NotConverged is not-converged.</summary>
    public static string Kebab<T>(T value)
        where T : struct, Enum
    {
        var text = new StringBuilder();
        char previous = 'A';
        foreach (char c in value.ToString())
        {
            if (char.IsUpper(c) && !char.IsUpper(previous))
            {
                text.Append('-');
            }

            text.Append(char.ToLowerInvariant(c));
            previous = c;
        }

        return text.ToString();
    }

    /// <summary>The error for a name that does not exist, with the nearest one that does.</summary>
    public static InputException Unknown(string kind, string name, IReadOnlyCollection<string> known)
    {
        string? nearest = known.MinBy(candidate => EditDistance(name, candidate));
        string hint = nearest is null ? "" : $" The nearest is {Quote(nearest)}.";
        string all = known.Count is > 1 and <= 20 ? $" There are: {string.Join(", ", known.Select(Quote))}." : "";
        return new InputException($"There is no {kind} {Quote(name)}.{hint}{all}");
    }

    private static int EditDistance(string a, string b)
    {
        const int Longest = 100;
        int[] row = [.. Enumerable.Range(0, Math.Min(b.Length, Longest) + 1)];
        for (int i = 0; i < Math.Min(a.Length, Longest); i++)
        {
            int diagonal = row[0]++;
            for (int j = 1; j < row.Length; j++)
            {
                int swap = diagonal + (char.ToUpperInvariant(a[i]) == char.ToUpperInvariant(b[j - 1]) ? 0 : 1);
                diagonal = row[j];
                row[j] = Math.Min(swap, Math.Min(row[j], row[j - 1]) + 1);
            }
        }

        return row[^1];
    }
}
