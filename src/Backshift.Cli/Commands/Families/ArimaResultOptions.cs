using System.CommandLine;
using Backshift.Arima;
using Backshift.Inference;

namespace Backshift.Cli;

/// <summary>The options that ask an ARIMA fit for paths, sums, backcasts and its trend.</summary>
internal sealed class ArimaResultOptions(HorizonOptions forecasting)
{
    private readonly IntegerOption paths = new(
        "--paths",
        "N",
        "Simulate this many paths over the horizon",
        OptionTraits.AddsTable
    );
    private readonly FlagOption bootstrap = new(
        "--bootstrap",
        "Draw shocks from the residuals, for limits, paths and the total",
        OptionTraits.OutsideModel
    );
    private readonly SeedOption seed = new("The seed of the simulated paths (default: 1)", OptionTraits.OutsideModel);
    private readonly FlagOption total = new(
        "--total",
        "Forecast the sum over the horizon, with its limits",
        OptionTraits.AddsTable
    );
    private readonly SumByOption sumBy = new();
    private readonly IntegerOption backcast = new(
        "--backcast",
        "N",
        "Estimate this many periods before the sample",
        OptionTraits.AddsTable
    );
    private readonly FlagOption beveridgeNelson = new(
        "--beveridge-nelson",
        "Split the series into a random-walk trend and a cycle",
        OptionTraits.AddsTable
    );

    public Option[] All => [paths, bootstrap, seed, total, sumBy, backcast, beveridgeNelson];

    /// <summary>The results asked for; null where none of the options was given.</summary>
    public Request? Read(ParseResult parsed)
    {
        forecasting.RefuseWithoutHorizon(parsed, paths, bootstrap, total, sumBy);
        if (!parsed.Has(paths) && !parsed.GetValue(bootstrap) && !parsed.Has(sumBy))
        {
            parsed.Refuse("needs --paths or --bootstrap, or --sum-by", seed);
        }

        if (!Array.Exists(All, parsed.Has))
        {
            return null;
        }

        return new Request
        {
            Horizon = forecasting.ReadHorizon(parsed),
            Draws = ReadDraws(parsed),
            PathCount = parsed.GetValue(paths),
            BackcastPeriods = parsed.GetValue(backcast),
            WantsTotal = parsed.GetValue(total),
            SumBy = sumBy.Read(parsed),
            WantsTrend = parsed.GetValue(beveridgeNelson),
        };
    }

    /// <summary>What makes the forecast under --bootstrap; null without it.</summary>
    public Predictor? ReadPredictor(ParseResult parsed)
    {
        PathOptions draws = ReadDraws(parsed);
        if (!draws.Bootstrap)
        {
            return null;
        }

        return (fit, horizon, options) =>
            ((ArimaFit)fit).Simulate(horizon, options, draws, options.Cancellation).Forecast;
    }

    private PathOptions ReadDraws(ParseResult parsed) =>
        new() { Seed = seed.Read(parsed), Bootstrap = parsed.GetValue(bootstrap) };

    /// <summary>What is asked of each fit.</summary>
    internal sealed class Request
    {
        /// <summary>The horizon of the total and the paths; null where there is no forecast, and so neither.</summary>
        public HorizonRequest? Horizon { get; init; }

        public required PathOptions Draws { get; init; }

        public int? PathCount { get; init; }

        public int? BackcastPeriods { get; init; }

        public bool WantsTotal { get; init; }

        public SumPeriod? SumBy { get; init; }

        public bool WantsTrend { get; init; }

        public IEnumerable<IDescribable?> Results(ArimaFit fit, ForecastOptions options)
        {
            int horizon = Horizon?.For(fit, options) ?? 0;
            if (WantsTotal)
            {
                yield return Draws.Bootstrap
                    ? fit.Simulate(horizon, options, Draws, options.Cancellation).Total
                    : fit.ForecastTotal(horizon, options);
            }

            if (SumBy is not null)
            {
                yield return fit.ForecastSums(SumBy, horizon, options, Draws);
            }

            if (PathCount is not null)
            {
                PathOptions listed = Draws with { Paths = PathCount };
                yield return fit.Simulate(horizon, options, listed, options.Cancellation).Paths;
            }

            if (BackcastPeriods is not null)
            {
                yield return fit.Backcast(BackcastPeriods.Value);
            }

            if (WantsTrend)
            {
                yield return fit.BeveridgeNelson();
            }
        }
    }
}
