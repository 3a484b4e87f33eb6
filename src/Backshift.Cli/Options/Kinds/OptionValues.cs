using System.CommandLine;
using System.Globalization;

namespace Backshift.Cli;

/// <summary>Reads numbers from the values of options, in the invariant culture.</summary>
internal static class OptionValues
{
    /// <summary>The number that the text spells, finite or not; null if it spells none.</summary>
    public static double? NumberOrNull(string? text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value) ? value : null;

    /// <summary>The whole number that the text spells in digits alone; null if it spells none.</summary>
    public static int? DigitsOrNull(string text) =>
        int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out int value) ? value : null;

    /// <summary>A finite number.</summary>
    public static double Number(Option option, string text)
    {
        double value = NumberOrNull(text) ?? double.NaN;
        if (!double.IsFinite(value))
        {
            throw new InputException($"{option.Name} takes numbers, and '{text}' is not one.");
        }

        return value;
    }

    /// <summary>Finite numbers between commas.</summary>
    public static double[] Numbers(Option option, string text) =>
        Array.ConvertAll(text.Split(','), part => Number(option, part));

    /// <summary>Whole numbers between commas, none negative.</summary>
    public static int[] Integers(Option option, string text, int fewest, int most)
    {
        string[] parts = text.Split(',', StringSplitOptions.TrimEntries);
        if (parts.Length < fewest || parts.Length > most)
        {
            throw NotIntegers(option, text);
        }

        return Array.ConvertAll(parts, part => DigitsOrNull(part) ?? throw NotIntegers(option, text));
    }

    private static InputException NotIntegers(Option option, string text) =>
        new($"{option.Name} takes whole numbers written {option.HelpName}, not '{text}'.");
}
