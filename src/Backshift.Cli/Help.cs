using System.CommandLine;
using Backshift.Cli.Commands;

namespace Backshift.Cli;

/// <summary>Writes --help: a command's own options, then the shared ones by group, then examples. The parser's layout pads every line to its longest list of choices.</summary>
internal static class Help
{
    private const int Indent = 28, Width = 110;

    public static void Write(TextWriter output, Command command)
    {
        var tool = command as ToolCommand;
        IEnumerable<string> arguments = command.Arguments.Select(argument => argument.Arity.MinimumNumberOfValues == 0 ? $"[{argument.Name}] " : $"{argument.Name} ");
        output.WriteLine($"{command.Description}\n\nUsage: backshift {(tool is null ? "COMMAND" : tool.Name)} {string.Concat(arguments)}[options]");
        Section(output, "Arguments", command.Arguments.Select(argument => (argument.Name, argument.Description)));
        Section(output, "Commands", command.Subcommands.Select(other => (other.Name, other.Description)));
        foreach (IGrouping<string?, Option> group in command.Options.GroupBy(option => tool?.GroupOf(option)).OrderBy(group => group.Key is not null))
        {
            Section(output, group.Key ?? "Options", group.Select(option => (option.HelpName is null ? option.Name : $"{option.Name} {option.HelpName}", Explain(option))));
        }

        output.WriteLine("\nExamples:");
        foreach (string example in tool?.Examples ?? command.Subcommands.OfType<ToolCommand>().Select(other => other.Examples.First(example => example.StartsWith(other.Name, StringComparison.Ordinal))))
        {
            output.WriteLine($"  backshift {example}");
        }
    }

    private static string? Explain(Option option) => option.HasDefaultValue && option.ValueType != typeof(bool) && option.GetDefaultValue() is { } value
        ? Invariant($"{option.Description} (default: {value})")
        : option.Description;

    private static void Section(TextWriter output, string heading, IEnumerable<(string Name, string? Text)> entries)
    {
        foreach (((string name, string? text), int index) in entries.Select((entry, index) => (entry, index)))
        {
            output.Write(index == 0 ? $"\n{heading}:\n" : "");
            string line = $"  {name}";
            foreach ((string word, int place) in (text ?? "").Split(' ').Select((word, place) => (word, place)))
            {
                if (place == 0 ? line.Length >= Indent - 1 : line.Length + word.Length >= Width)
                {
                    output.WriteLine(line);
                    line = "";
                }

                line = $"{line.PadRight(Indent - 1)} {word}";
            }

            output.WriteLine(line);
        }
    }
}
