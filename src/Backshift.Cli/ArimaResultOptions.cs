using System.CommandLine;
using Backshift.Arima;
using Backshift.Inference;

namespace Backshift.Cli;

/// <summary>The options that ask an ARIMA fit for paths, sums, backcasts and its trend.</summary>
internal sealed class ArimaResultOptions(HorizonOptions forecasting)
{
    private readonly Option<int?> paths = new("--paths") { HelpName = "N", Description = "Simulate this many paths over the horizon" };
    private readonly Option<bool> bootstrap = new("--bootstrap") { Description = "Draw shocks from the residuals, for limits, paths and the total" };
    private readonly Option<long?> seed = new("--seed") { HelpName = "N", Description = "The seed of the simulated paths (default: 1)" };
    private readonly Option<bool> total = new("--total") { Description = "Forecast the sum over the horizon, with its limits" };
    private readonly Option<int?> backcast = new("--backcast") { HelpName = "N", Description = "Estimate this many periods before the sample" };
    private readonly Option<bool> beveridgeNelson = new("--beveridge-nelson") { Description = "Split the series into a random-walk trend and a cycle" };

    public Option[] All => [paths, bootstrap, seed, total, backcast, beveridgeNelson];

    /// <summary>Reads the options once, and returns what adds their results to a fit's outcome.</summary>
    public Func<Job, Outcome, Outcome> Read(ParseResult parsed)
    {
        (int? horizon, int? count, int? before) = (parsed.GetValue(forecasting.Horizon), parsed.GetValue(paths), parsed.GetValue(backcast));
        (bool resample, bool sum, bool decompose) = (parsed.GetValue(bootstrap), parsed.GetValue(total), parsed.GetValue(beveridgeNelson));
        parsed.Refuse("needs --horizon", horizon is null ? [paths, bootstrap, total] : []);
        parsed.Refuse("needs --paths or --bootstrap", count is null && !resample ? [seed] : []);
        if (!Array.Exists(All, parsed.Has))
        {
            return (_, outcome) => outcome;
        }

        PathOptions draws = Draws(parsed);
        ForecastOptions shared = forecasting.Read(parsed);
        return (job, outcome) =>
        {
            var fit = (ArimaFit)outcome.Model!;
            ForecastOptions options = shared with { Future = job.Future, Cancellation = job.Cancellation };
            IDescribable?[] parts =
            [
                !sum ? null : resample ? fit.Simulate(horizon!.Value, options, draws, job.Cancellation).Total : fit.ForecastTotal(horizon!.Value, options),
                count is null ? null : fit.Simulate(horizon!.Value, options, draws with { Paths = count }, job.Cancellation).Paths,
                before is { } periods ? fit.Backcast(periods) : null,
                decompose ? fit.BeveridgeNelson() : null,
            ];
            return outcome with { Describe = () => outcome.Describe().With(parts) };
        };
    }

    /// <summary>What makes the forecast under --bootstrap; null without it.</summary>
    public Func<Fit, int, ForecastOptions, CancellationToken, Forecast>? Predictor(ParseResult parsed) => Draws(parsed) is { Bootstrap: true } draws
        ? (fit, horizon, options, cancellation) => ((ArimaFit)fit).Simulate(horizon, options, draws, cancellation).Forecast
        : null;

    private PathOptions Draws(ParseResult parsed) => new() { Seed = parsed.GetValue(seed) ?? 1, Bootstrap = parsed.GetValue(bootstrap) };
}
