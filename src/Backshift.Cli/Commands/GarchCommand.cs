using System.CommandLine;
using System.Globalization;
using Backshift.Formulas;
using Backshift.Inference;
using Backshift.Volatility;

namespace Backshift.Cli.Commands;

/// <summary>The ARCH and GARCH family.</summary>
internal sealed class GarchCommand : FitCommand
{
    private readonly Option<int?> arch = new("--arch") { HelpName = "Q", Description = "The number of lagged shocks (default: 1; with --criterion, the most to try, 2)" };
    private readonly Option<int?> garch = new("--garch") { HelpName = "P", Description = "The number of lagged variances (default: 1; with --criterion, the most to try, 2)" };
    private readonly Choice<VarianceFamily> variance = new("--variance", "The recursion of the variance (default: garch)");
    private readonly Choice<Innovations> distribution = new("--distribution", "The distribution of the shocks (default: normal)",
        ("normal", Innovations.Normal), ("t", Innovations.StudentT), ("skew-t", Innovations.SkewedT), ("ged", Innovations.Ged));

    private readonly Option<string> arma = new("--arma") { HelpName = "p,q", Description = "The AR and MA orders of the mean" };
    private readonly Choice<InMean> inMean = new("--in-mean", "Put the conditional variance or standard deviation in the mean", ("variance", InMean.Variance), ("sd", InMean.StandardDeviation));
    private readonly Option<string> terms = new("--variance-terms") { HelpName = "\"a + b\"", Description = "Regressors of the variance" };
    private readonly Choice<Presample> presample = new("--presample", "The variance before the sample, by a rule or as a number (default: mean-square; in-mean, sample-variance)");
    private readonly Choice<GarchMethod> method = new("--method", "The estimator; the last two are for ARCH (default: ml)");
    private readonly Choice<InformationCriterion> criterion = new("--criterion", "Choose the orders by this criterion");
    private readonly Option<bool> candidates = new("--candidates") { Description = "List every model of the search, with its criterion" };
    private readonly Option<string> risk = new("--risk") { HelpName = "95,99", Description = "The confidence levels of value at risk and expected shortfall" };
    private readonly Option<string> holding = new("--risk-periods") { HelpName = "1,10", Description = "The holding periods of value at risk (default: 1)" };
    private readonly Option<bool> variances = new("--variances") { Description = "List each period's conditional variance, standardised residual and value at risk" };
    private readonly Option<bool> newsImpact = new("--news-impact") { Description = "List the next variance against the last shock" };
    private readonly Option<int?> simulate = new("--simulate") { HelpName = "N", Description = "List paths that continue the data for N periods" };
    private readonly Option<int?> paths = new("--paths") { HelpName = "N", Description = "The number of simulated paths (default: 20000 for forecasts, 100000 for value at risk, 1 for --simulate)" };
    private readonly Option<long?> seed = new("--seed") { HelpName = "N", Description = "The seed of the simulations (default: 1)" };

    public GarchCommand()
        : base(
            "garch",
            "Fit a model of changing variance to returns, and forecast volatility and value at risk",
            Tests(),
            "garch data/classic/mark-pound.csv return --horizon 10",
            "garch data/classic/mark-pound.csv return --variance gjr --distribution t --risk 99 --risk-periods 1,10",
            "garch data/classic/mark-pound.csv return --criterion bic --candidates")
    {
        presample.HelpName += "|NUMBER";
        this.AddOptions(arch, garch, variance, distribution, arma, inMean, terms, presample, method, criterion, candidates, risk, holding, variances, newsImpact, simulate, paths, seed);
    }

    protected override ParametricModel Specify(ParseResult parsed)
    {
        int[] orders = parsed.GetValue(arma) is { } text ? OptionValues.Integers(arma, text, 2, 2) : [0, 0];
        double? given = double.TryParse(parsed.GetValue(presample), NumberStyles.Float, CultureInfo.InvariantCulture, out double number) ? number : null;
        GarchMethod estimator = method.Read(parsed) ?? GarchMethod.Ml;
        int usual = parsed.Has(criterion) ? 2 : 1;
        return new GarchModel
        {
            Arch = parsed.GetValue(arch) ?? usual,
            Garch = parsed.GetValue(garch) ?? (estimator == GarchMethod.Ml ? usual : 0),
            Variance = variance.Read(parsed) ?? VarianceFamily.Garch,
            Distribution = distribution.Read(parsed) ?? Innovations.Normal,
            Ar = orders[0],
            Ma = orders[1],
            InMean = inMean.Read(parsed) ?? InMean.None,
            VarianceTerms = parsed.GetValue(terms),
            Presample = given is null ? presample.Read(parsed) : null,
            PresampleVariance = given,
            Method = estimator,
            Criterion = criterion.Read(parsed),

            // A few paths to look at must not become the few behind a quantile.
            Paths = parsed.Has(simulate) ? null : parsed.GetValue(paths),
            Seed = parsed.GetValue(seed) ?? 1,
        };
    }

