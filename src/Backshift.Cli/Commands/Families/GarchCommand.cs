using System.CommandLine;
using Backshift.Formulas;
using Backshift.Inference;
using Backshift.Regression;
using Backshift.Volatility;

namespace Backshift.Cli;

/// <summary>The garch command: the ARCH and GARCH family.</summary>
internal sealed class GarchCommand : FitCommand
{
    public const string CommandName = "garch";

    private const string Purpose =
        "Fit a model of changing variance to returns, and forecast volatility and value at risk";

    private readonly IntegerOption arch = new(
        "--arch",
        "Q",
        "The number of lagged shocks (default: 1; with --criterion, the most to try, 2)"
    );
    private readonly IntegerOption garch = new(
        "--garch",
        "P",
        "The number of lagged variances (default: 1; with --criterion, the most to try, 2)"
    );
    private readonly ChoiceOption<VarianceFamily> variance = new(
        "--variance",
        "The recursion of the variance, or several with commas to choose among (default: garch)"
    );
    private readonly ChoiceOption<Innovations> distribution = new(
        "--distribution",
        "The distribution of the shocks, or several with commas to choose among (default: normal)",
        ("normal", Innovations.Normal),
        ("t", Innovations.StudentT),
        ("skew-t", Innovations.SkewedT),
        ("ged", Innovations.Ged)
    );
    private readonly TextOption arma = new("--arma", "p,q", "The AR and MA orders of the mean");
    private readonly ChoiceOption<InMean> inMean = new(
        "--in-mean",
        "Put the conditional variance or standard deviation in the mean",
        ("variance", InMean.Variance),
        ("sd", InMean.StandardDeviation)
    );
    private readonly TextOption varianceTerms = new("--variance-terms", "\"a + b\"", "Regressors of the variance");
    private readonly ChoiceOption<Presample> presample = new(
        "--presample",
        "The variance before the sample, by a rule or as a number (default: mean-square; in-mean, sample-variance)"
    );
    private readonly ChoiceOption<GarchMethod> method = new(
        "--method",
        "The estimator; the last two are for ARCH (default: ml)"
    );
    private readonly ChoiceOption<InformationCriterion> criterion = new(
        "--criterion",
        "Choose the orders, and among listed variances and distributions, by this (default: BIC, and only among those)"
    );
    private readonly GarchResultOptions results = new();

    public GarchCommand()
        : base(CommandName, Purpose, Tests())
    {
        presample.HelpName += "|NUMBER";
        this.AddOptions(arch, garch, variance, distribution, arma, inMean, varianceTerms, presample, method, criterion);
        this.AddOptions(results.All);
    }

    public override string[] Examples =>
        [
            "garch data/classic/mark-pound.csv return --horizon 10",
            "garch data/classic/mark-pound.csv return --variance gjr --distribution t --risk 99 --risk-periods 1,10",
            "garch data/classic/mark-pound.csv return --variance garch,gjr --distribution normal,t --candidates",
        ];

    public override IReadOnlyList<string>? Columns(ParseResult parsed, Formula? formula)
    {
        string? terms = parsed.GetValue(varianceTerms);
        if (formula is null || terms is null)
        {
            return formula?.ColumnNames;
        }

        return [.. formula.ColumnNames.Union(LetOption.ColumnsOf(terms, formula), StringComparer.OrdinalIgnoreCase)];
    }

    protected override ParametricModel Specify(ParseResult parsed)
    {
        int[] meanOrders = arma.ReadIntegers(parsed, fewest: 2, most: 2) ?? [0, 0];
        double? presampleVariance = OptionValues.NumberOrNull(parsed.GetValue(presample));
        GarchMethod estimator = method.Read(parsed) ?? GarchMethod.Ml;

        // In a search the orders are the most to try. The estimators other than ml are for pure ARCH.
        int defaultArch = parsed.Has(criterion) ? 2 : 1;
        int defaultGarch = estimator == GarchMethod.Ml ? defaultArch : 0;
        VarianceFamily[] variances = variance.ReadList(parsed) ?? [];
        Innovations[] distributions = distribution.ReadList(parsed) ?? [];
        return new GarchModel
        {
            Arch = parsed.GetValue(arch) ?? defaultArch,
            Garch = parsed.GetValue(garch) ?? defaultGarch,
            Variance = variances is [var onlyVariance] ? onlyVariance : VarianceFamily.Garch,
            VarianceChoices = variances.Length > 1 ? variances : null,
            Distribution = distributions is [var onlyDistribution] ? onlyDistribution : Innovations.Normal,
            DistributionChoices = distributions.Length > 1 ? distributions : null,
            Ar = meanOrders[0],
            Ma = meanOrders[1],
            InMean = inMean.Read(parsed) ?? InMean.None,
            VarianceTerms = parsed.GetValue(varianceTerms),
            Presample = presampleVariance is null ? presample.Read(parsed) : null,
            PresampleVariance = presampleVariance,
            Method = estimator,
            Criterion = criterion.Read(parsed),
            Paths = results.ReadForecastPaths(parsed),
            Seed = results.Seed.Read(parsed),
        };
    }

    protected override FurtherResults ReadFurtherResults(ParseResult parsed)
    {
        bool hasChoices = variance.ReadList(parsed)?.Length > 1 || distribution.ReadList(parsed)?.Length > 1;
        if (!hasChoices)
        {
            parsed.RefuseWithout(criterion, results.Candidates);
        }

        HorizonRequest? horizon = Forecasting.ReadHorizon(parsed);
        GarchResultOptions.Request request = results.Read(parsed, horizon, isSaved: parsed.Has(Save));
        return (fit, options) => request.Results((GarchFit)fit, options);
    }

    private static TestTable Tests() =>
        new(TestTable.OfSeries())
        {
            ["ljung-box-squared"] = spec => new LjungBoxOfSquares(spec.Lags()),
            ["garch-lm"] = spec => new GarchLm(spec.Lags() ?? 1) { LaggedVariances = AddsVariances(spec) },
            ["constant-variance"] = _ => new ConstantVariance(),
            ["sign-bias"] = spec => new SignBias(BiasTerm(spec)),
            ["kupiec"] = spec => new Kupiec(RiskLevel(spec)),
            ["christoffersen"] = spec => new Christoffersen(RiskLevel(spec)),
            ["christoffersen-independence"] = spec => new Christoffersen(RiskLevel(spec)) { IndependenceOnly = true },
            ["chow"] = SpecificationTests.ReadChow,
            ["sup-wald"] = _ => new SupWald(),
            ["granger"] = SpecificationTests.ReadGranger,
        };

    private static bool AddsVariances(TestSpec spec) => spec.Variant(("arch", false), ("garch", true));

    private static SignBiasTerm BiasTerm(TestSpec spec) =>
        spec.Variant(
            ("joint", SignBiasTerm.Joint),
            ("sign", SignBiasTerm.Sign),
            ("negative-size", SignBiasTerm.NegativeSize),
            ("positive-size", SignBiasTerm.PositiveSize)
        );

    /// <summary>A whole level stands in the place of the lags, and the usual fractional ones are variants.</summary>
    private static double RiskLevel(TestSpec spec) =>
        spec.Lags() ?? spec.Variant(("99", 99), ("97.5", 97.5), ("99.5", 99.5), ("99.9", 99.9));
}
