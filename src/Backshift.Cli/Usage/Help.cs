using System.CommandLine;

namespace Backshift.Cli;

/// <summary>
/// Writes --help: a command's own options, then the shared ones by group, then examples. The parser's own layout is not
/// used, because it pads every line to its longest list of choices.
/// </summary>
internal static class Help
{
    /// <summary>The column at which explanations start.</summary>
    private const int Indent = 28;

    /// <summary>The column at which they are wrapped.</summary>
    private const int Width = 110;

    public static void Write(TextWriter output, Command command)
    {
        output.WriteLine($"{command.Description}\n\nUsage: {Usage(command)}");
        WriteSection(output, "Arguments", command.Arguments);
        WriteSection(output, "Commands", command.Subcommands);

        var tool = command as ToolCommand;
        ILookup<string?, Option> groups = command.Options.ToLookup(option => tool?.GroupOf(option));
        WriteSection(output, "Options", groups[null]);
        foreach (IGrouping<string?, Option> group in groups)
        {
            if (group.Key is not null)
            {
                WriteSection(output, group.Key, group);
            }
        }

        output.WriteLine("\nExamples:");
        foreach (string example in tool?.Examples ?? OneExampleOfEach(command))
        {
            output.WriteLine($"  backshift {example}");
        }
    }

    private static string Usage(Command command)
    {
        string name = command is ToolCommand ? command.Name : "COMMAND";
        return string.Join(' ', ["backshift", name, .. command.Arguments.Select(Placeholder), "[options]"]);
    }

    private static string Placeholder(Argument argument) =>
        argument.Arity.MinimumNumberOfValues == 0 ? $"[{argument.Name}]" : argument.Name;

    /// <summary>A command's examples may begin by running other commands, which make its input.</summary>
    private static IEnumerable<string> OneExampleOfEach(Command root)
    {
        foreach (ToolCommand command in root.Subcommands.OfType<ToolCommand>())
        {
            yield return command.Examples.First(example => example.StartsWith(command.Name, StringComparison.Ordinal));
        }
    }

    private static void WriteSection(TextWriter output, string heading, IEnumerable<Symbol> symbols)
    {
        if (!symbols.Any())
        {
            return;
        }

        output.Write($"\n{heading}:\n");
        foreach (Symbol symbol in symbols)
        {
            WriteEntry(output, Label(symbol), Explanation(symbol));
        }
    }

    private static string Label(Symbol symbol) =>
        symbol is Option { HelpName: not null } option ? $"{option.Name} {option.HelpName}" : symbol.Name;

    private static string Explanation(Symbol symbol)
    {
        if (symbol is Option { HasDefaultValue: true } option && option.ValueType != typeof(bool))
        {
            return Invariant($"{option.Description} (default: {option.GetDefaultValue()})");
        }

        return symbol.Description ?? "";
    }

    /// <summary>Writes a label with its explanation beside it, or below it if the label is long.</summary>
    private static void WriteEntry(TextWriter output, string label, string explanation)
    {
        string line = $"  {label}";
        string[] words = explanation.Split(' ');
        for (int i = 0; i < words.Length; i++)
        {
            bool isFull = i == 0 ? line.Length >= Indent - 1 : line.Length + words[i].Length >= Width;
            if (isFull)
            {
                output.WriteLine(line);
                line = "";
            }

            line = $"{line.PadRight(Indent - 1)} {words[i]}";
        }

        output.WriteLine(line);
    }
}