    public override IReadOnlyList<string>? Columns(ParseResult parsed, Formula? formula) => formula is not null && parsed.GetValue(terms) is { } text
        ? [.. formula.ColumnNames.Union(Formula.Parse($"trend ~ {text}").ColumnNames, StringComparer.OrdinalIgnoreCase)]
        : formula?.ColumnNames;

    protected override Func<Fit, ForecastOptions, IEnumerable<IDescribable?>> Extras(ParseResult parsed)
    {
        var measures = new RiskOptions();
        measures = measures with
        {
            Levels = parsed.Numbers(risk) ?? measures.Levels,
            Periods = parsed.GetValue(holding) is { } text ? OptionValues.Integers(holding, text, 1, 100) : measures.Periods,
        };
        int? horizon = parsed.GetValue(Forecasting.Horizon), length = parsed.GetValue(simulate);
        RefuseIdle(parsed, simulates: horizon > 1 || length is not null || measures.Periods.Max() > 1 || parsed.Has(SaveOption!));
        bool asked = parsed.Has(risk) || parsed.Has(holding), listed = parsed.GetValue(candidates), dated = parsed.GetValue(variances), curve = parsed.GetValue(newsImpact);
        int count = parsed.GetValue(paths) ?? 1;
        return (fit, options) =>
        {
            var model = (GarchFit)fit;
            CancellationToken cancellation = options.Cancellation;
            static Later? If(bool wanted, Func<IDescribable> make) => wanted ? new Later(make) : null;
            return
            [
                If(horizon > 1, () => model.ForecastVolatility(horizon!.Value, options, cancellation)),

                // Tomorrow's risk is given unasked wherever it needs no future regressors, or a forecast has them already.
                If(asked || horizon is not null || !model.HasRegressors, () => model.ForecastRisk(measures with { Future = options.Future }, cancellation)),
                listed ? model.Search : null,
                If(dated, () => model.DescribeVariances(measures.Levels.Max())),
                If(curve, model.NewsImpact),
                If(length is not null, () => model.Simulate(length!.Value, count, options.Future, cancellation)),
            ];
        };
    }

    private static Dictionary<string, Func<TestSpec, FitTest>> Tests()
    {
        static double Level(TestSpec spec) => spec.Lags() ?? spec.Variant(("99", 99), ("97.5", 97.5), ("99.5", 99.5), ("99.9", 99.9));
        return new(TestNames.OfSeries())
        {
            ["ljung-box-squared"] = spec => new LjungBoxOfSquares(spec.Lags()),
            ["garch-lm"] = spec => new GarchLm(spec.Lags() ?? 1) { LaggedVariances = spec.Variant(("arch", false), ("garch", true)) },
            ["constant-variance"] = _ => new ConstantVariance(),
            ["sign-bias"] = spec => new SignBias(spec.Variant(("joint", SignBiasTerm.Joint), ("sign", SignBiasTerm.Sign), ("negative-size", SignBiasTerm.NegativeSize), ("positive-size", SignBiasTerm.PositiveSize))),
            ["kupiec"] = spec => new Kupiec(Level(spec)),
            ["christoffersen"] = spec => new Christoffersen(Level(spec)),
            ["christoffersen-independence"] = spec => new Christoffersen(Level(spec)) { IndependenceOnly = true },
        };
    }

    private void RefuseIdle(ParseResult parsed, bool simulates)
    {
        if (!parsed.Has(criterion))
        {
            parsed.Refuse("needs --criterion", candidates);
        }

        if (!simulates)
        {
            parsed.Refuse("needs something to simulate: a --horizon or --risk-periods above 1, --simulate or --save", paths, seed);
        }
    }

    /// <summary>A result that is worked out only if the format shows it.</summary>
    private sealed class Later(Func<IDescribable> make) : IDescribable
    {
        public Description Describe() => make().Describe();
    }
}
