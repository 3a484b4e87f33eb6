using System.CommandLine;
using Backshift.Inference;
using Backshift.Volatility;

namespace Backshift.Cli;

/// <summary>The options that ask a GARCH fit for value at risk, its variances and simulated paths.</summary>
internal sealed class GarchResultOptions
{
    private const int MostHoldingPeriods = 100;

    private readonly TextOption riskLevels = new(
        "--risk",
        "95,99",
        "The confidence levels of value at risk and expected shortfall",
        OptionTraits.AddsTable
    );
    private readonly TextOption holdingPeriods = new(
        "--risk-periods",
        "1,10",
        "The holding periods of value at risk (default: 1)",
        OptionTraits.AddsTable
    );
    private readonly FlagOption variances = new(
        "--variances",
        "List each period's conditional variance, standardised residual and value at risk",
        OptionTraits.AddsTable
    );
    private readonly FlagOption newsImpact = new(
        "--news-impact",
        "List the next variance against the last shock",
        OptionTraits.AddsTable
    );
    private readonly IntegerOption simulate = new(
        "--simulate",
        "N",
        "List paths that continue the data for N periods",
        OptionTraits.AddsTable
    );

    // The forecast itself is made of paths, so their number and their seed belong to the model.
    private readonly IntegerOption paths = new(
        "--paths",
        "N",
        "The number of simulated paths (default: 20000 for forecasts, 100000 for value at risk, 1 for --simulate)"
    );

    public SeedOption Seed { get; } = new("The seed of the simulations (default: 1)");

    public FlagOption Candidates { get; } =
        new("--candidates", "List every model of the search, with its criterion", OptionTraits.AddsTable);

    public Option[] All => [Candidates, riskLevels, holdingPeriods, variances, newsImpact, simulate, paths, Seed];

    /// <summary>The paths behind forecasts. A few paths to look at must not become the few behind a quantile.</summary>
    public int? ReadForecastPaths(ParseResult parsed) => parsed.Has(simulate) ? null : parsed.GetValue(paths);

    /// <summary>The results asked for. A model that is saved may be asked to simulate later.</summary>
    public Request Read(ParseResult parsed, HorizonRequest? horizon, bool isSaved)
    {
        RiskOptions risk = ReadRisk(parsed);
        bool simulates =
            horizon is { MayPassOnePeriod: true } || parsed.Has(simulate) || risk.Periods.Max() > 1 || isSaved;
        if (!simulates)
        {
            parsed.Refuse(
                "needs something to simulate: a --horizon or --risk-periods above 1, --simulate or --save",
                paths,
                Seed
            );
        }

        return new Request
        {
            Horizon = horizon,
            Risk = risk,
            WantsRisk = parsed.Has(riskLevels) || parsed.Has(holdingPeriods),
            WantsCandidates = parsed.GetValue(Candidates),
            WantsVariances = parsed.GetValue(variances),
            WantsNewsImpact = parsed.GetValue(newsImpact),
            PathLength = parsed.GetValue(simulate),
            PathCount = parsed.GetValue(paths) ?? 1,
        };
    }

    private RiskOptions ReadRisk(ParseResult parsed)
    {
        var usual = new RiskOptions();
        return usual with
        {
            Levels = riskLevels.ReadNumbers(parsed) ?? usual.Levels,
            Periods = holdingPeriods.ReadIntegers(parsed, fewest: 1, MostHoldingPeriods) ?? usual.Periods,
        };
    }

    /// <summary>What is asked of each fit.</summary>
    internal sealed class Request
    {
        public HorizonRequest? Horizon { get; init; }

        public required RiskOptions Risk { get; init; }

        public bool WantsRisk { get; init; }

        public bool WantsCandidates { get; init; }

        public bool WantsVariances { get; init; }

        public bool WantsNewsImpact { get; init; }

        /// <summary>The periods of each path to list; null lists none.</summary>
        public int? PathLength { get; init; }

        public int PathCount { get; init; }

        public IEnumerable<IDescribable?> Results(GarchFit fit, ForecastOptions options)
        {
            CancellationToken cancellation = options.Cancellation;
            int horizon = Horizon?.For(fit, options) ?? 0;
            if (horizon > 1)
            {
                yield return new Deferred(() => fit.ForecastVolatility(horizon, options, cancellation));
            }

            // Tomorrow's risk is given unasked wherever it needs no future regressors, or a forecast has them already.
            if (WantsRisk || Horizon is not null || !fit.HasRegressors)
            {
                yield return new Deferred(() => fit.ForecastRisk(Risk with { Future = options.Future }, cancellation));
            }

            if (WantsCandidates)
            {
                yield return fit.Search;
            }

            if (WantsVariances)
            {
                yield return new Deferred(() => fit.DescribeVariances(Risk.Levels.Max()));
            }

            if (WantsNewsImpact)
            {
                yield return new Deferred(fit.NewsImpact);
            }

            if (PathLength is int length)
            {
                yield return new Deferred(() => fit.Simulate(length, PathCount, options.Future, cancellation));
            }
        }
    }

    /// <summary>A result that is worked out only if the format shows it.</summary>
    private sealed class Deferred(Func<IDescribable> make) : IDescribable
    {
        public Description Describe() => make().Describe();
    }
}
