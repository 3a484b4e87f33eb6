using System.CommandLine;
using Backshift.Arima;
using Backshift.Files;
using Backshift.Inference;
using Backshift.StateSpace;

namespace Backshift.Cli.Commands;

internal sealed class StateSpaceCommand : FitCommand
{
    private readonly Option<string> system = new("--system") { HelpName = "local-level|local-trend|structural|arima|FILE.json", Description = "The model (default: local-level)" };
    private readonly Option<bool> components = new("--components") { Description = "Show the smoothed states with their standard errors, and the adjusted series where there is a season" };
    private readonly Option<int?> paths = new("--paths") { HelpName = "N", Description = "Simulate this many paths over the horizon" };
    private readonly Option<long?> seed = new("--seed") { HelpName = "N", Description = "The seed of the simulated paths (default: 1)" };
    private readonly ArimaOrderOptions orders = new();

    public StateSpaceCommand()
        : base("statespace", "Fit a linear Gaussian state-space model, smooth its states and fill missing values", TestNames.OfSeries(),
            "statespace data/classic/nile.csv flow --system local-level --horizon 5",
            "statespace data/classic/airline.csv \"log(passengers)\" --system structural --components",
            "statespace data/classic/approval.csv --system arima --order 1,0,0") =>
        this.AddOptions([system, components, paths, seed, .. orders.All]);

    protected override ParametricModel Specify(ParseResult parsed)
    {
        string name = parsed.GetValue(system) ?? "local-level";
        if (name == "arima")
        {
            parsed.Refuse("does not apply to --system arima", paths);
            return orders.Named(parsed) ?? (ParametricModel)orders.Search(parsed);
        }

        parsed.Refuse("needs --system arima", orders.All);
        return name switch
        {
            "local-level" => StateSpaceModel.LocalLevel(),
            "local-trend" => StateSpaceModel.LocalTrend(),
            "structural" => StateSpaceModel.Structural(),
            _ => name.EndsWith(".json", StringComparison.OrdinalIgnoreCase) || File.Exists(name) ? SystemFile.Read(name) : throw new InputException($"--system does not take '{name}'. It takes {system.HelpName}."),
        };
    }

    protected override Func<Fit, ForecastOptions, IEnumerable<IDescribable?>> Extras(ParseResult parsed)
    {
        (int? horizon, int? count, long start, bool parts) = (parsed.GetValue(Forecasting.Horizon), parsed.GetValue(paths), parsed.GetValue(seed) ?? 1, parsed.GetValue(components));
        parsed.Refuse("needs --horizon", horizon is null ? [paths] : []);
        parsed.Refuse("needs --paths", count is null ? [seed] : []);

        // A page or a chart shows the components unasked.
        parts |= Options.Any(option => option.Name is "--report" or "--chart" && parsed.Has(option));
        return (fit, options) =>
        {
            StateEstimates states = fit is ArimaFit arima ? arima.Smooth(options.Cancellation) : ((StateSpaceFit)fit).Smooth(options.Cancellation);
            return [states, parts ? states.Components : null, count is null ? null : ((StateSpaceFit)fit).Simulate(horizon!.Value, count.Value, start, options.Future, options.Cancellation)];
        };
    }
}
