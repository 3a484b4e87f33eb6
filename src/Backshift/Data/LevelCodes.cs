using System.Globalization;

namespace Backshift.Data;

/// <summary>Numbers the distinct texts of a column from 0, in the order in which they are met.</summary>
internal sealed class LevelCodes
{
    /// <summary>The level of an empty cell.</summary>
    public const string Empty = "";

    private readonly Dictionary<string, int> codes = new(StringComparer.Ordinal);
    private readonly List<string> levels = [];

    /// <summary>Starts from distinct levels that keep their places.</summary>
    public LevelCodes(params string[] known)
    {
        foreach (string level in known)
        {
            Of(level);
        }
    }

    public int Count => levels.Count;

    /// <summary>The level that a number is: its shortest exact spelling, so that 1 and 1.0 are one level.</summary>
    public static string Spell(double number) =>
        double.IsNaN(number) ? Empty : (number + 0.0).ToString(CultureInfo.InvariantCulture);

    /// <summary>The code of a level, which is added if it is new.</summary>
    public int Of(string level)
    {
        if (codes.TryAdd(level, levels.Count))
        {
            levels.Add(level);
        }

        return codes[level];
    }

    /// <summary>The code of a number's level; NaN is an empty cell.</summary>
    public int Of(double number) => Of(Spell(number));

    public bool TryFind(ReadOnlySpan<char> level, out int code) => codes.TryGetBySpan(level, out code);

    public string[] ToArray() => [.. levels];
}
