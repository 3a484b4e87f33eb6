using System.CommandLine;
using System.Globalization;

namespace Backshift.Cli;

/// <summary>Reads the values of options that hold lists, and refuses options that would have no effect.</summary>
internal static class OptionValues
{
    public static double Number(string option, string text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value) && double.IsFinite(value)
            ? value
            : throw new InputException($"{option} takes numbers, and '{text}' is not one.");

    /// <summary>Numbers between commas; null where the option was not given.</summary>
    public static double[]? Numbers(this ParseResult parsed, Option<string> option) =>
        parsed.GetValue(option) is { } text ? Array.ConvertAll(text.Split(','), part => Number(option.Name, part)) : null;

    /// <summary>From <paramref name="least"/> to <paramref name="most"/> whole numbers between commas, none negative.</summary>
    public static int[] Integers(Option option, string text, int least, int most)
    {
        int[] values = Array.ConvertAll(text.Split(','), part => int.TryParse(part.Trim(), NumberStyles.None, CultureInfo.InvariantCulture, out int value) ? value : -1);
        return values.Length >= least && values.Length <= most && !values.Contains(-1)
            ? values
            : throw new InputException($"{option.Name} takes whole numbers written {option.HelpName}, not '{text}'.");
    }

    public static bool Has(this ParseResult parsed, Option option) => parsed.GetResult(option) is { Implicit: false };

    /// <summary>Refuses the first of <paramref name="options"/> that was given, as "--level needs --horizon".</summary>
    public static void Refuse(this ParseResult parsed, string reason, params Option[] options)
    {
        if (Array.Find(options, parsed.Has) is { } given)
        {
            throw new InputException($"{given.Name} {reason}.");
        }
    }

    public static void AddOptions(this Command command, params Option[] options) => Array.ForEach(options, command.Options.Add);
}
