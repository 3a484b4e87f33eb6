using System.CommandLine;
using Backshift.Processes;

namespace Backshift.Cli.Commands;

/// <summary>The process command: the properties of a process that is given, not estimated.</summary>
internal sealed class ProcessCommand : ToolCommand
{
    private readonly ProcessDefinition definition = new();
    private readonly OutputOptions output = new();
    private readonly Option<int?> lags = new("--lags") { HelpName = "K", Description = "The highest lag of the correlogram and the weights" };
    private readonly Option<int?> length = new("--length") { HelpName = "N", Description = "Add Bartlett's standard errors of the autocorrelations of a sample of this length" };
    private readonly Option<bool> spectrum = new("--spectrum") { Description = "Add the table of the spectrum" };
    private readonly Option<int?> past = new("--past") { HelpName = "N", Description = "Add the best linear predictors from this many past values" };
    private readonly Option<string> given = new("--given") { HelpName = "y1,y2", Description = "Add the best linear predictions from these past values, oldest first" };
    private readonly Option<int?> horizon = new("--horizon") { HelpName = "H", Description = "How many periods ahead the predictors go (default: 1)" };

    public ProcessCommand()
        : base("process", "The roots, autocorrelations, weights, spectrum and predictors of a given ARMA or fractional process",
        [
            "process --ar 0.5,0.3 --ma 0.4 --lags 10",
            "process --ma 2 --past 3 --horizon 2",
            "process --ar 1 --sigma2 0.25 --plus \"sigma2=1\"",
        ])
    {
        definition.AddTo(this);
        this.AddOptions(lags, length, spectrum, past, given, horizon);
        AddGroup("Output", output.AddTo);
    }

    public override int Run(ParseResult parsed, Terminal terminal)
    {
        ArmaProcess process = definition.Read(parsed);
        var options = new ProcessOptions
        {
            Lags = parsed.GetValue(lags),
            SampleLength = parsed.GetValue(length),
            ShowSpectrum = parsed.GetValue(spectrum),
            Past = parsed.GetValue(past),
            Given = parsed.Numbers(given),
            Horizon = parsed.GetValue(horizon),
        };
        output.Write(parsed, terminal, new Outcome(() => process.Describe(options)));
        return ExitStatus.Done;
    }
}
