using System.CommandLine;
using Backshift.Processes;

namespace Backshift.Cli.Commands;

/// <summary>The simulate command: seeded draws of a given process.</summary>
internal sealed class SimulateCommand : ToolCommand
{
    private readonly ProcessDefinition definition = new();
    private readonly OutputOptions output = new();
    private readonly Option<int> length = new("--length") { HelpName = "N", Description = "The number of periods", DefaultValueFactory = _ => 100 };
    private readonly Option<long> seed = new("--seed") { HelpName = "S", Description = "The same seed gives the same draws", DefaultValueFactory = _ => 1 };
    private readonly Option<int> paths = new("--paths") { HelpName = "N", Description = "The number of independent paths", DefaultValueFactory = _ => 1 };
    private readonly Option<string> initial = new("--initial") { HelpName = "y1,y2", Description = "The values just before the first, oldest first, in place of a stationary start" };
    private readonly Option<string> drift = new("--drift") { HelpName = "B", Description = "The slope of a straight line that is added to the mean" };

    public SimulateCommand()
        : base("simulate", "Draw series from a given ARMA or fractional process, from an exact stationary start",
        [
            "simulate --ar 0.8 --length 200 --seed 7",
            "simulate --ar 1 --ma=-0.4 --drift 0.1 --initial 100 --paths 5",
            "simulate --fractional 0.3 --length 1000",
        ])
    {
        definition.AddTo(this);
        this.AddOptions(length, seed, paths, initial, drift);
        AddGroup("Output", output.AddTo);

        // The result is data for another command, and text shows only the ends of a long table.
        Option<string> format = Options.OfType<Option<string>>().Single(option => option.Name == "--format");
        (format.DefaultValueFactory, format.Description) = (_ => "csv", "The format of the result");
    }

    public override int Run(ParseResult parsed, Terminal terminal)
    {
        var options = new SimulationOptions
        {
            Seed = parsed.GetValue(seed),
            Paths = parsed.GetValue(paths),
            InitialValues = parsed.Numbers(initial),
            Drift = parsed.GetValue(drift) is { } slope ? OptionValues.Number(drift.Name, slope) : 0,
        };
        Simulation simulation = definition.Read(parsed).Simulate(parsed.GetValue(length), options, terminal.Cancellation);
        output.Write(parsed, terminal, new Outcome(simulation.Describe));
        return ExitStatus.Done;
    }
}
