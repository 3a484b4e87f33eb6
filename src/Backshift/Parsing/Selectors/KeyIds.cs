using System.Globalization;
using Backshift.Data;

namespace Backshift.Parsing;

/// <summary>Gives distinct keys distinct ids, which are the same in every culture.</summary>
internal static class KeyIds
{
    public static SeriesKey[] Of<TKey>(List<TKey> keys)
    {
        string[] texts = SpellAll(keys);
        string[] ids = Distinguish(texts);
        HashSet<string> repeated = [.. texts.Where((text, i) => text != ids[i])];
        return [.. keys.Select((key, i) => new SeriesKey(key, ids[i], repeated.Contains(texts[i])))];
    }

    /// <summary>The text of one key, or of one item of a key.</summary>
    public static string TextOf(object? key) => SpellAll([key])[0];

    private static string[] SpellAll<TKey>(List<TKey> keys)
    {
        // Tuples and records spell their members in the current culture, and take no other.
        CultureInfo callers = CultureInfo.CurrentCulture;
        CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;
        try
        {
            return [.. keys.Select(key => Spell(key))];
        }
        finally
        {
            CultureInfo.CurrentCulture = callers;
        }
    }

    private static string Spell(object? key)
    {
        if (key is null)
        {
            return "(null)";
        }

        string text = TypedValue.IsDate(key)
            ? TypedValue.Spell(key, stackalloc char[TypedValue.LongestText]).ToString()
            : IdText.Of(IdText.Spellable(key));

        // An empty id stands for data that has only one series.
        return text.Length == 0 ? "(empty)" : text;
    }

    /// <summary>Numbers the repeats of each text from 2, passing over any id that is another key's own text.</summary>
    private static string[] Distinguish(string[] texts)
    {
        var taken = new HashSet<string>(texts, StringComparer.Ordinal);
        if (taken.Count == texts.Length)
        {
            return texts;
        }

        var lastNumbers = new Dictionary<string, int>(StringComparer.Ordinal);
        var ids = new string[texts.Length];
        for (int i = 0; i < ids.Length; i++)
        {
            string text = texts[i];
            ids[i] = text;
            if (lastNumbers.TryAdd(text, 1))
            {
                continue;
            }

            while (!taken.Add(ids[i]))
            {
                lastNumbers[text]++;
                ids[i] = Invariant($"{text} #{lastNumbers[text]}");
            }
        }

        return ids;
    }
}
