using System.CommandLine;

namespace Backshift.Cli.Commands;

/// <summary>A command of the tool. Each of its <paramref name="examples"/> is what follows "backshift".</summary>
internal abstract class ToolCommand(string name, string description, string[] examples) : Command(name, description)
{
    public string[] Examples { get; } = examples;

    /// <summary>Runs the command and returns the exit status.</summary>
    public abstract int Run(ParseResult parsed, Terminal terminal);
}
