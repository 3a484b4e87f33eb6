using System.CommandLine;

namespace Backshift.Cli;

/// <summary>A command of the tool.</summary>
internal abstract class ToolCommand : Command
{
    /// <summary>The heading in the help of the options that say what is written.</summary>
    protected const string OutputGroup = "Output";

    private readonly Dictionary<Option, string> groups = [];

    protected ToolCommand(string name, string description)
        : base(name, description)
    {
        Output = new OutputOptions(MainCsv);
    }

    /// <summary>Command lines for the help, each without its leading "backshift".</summary>
    public abstract string[] Examples { get; }

    protected OutputOptions Output { get; }

    /// <summary>Runs the command and returns the exit status.</summary>
    public abstract int Run(ParseResult parsed, Terminal terminal);

    /// <summary>Refuses, before any work, outputs that would do harm or could not be written.</summary>
    public void CheckOutputs(ParseResult parsed, Terminal terminal)
    {
        Destinations.Check(parsed, terminal);
        Output.RefuseUnreadable(parsed, terminal);
    }

    /// <summary>The heading under which the help lists a shared option; null for the command's own.</summary>
    public string? GroupOf(Option option) => groups.GetValueOrDefault(option);

    /// <summary>The table that CSV shows where --table names none.</summary>
    protected virtual Rendering MainCsv(ParseResult parsed) => Rendering.TableCsv(name: null);

    /// <summary>Adds shared options under a heading.</summary>
    protected void AddGroup(string heading, params Option[] options)
    {
        foreach (Option option in options)
        {
            Options.Add(option);
            groups[option] = heading;
        }
    }

    /// <summary>Writes the command's one result, and returns the exit status.</summary>
    protected int Finish(ParseResult parsed, Terminal terminal, Outcome outcome, Action? writeOthers = null)
    {
        new ResultWriter(Output, parsed, terminal).Write(outcome, writeOthers);
        return ExitStatus.Done;
    }
}
