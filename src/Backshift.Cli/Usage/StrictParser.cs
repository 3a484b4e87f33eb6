using System.CommandLine;

namespace Backshift.Cli;

/// <summary>Parses arguments, and refuses any that are not understood.</summary>
internal static class StrictParser
{
    /// <exception cref="InputException">An option is unknown, or a value is missing or of the wrong kind.</exception>
    public static ParseResult Parse(Command command, IReadOnlyList<string> args)
    {
        // With no replacer, an argument that starts with @ is not a file of further arguments.
        var configuration = new ParserConfiguration { ResponseFileTokenReplacer = null };
        ParseResult parsed = command.Parse(args, configuration);
        if (parsed.Action is { ClearsParseErrors: true })
        {
            return parsed;
        }

        string? unknown = UsageErrors.FindUnknownOption(parsed, args);
        if (unknown is not null)
        {
            throw UsageErrors.NotAnOption(unknown, parsed.CommandResult.Command);
        }

        if (parsed.Errors.Count > 0)
        {
            throw UsageErrors.FromParser(parsed);
        }

        return parsed;
    }
}
