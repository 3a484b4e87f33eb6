using System.CommandLine;
using Backshift.Files;
using Backshift.Inference;
using Backshift.Reports;

namespace Backshift.Cli;

internal enum OutputFormat
{
    Text,
    Json,
}

/// <summary>The options that say where a result goes, and in what format.</summary>
internal sealed class OutputOptions
{
    private readonly Choice<OutputFormat> format = new("--format", "The format of the result (default: text)");
    private readonly Option<string> output = new("--output") { HelpName = "FILE", Description = "Write the result to a file, whole or not at all" };

    public void AddTo(Command command) => command.AddOptions(format, output);

    /// <summary>Writes one result.</summary>
    public void Write(ParseResult parsed, Terminal terminal, Outcome outcome)
    {
        string? path = parsed.GetValue(output);
        Description description = outcome.Describe();
        string text = format.Read(parsed) == OutputFormat.Json ? description.ToJson() : description.ToString(path is null ? terminal.Width : 0);
        if (path is null)
        {
            terminal.Output.WriteLine(text);
        }
        else
        {
            AtomicFile.Write(path, writer => writer.WriteLine(text));
        }
    }
}
