using System.CommandLine;
using System.CommandLine.Parsing;

namespace Backshift.Cli;

/// <summary>Finds and words what is wrong with a command line.</summary>
internal static class UsageErrors
{
    /// <summary>The first mistyped option, if any. The parser takes one for the next argument.</summary>
    /// <remarks>A value after an equals sign, and whatever follows a lone <c>--</c>, is never an option.</remarks>
    public static string? UnknownOption(ParseResult parsed, IReadOnlyList<string> args)
    {
        bool IsTakenForValue(string word) =>
            parsed.Tokens.Any(token => token.Type == TokenType.Argument && token.Value == word);

        return args.TakeWhile(word => word != "--")
            .FirstOrDefault(word => word.StartsWith("--", StringComparison.Ordinal) && IsTakenForValue(word));
    }

    /// <summary>The parser's message, unless that is about a whole number, which it calls by its .NET type.</summary>
    public static string Describe(ParseError error)
    {
        if (error.SymbolResult is not OptionResult { Tokens: [Token value] } result)
        {
            return error.Message;
        }

        return result.Option switch
        {
            Option<int> or Option<int?> => NotWholeNumber(result.Option, value.Value),
            Option<long> or Option<long?> => NotWholeNumber(result.Option, value.Value),
            _ => $"{result.Option.Name} does not take '{value.Value}'.",
        };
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
