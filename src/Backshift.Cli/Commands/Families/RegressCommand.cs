using System.CommandLine;
using System.Globalization;
using System.Text.RegularExpressions;
using Backshift.Inference;
using Backshift.Regression;

namespace Backshift.Cli;

/// <summary>The regress command: least squares, feasible GLS, ARMA errors and instruments.</summary>
internal sealed partial class RegressCommand : LeastSquaresCommand
{
    public const string CommandName = "regress";

    private const string Purpose = "Fit a regression with serially correlated errors, distributed lags or instruments";

    private readonly TextOption errors = new(
        "--errors",
        "ar1|ar2|arma(p,q)",
        "The process of the errors; without --method, it is fitted by ml"
    );
    private readonly ChoiceOption<RegressionMethod> method = new(
        "--method",
        "The estimator (default: ols, which with instruments is two-stage least squares)"
    );
    private readonly FlagOption twoStep = new("--two-step", "Do not iterate prais-winsten or cochrane-orcutt");
    private readonly TextOption rho = new(
        "--rho",
        "residual|theil|durbin|NUMBER",
        "How feasible GLS estimates rho, or its known value"
    );
    private readonly MatrixFileOption errorCovariance = new(
        "--error-covariance",
        "GLS with this known covariance of the errors: one line of numbers for each observation"
    );
    private readonly ChoiceOption<InformationCriterion> criterion = new(
        "--criterion",
        "Choose the length of each lag(x,a:b) and pdl term, up to the one written"
    );
    private readonly FlagOption candidates = new(
        "--candidates",
        "List every lag length that --criterion compared",
        OptionTraits.AddsTable
    );

    public RegressCommand()
        : base(CommandName, Purpose, Tests())
    {
        this.AddOptions(errors, method, twoStep, rho, errorCovariance, criterion, candidates);
    }

    public override string[] Examples =>
        [
            "regress data/classic/us-macro.csv \"log(m1) ~ log(gdp) + log(cpi)\" --se hac --hac-lags 5",
            "regress data/classic/us-macro.csv \"inflation ~ unemp + tbill\" --errors ar1 --to 1999-Q4 --horizon 4",
            "regress data/classic/orange-juice.csv \"100*diff(log(price/ppi)) ~ pdl(fdd,8,2)\"",
        ];

    protected override ParametricModel Specify(ParseResult parsed)
    {
        parsed.RefuseWithout(criterion, candidates);
        var model = new RegressionModel
        {
            Method = method.Read(parsed),
            Errors = ReadErrors(parsed),
            TwoStep = parsed.GetValue(twoStep),
            ErrorCovariance = errorCovariance.Read(parsed),
            Criterion = criterion.Read(parsed),
            Weights = ReadWeights(parsed),
        };
        string? rhoText = parsed.GetValue(rho)?.ToLowerInvariant();
        return rhoText switch
        {
            null => model,
            "residual" => model with { RhoEstimator = RhoEstimator.Residual },
            "theil" => model with { RhoEstimator = RhoEstimator.Theil },
            "durbin" => model with { RhoEstimator = RhoEstimator.Durbin },
            _ => model with { Rho = KnownRho(rhoText) },
        };
    }

    protected override FurtherResults? ReadFurtherResults(ParseResult parsed) =>
        WithInflation(parsed, parsed.GetValue(candidates) ? (fit, _) => [((RegressionFit)fit).Search] : null);

    private static TestTable Tests() =>
        new(TestTable.OfSeries())
        {
            ["residual-t"] = _ => new ResidualT(),
            ["durbin-watson"] = _ => new DurbinWatson(),
            ["breusch-godfrey"] = ReadBreuschGodfrey,
            ["durbin-f"] = ReadDurbinF,
            ["durbin-h"] = _ => new DurbinH(),
            ["modified-box-pierce"] = spec => spec.Lags() is int lags ? new ModifiedBoxPierce(lags) : new(),
            ["common-factor"] = _ => new CommonFactor(),
            ["sims"] = spec => spec.Lags() is int leads ? new Sims(leads) : new(),
            ["engle-granger"] = spec => new EngleGranger(spec.Lags()),
            ["bounds"] = _ => new PesaranShinSmith(),
            ["hansen-j"] = _ => new HansenJ(),
            ["wu-hausman"] = _ => new WuHausman(),
            ["breusch-pagan"] = _ => new BreuschPagan(),
            ["white"] = _ => new White(),
            ["reset"] = _ => new RamseyReset(),
            ["chow"] = SpecificationTests.ReadChow,
            ["sup-wald"] = _ => new SupWald(),
            ["cusum"] = _ => new Cusum(),
            ["granger"] = SpecificationTests.ReadGranger,
        };

    private static BreuschGodfrey ReadBreuschGodfrey(TestSpec spec)
    {
        BreuschGodfrey test = spec.Lags() is int lags ? new(lags) : new();
        return test with { DropPresample = DropsPresample(spec) };
    }

    private static DurbinF ReadDurbinF(TestSpec spec)
    {
        DurbinF test = spec.Lags() is int lags ? new(lags) : new();
        return test with { DropPresample = DropsPresample(spec) };
    }

    private static bool DropsPresample(TestSpec spec) => spec.Variant(("zero", false), ("drop", true));

    /// <summary>An order that the pattern captured; 0 where the text has none.</summary>
    private static int Order(Group digits) =>
        digits.Success ? int.Parse(digits.Value, CultureInfo.InvariantCulture) : 0;

    /// <summary>Matches ar2, ar(2), ma1, ma(1) and arma(2,1).</summary>
    [GeneratedRegex(
        @"^(ar(?<p>[0-9]{1,6})|ar\((?<p>[0-9]{1,6})\)"
            + @"|ma(?<q>[0-9]{1,6})|ma\((?<q>[0-9]{1,6})\)"
            + @"|arma\((?<p>[0-9]{1,6}),(?<q>[0-9]{1,6})\))$"
    )]
    private static partial Regex ErrorsPattern();

    private ArmaErrors? ReadErrors(ParseResult parsed)
    {
        string? text = parsed.GetValue(errors);
        if (text is null)
        {
            return null;
        }

        string compact = text.Replace(" ", "", StringComparison.Ordinal).ToLowerInvariant();
        Match match = ErrorsPattern().Match(compact);
        if (!match.Success)
        {
            throw new InputException($"--errors takes ar1, ar2, ma1 or \"arma(p,q)\", with any orders, not '{text}'.");
        }

        return new ArmaErrors(Order(match.Groups["p"]), Order(match.Groups["q"]));
    }

    private double KnownRho(string text) =>
        OptionValues.NumberOrNull(text) ?? throw new InputException($"--rho takes {rho.HelpName}, not '{text}'.");
}
