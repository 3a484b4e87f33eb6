using System.CommandLine;
using Backshift.Processes;

namespace Backshift.Cli;

/// <summary>The process command: the properties of a process that is given, not estimated.</summary>
internal sealed class ProcessCommand : ToolCommand
{
    public const string CommandName = "process";

    private const string Purpose =
        "The roots, autocorrelations, weights, spectrum and predictors of a given ARMA or fractional process";

    private readonly ProcessDefinition definition = new();
    private readonly IntegerOption lags = new("--lags", "K", "The highest lag of the correlogram and the weights");
    private readonly IntegerOption length = new(
        "--length",
        "N",
        "Add Bartlett's standard errors of the autocorrelations of a sample of this length"
    );
    private readonly FlagOption spectrum = new("--spectrum", "Add the table of the spectrum", OptionTraits.AddsTable);
    private readonly IntegerOption past = new(
        "--past",
        "N",
        "Add the best linear predictors from this many past values",
        OptionTraits.AddsTable
    );
    private readonly TextOption given = new(
        "--given",
        "y1,y2",
        "Add the best linear predictions from these past values, oldest first",
        OptionTraits.AddsTable
    );
    private readonly IntegerOption horizon = new(
        "--horizon",
        "H",
        "How many periods ahead the predictors go (default: 1)"
    );

    public ProcessCommand()
        : base(CommandName, Purpose)
    {
        this.AddOptions(definition.All);
        this.AddOptions(lags, length, spectrum, past, given, horizon);
        AddGroup(OutputGroup, Output.All);
    }

    public override string[] Examples =>
        [
            "process --ar 0.5,0.3 --ma 0.4 --lags 10",
            "process --ma 2 --past 3 --horizon 2",
            "process --ar 1 --sigma2 0.25 --plus \"sigma2=1\"",
        ];

    public override int Run(ParseResult parsed, Terminal terminal)
    {
        ArmaProcess process = definition.Read(parsed);
        var options = new ProcessOptions
        {
            Lags = parsed.GetValue(lags),
            SampleLength = parsed.GetValue(length),
            ShowSpectrum = parsed.GetValue(spectrum),
            Past = parsed.GetValue(past),
            Given = given.ReadNumbers(parsed),
            Horizon = parsed.GetValue(horizon),
        };
        return Finish(parsed, terminal, new Outcome(() => process.Describe(options)));
    }
}
