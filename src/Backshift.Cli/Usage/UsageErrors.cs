using System.CommandLine;
using System.CommandLine.Parsing;

namespace Backshift.Cli;

/// <summary>Finds and words what is wrong with a command line.</summary>
internal static class UsageErrors
{
    /// <summary>The first mistyped option, if any. The parser takes one for the next argument.</summary>
    /// <remarks>A value after an equals sign, and whatever follows a lone <c>--</c>, is never an option.</remarks>
    public static string? FindUnknownOption(ParseResult parsed, IReadOnlyList<string> args)
    {
        bool IsTakenForValue(string word) =>
            parsed.Tokens.Any(token => token.Type == TokenType.Argument && token.Value == word);

        return args.TakeWhile(word => word != "--")
            .FirstOrDefault(word => word.StartsWith("--", StringComparison.Ordinal) && IsTakenForValue(word));
    }

    /// <summary>The refusal of a mistyped option, which names the command's nearest one.</summary>
    public static InputException NotAnOption(string word, Command command)
    {
        string typed = word.Split('=')[0];
        string? nearest = command.Options.Select(option => option.Name).MaxBy(known => Likeness(typed, known));
        return new InputException(
            $"'{typed}' is not an option of {command.Name}. The nearest is '{nearest}'; --help lists them all."
        );
    }

    /// <summary>All that the parser itself found wrong, as one refusal.</summary>
    public static InputException FromParser(ParseResult parsed)
    {
        string causes = string.Join(' ', parsed.Errors.Select(Describe));
        Command chosen = parsed.CommandResult.Command;
        string help = chosen is ToolCommand ? $"backshift {chosen.Name} --help" : "backshift --help";
        return new InputException($"{causes} See '{help}'.");
    }

    /// <summary>The length of the common start, with ties broken by the share of letters in common.</summary>
    private static double Likeness(string typed, string known)
    {
        int commonStart = typed.AsSpan().CommonPrefixLength(known);
        double sharedLetters = typed.Intersect(known).Count() / (double)known.Length;
        return commonStart + sharedLetters;
    }

    /// <summary>The parser's message, unless that is about a value, whose kind it calls by its .NET type.</summary>
    private static string Describe(ParseError error)
    {
        if (error.SymbolResult is not OptionResult { Tokens.Count: 1 } result)
        {
            return error.Message;
        }

        Option option = result.Option;
        string text = result.Tokens[0].Value;
        bool takesWholeNumber = option is Option<int> or Option<int?> or Option<long> or Option<long?>;
        return takesWholeNumber ? NotWholeNumber(option, text) : $"{option.Name} does not take '{text}'.";
    }

    private static string NotWholeNumber(Option option, string text)
    {
        ReadOnlySpan<char> digits = text.StartsWith('-') ? text.AsSpan(1) : text;
        bool isWhole = !digits.IsEmpty && !digits.ContainsAnyExceptInRange('0', '9');
        return isWhole
            ? $"{text} is out of range for {option.Name}."
            : $"{option.Name} takes a whole number, not '{text}'.";
    }
}
