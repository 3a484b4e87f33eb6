using System.CommandLine;

namespace Backshift.Cli;

/// <summary>The options of compare that choose, order and label its rows.</summary>
internal sealed class RowOptions
{
    private readonly RepeatableOption rename = new(
        "--rename",
        "NAME=LABEL",
        "The label of a row, a response, a factor, or the rows of a --drop; repeatable"
    );

    public RepeatableOption Drop { get; } =
        new("--drop", "NAMES", "Rows to leave out; a whole term, or a pattern with *, leaves a row of Yes and No");

    public RepeatableOption Keep { get; } = new("--keep", "NAMES", "The only coefficients to show");

    public RepeatableOption Order { get; } =
        new("--order", "NAMES", "The rows that come first; * stands for the rest, as in \"*,const\"");

    public RepeatableOption Statistics { get; } =
        new("--statistics", "NAMES", "The statistics to show in place of the usual ones, such as nobs,r2,sigma");

    public RepeatableOption Tests { get; } =
        new(
            "--test",
            "NAMES",
            "Which of the saved tests to show (default: those that were named when a model was fitted)",
            OptionTraits.AddsTable
        );

    public RepeatableOption Estimates { get; } =
        new(
            "--estimate",
            "EXPR",
            "A function of the coefficients, in each fit that has them; repeatable",
            OptionTraits.AddsTable
        );

    public Option[] All => [rename, Drop, Keep, Order, Statistics, Tests, Estimates];

    /// <summary>The names in an option, which may be repeated and may hold several between commas.</summary>
    public static string[] Names(ParseResult parsed, RepeatableOption option)
    {
        string[] names = [.. option.Read(parsed).SelectMany(text => Split(text, ',')).Select(name => name.Trim())];
        if (names.Contains(""))
        {
            throw new InputException($"{option.Name} holds an empty name.");
        }

        return names;
    }

    public Dictionary<string, string> Labels(ParseResult parsed)
    {
        Dictionary<string, string> labels = [];
        foreach (string text in rename.Read(parsed))
        {
            // The name of a test of restrictions holds an equals sign too, with spaces around it.
            List<string> parts = Split(text, '=');
            int count = 1 + parts.SkipLast(2).TakeWhile(part => part.EndsWith(' ')).Count();
            string name = string.Join('=', parts.Take(count)).Trim();
            string label = string.Join('=', parts.Skip(count)).Trim();
            if (name == "" || label == "" || !labels.TryAdd(name, label))
            {
                throw new InputException($"--rename takes NAME=LABEL, once for each name, not '{text}'.");
            }
        }

        return labels;
    }

    /// <summary>The stretches between those separators that stand in no brackets or back quotes.</summary>
    private static List<string> Split(string text, char separator)
    {
        List<string> parts = [];
        int start = 0;
        int depth = 0;
        bool isQuoted = false;
        for (int i = 0; i < text.Length; i++)
        {
            isQuoted ^= text[i] == '`';
            depth += !isQuoted && text[i] is '(' or '[' ? 1 : 0;
            depth -= !isQuoted && text[i] is ')' or ']' ? 1 : 0;
            if (text[i] == separator && depth == 0 && !isQuoted)
            {
                parts.Add(text[start..i]);
                start = i + 1;
            }
        }

        parts.Add(text[start..]);
        return parts;
    }
}
