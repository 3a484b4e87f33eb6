using System.CommandLine;
using Backshift.Arima;
using Backshift.Data;
using Backshift.Forecasting;
using Backshift.Inference;

namespace Backshift.Cli;

/// <summary>The options that ask the forecast command for sums over time, and for the paths behind them.</summary>
internal sealed class SumOptions
{
    private readonly FlagOption total = new(
        "--total",
        "Forecast the sum over the horizon, with its limits",
        OptionTraits.AddsTable
    );
    private readonly SumByOption sumBy = new();
    private readonly IntegerOption paths = new(
        "--paths",
        "N",
        "Simulate this many paths over the horizon",
        OptionTraits.AddsTable
    );
    private readonly SeedOption seed = new("The seed of the simulated paths (default: 1)", OptionTraits.OutsideModel);

    public Option[] All => [total, sumBy, paths, seed];

    /// <summary>What is asked of each fit; null where none of the options was given.</summary>
    public SumRequest? Read(ParseResult parsed)
    {
        if (!parsed.GetValue(total) && !parsed.Has(sumBy) && !parsed.Has(paths))
        {
            parsed.Refuse("needs --total, --sum-by or --paths", seed);
            return null;
        }

        return new SumRequest
        {
            WantsTotal = parsed.GetValue(total),
            Period = sumBy.Read(parsed),
            PathCount = parsed.GetValue(paths),
            Draws = new PathOptions { Seed = seed.Read(parsed) },
            HasSeed = parsed.Has(seed),
        };
    }
}

/// <summary>The sums and paths that are asked of each fit.</summary>
internal sealed record SumRequest
{
    public bool WantsTotal { get; init; }

    public SumPeriod? Period { get; init; }

    public int? PathCount { get; init; }

    public required PathOptions Draws { get; init; }

    public bool HasSeed { get; init; }

    /// <summary>An outcome, which has a model and its forecast, with the sums and the paths.</summary>
    /// <param name="outcome">The outcome.</param>
    /// <param name="options">Those of its forecast.</param>
    /// <param name="data">The rows that were read, if any, for a saved model that does not keep its past.</param>
    public Outcome AddTo(Outcome outcome, ForecastOptions options, Table data)
    {
        // A model of several series has no one forecast, and is refused below.
        int horizon = outcome.Forecast?.Count ?? 0;
        Table? history = data.ColumnNames.Count == 0 ? null : data;
        PathOptions listed = Draws with { Paths = PathCount };
        (ForecastTotal? total, ForecastSums? sums, FuturePaths? paths) = outcome.Model switch
        {
            MixtureFit fit => (
                WantsTotal ? fit.ForecastTotal(horizon, options, Draws) : null,
                Period is null ? null : fit.ForecastSums(Period, horizon, options, Draws, history),
                PathCount is null ? null : fit.Simulate(horizon, options, listed)
            ),
            ArimaFit fit => (
                WantsTotal ? TotalOf(fit, horizon, options) : null,
                Period is null ? null : fit.ForecastSums(Period, horizon, options, Draws, history),
                PathCount is null ? null : fit.Simulate(horizon, options, listed)
            ),
            _ => throw new InputException(
                "--total, --sum-by and --paths need the automatic forecast or an ARIMA model, "
                    + $"and the saved model is {outcome.Model!.ModelName}."
            ),
        };
        return outcome.With([total, sums, paths?.Paths]) with { Total = total, Sums = sums };
    }

    /// <summary>An ARIMA model's total is exact where it can be, unless a seed asks for that of its paths.</summary>
    private ForecastTotal TotalOf(ArimaFit fit, int horizon, ForecastOptions options) =>
        HasSeed ? fit.Simulate(horizon, options, Draws).Total : fit.ForecastTotal(horizon, options);
}
