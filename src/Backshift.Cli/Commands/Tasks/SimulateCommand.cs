using System.CommandLine;
using Backshift.Processes;

namespace Backshift.Cli;

/// <summary>The simulate command: seeded draws of a given process.</summary>
internal sealed class SimulateCommand : ToolCommand
{
    public const string CommandName = "simulate";

    private const int DefaultLength = 100;

    private readonly ProcessDefinition definition = new();
    private readonly Option<int> length = new("--length")
    {
        HelpName = "N",
        Description = "The number of periods",
        DefaultValueFactory = _ => DefaultLength,
    };
    private readonly Option<long> seed = new("--seed")
    {
        HelpName = "S",
        Description = "The same seed gives the same draws",
        DefaultValueFactory = _ => 1,
    };
    private readonly Option<int> paths = new("--paths")
    {
        HelpName = "N",
        Description = "The number of independent paths",
        DefaultValueFactory = _ => 1,
    };
    private readonly TextOption initial = new(
        "--initial",
        "y1,y2",
        "The values just before the first, oldest first, in place of a stationary start"
    );
    private readonly TextOption drift = new("--drift", "B", "The slope of a straight line that is added to the mean");

    public SimulateCommand()
        : base(CommandName, "Draw series from a given ARMA or fractional process, from an exact stationary start")
    {
        this.AddOptions(definition.All);
        this.AddOptions(length, seed, paths, initial, drift);
        AddGroup(OutputGroup, Output.All);

        // The result is data for another command, and text shows only the ends of a long table.
        Output.DefaultToCsv();
    }

    public override string[] Examples =>
        [
            "simulate --ar 0.8 --length 200 --seed 7",
            "simulate --ar 1 --ma=-0.4 --drift 0.1 --initial 100 --paths 5",
            "simulate --fractional 0.3 --length 1000",
        ];

    public override int Run(ParseResult parsed, Terminal terminal)
    {
        var options = new SimulationOptions
        {
            Seed = parsed.GetValue(seed),
            Paths = parsed.GetValue(paths),
            InitialValues = initial.ReadNumbers(parsed),
            Drift = drift.ReadNumber(parsed) ?? 0,
        };
        ArmaProcess process = definition.Read(parsed);
        Simulation simulation = process.Simulate(parsed.GetValue(length), options, terminal.Cancellation);
        new ResultWriter(Output, parsed, terminal).WriteLong(new Outcome(simulation.Describe));
        return ExitStatus.Done;
    }
}
