using System.CommandLine;
using Backshift.Data;
using Backshift.Files;

namespace Backshift.Cli;

/// <summary>The show command: what was read from a file, or with CSV, the tidy table itself.</summary>
internal sealed class ShowCommand : ToolCommand
{
    public const string CommandName = "show";

    private readonly InputOptions input = new();

    public ShowCommand()
        : base(CommandName, "Show what is read from a file, or write it as a tidy table")
    {
        Arguments.Add(input.File);
        AddGroup("Input", input.All);
        AddGroup(OutputGroup, Output.WithoutPlot);
    }

    public override string[] Examples =>
        ["show data/classic/us-macro.csv", "show data/classic/airline.csv --aggregate year --format csv"];

    public override int Run(ParseResult parsed, Terminal terminal)
    {
        Rendering rendering = Output.Read(parsed, chartWidth: 0);
        if (Output.WritesTable(parsed) && !parsed.Has(Output.Table))
        {
            return WriteTidyTable(parsed, terminal, rendering);
        }

        TableSummary summary = input.Summarize(parsed, terminal);
        Finish(parsed, terminal, new Outcome(summary.Describe));
        if (summary.Problem is null)
        {
            return ExitStatus.Done;
        }

        terminal.Output.Flush();
        terminal.Say(AdviceWording.MessageOf(summary.Problem));
        return ExitStatus.BadInput;
    }

    /// <summary>
    /// A cell that is no number must not pass into a tidy table, where it would look sound or missing.
    /// </summary>
    private static Outcome Tidy(Job job)
    {
        TableSummary summary = TableSummary.Of(job.Data);
        if (summary.Problem is not null)
        {
            throw summary.Problem;
        }

        return new Outcome(summary.Describe);
    }

    private int WriteTidyTable(ParseResult parsed, Terminal terminal, Rendering rendering)
    {
        SampleSelection sample = input.ReadSample(parsed);
        using DataFile file = input.Open(parsed, terminal, columns: null);
        if (!file.HasManySeries)
        {
            Table table = InputOptions.TellingChoices(file, terminal, file.ReadTable);
            return Finish(parsed, terminal, Tidy(new Job(sample.Apply(table), Future: null, terminal.Cancellation)));
        }

        var plan = new BatchPlan(sample, Tidy, rendering.WithIdColumns(file.IdColumns), Pool: null);
        var run = new BatchRun(plan, new BatchOptions(), Output, parsed, terminal);
        return InputOptions.TellingChoices(file, terminal, () => run.Run(file, futureFile: null));
    }
}
