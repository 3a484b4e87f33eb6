using System.CommandLine;
using Backshift.Arima;
using Backshift.Files;
using Backshift.Inference;
using Backshift.StateSpace;

namespace Backshift.Cli;

/// <summary>The statespace command: a structural model, an ARIMA model, or a system from a file.</summary>
internal sealed class StateSpaceCommand : FitCommand
{
    public const string CommandName = "statespace";

    private const string Purpose = "Fit a linear Gaussian state-space model, smooth its states and fill missing values";

    private readonly TextOption system = new(
        "--system",
        "local-level|local-trend|structural|arima|FILE.json",
        "The model (default: local-level)",
        OptionTraits.ReadsFile
    );
    private readonly FlagOption components = new(
        "--components",
        "Show the smoothed states with their standard errors, and the adjusted series where there is a season",
        OptionTraits.AddsTable
    );
    private readonly IntegerOption paths = new(
        "--paths",
        "N",
        "Simulate this many paths over the horizon",
        OptionTraits.AddsTable
    );
    private readonly SeedOption seed = new("The seed of the simulated paths (default: 1)", OptionTraits.OutsideModel);
    private readonly ArimaOrderOptions orders = new();

    public StateSpaceCommand()
        : base(CommandName, Purpose, TestTable.OfSeries())
    {
        this.AddOptions(system, components, paths, seed);
        this.AddOptions(orders.All);
    }

    public override string[] Examples =>
        [
            "statespace data/classic/nile.csv flow --system local-level --horizon 5",
            "statespace data/classic/airline.csv \"log(passengers)\" --system structural --components",
            "statespace data/classic/approval.csv --system arima --order 1,0,0",
        ];

    protected override ParametricModel Specify(ParseResult parsed)
    {
        string? name = parsed.GetValue(system);
        if (name == "arima")
        {
            parsed.Refuse("does not apply to --system arima", paths);
            ParametricModel? named = orders.ReadModel(parsed);
            return named ?? orders.ReadSearch(parsed);
        }

        parsed.Refuse("needs --system arima", orders.All);
        return name switch
        {
            null or "local-level" => StateSpaceModel.LocalLevel(),
            "local-trend" => StateSpaceModel.LocalTrend(),
            "structural" => StateSpaceModel.Structural(),
            _ when NamesFile(name) => SystemFile.Read(name),
            _ => throw new InputException($"--system does not take '{name}'. It takes {system.HelpName}."),
        };
    }

    protected override FurtherResults ReadFurtherResults(ParseResult parsed)
    {
        Forecasting.RefuseWithoutHorizon(parsed, paths);
        parsed.RefuseWithout(paths, seed);
        HorizonRequest? horizon = Forecasting.ReadHorizon(parsed);
        int? pathCount = parsed.GetValue(paths);
        long pathSeed = seed.Read(parsed);

        // A page or a chart shows the components unasked.
        bool showsComponents = parsed.GetValue(components) || parsed.Has(Output.Report) || parsed.Has(Output.Chart);
        return (fit, options) =>
        {
            StateEstimates states = Smooth(fit, options.Cancellation);
            List<IDescribable?> results = [states, showsComponents ? states.Components : null];
            if (pathCount is int count)
            {
                var fitted = (StateSpaceFit)fit;
                int periods = horizon!.For(fit, options);
                results.Add(fitted.Simulate(periods, count, pathSeed, options.Future, options.Cancellation));
            }

            return results;
        };
    }

    private static bool NamesFile(string name) =>
        name.EndsWith(".json", StringComparison.OrdinalIgnoreCase) || File.Exists(name);

    private static StateEstimates Smooth(Fit fit, CancellationToken cancellation) =>
        fit is ArimaFit arima ? arima.Smooth(cancellation) : ((StateSpaceFit)fit).Smooth(cancellation);
}
