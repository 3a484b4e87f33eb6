using System.CommandLine;

namespace Backshift.Cli.Commands;

/// <summary>A command of the tool. Each of its <paramref name="examples"/> is what follows "backshift".</summary>
internal abstract class ToolCommand(string name, string description, string[] examples) : Command(name, description)
{
    private readonly Dictionary<Option, string> groups = [];

    public string[] Examples { get; } = examples;

    /// <summary>Runs the command and returns the exit status.</summary>
    public abstract int Run(ParseResult parsed, Terminal terminal);

    /// <summary>The heading under which the help lists a shared option; null for the command's own.</summary>
    public string? GroupOf(Option option) => groups.GetValueOrDefault(option);

    /// <summary>Adds shared options under a heading.</summary>
    protected void AddGroup(string heading, Action<Command> add)
    {
        int first = Options.Count;
        add(this);
        foreach (Option option in Options.Skip(first))
        {
            groups[option] = heading;
        }
    }
}
