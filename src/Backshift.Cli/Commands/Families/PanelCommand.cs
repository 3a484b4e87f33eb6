using System.CommandLine;
using Backshift.Inference;
using Backshift.Panel;
using Backshift.Regression;

namespace Backshift.Cli;

/// <summary>The panel command: pooled, fixed and random effects, with or without AR(1) errors.</summary>
internal sealed class PanelCommand : LeastSquaresCommand
{
    public const string CommandName = "panel";

    private const string Purpose =
        "Fit a regression on a panel: pooled, fixed or random effects, with or without AR(1) errors";
    private const string ExampleStart =
        "panel data/classic/state-production.csv \"log(gsp) ~ log(pc) + log(emp) + unemp\" --id state";

    private readonly ChoiceOption<PanelEffects> effects = new("--effects", "The units' own constants (default: fixed)");
    private readonly FlagOption timeEffects = new("--time-effects", "A fixed effect for each period too");
    private readonly TextOption errors = new("--errors", "ar1", "AR(1) errors within each unit");
    private readonly ChoiceOption<RegressionMethod> method = new(
        "--method",
        "The transform for AR(1) errors; the first, the default, drops rows with no predecessor",
        ("cochrane-orcutt", RegressionMethod.CochraneOrcutt),
        ("prais-winsten", RegressionMethod.PraisWinsten)
    );
    private readonly TextOption rho = new(
        "--rho",
        "residual|differences|NUMBER",
        "How rho is estimated (differences is unbiased in short panels), or its known value"
    );
    private readonly TextOption unit = new(
        "--unit",
        "NAME",
        "The unit to forecast, chart or save; the estimates still use all"
    );
    private readonly FlagOption unitEffects = new("--unit-effects", "List the effect of each unit");

    public PanelCommand()
        : base(CommandName, Purpose, Tests())
    {
        this.AddOptions(effects, timeEffects, errors, method, rho, unit, unitEffects);
    }

    public override string[] Examples =>
        [
            $"{ExampleStart} --se cluster",
            $"{ExampleStart} --effects random --errors ar1 --method prais-winsten",
            $"{ExampleStart} --errors ar1 --to 1984 --unit OHIO --horizon 2",
        ];

    public override bool TakesPanel => true;

    protected override ParametricModel Specify(ParseResult parsed)
    {
        if (!parsed.Has(unit))
        {
            parsed.Refuse("needs --unit, since a forecast is of one series", Forecasting.Horizon, Forecasting.Through);
        }

        PanelEffects chosen = effects.Read(parsed) ?? PanelEffects.Fixed;
        if (chosen == PanelEffects.Pooled)
        {
            parsed.Refuse("needs fixed or random effects", unitEffects);
        }

        var model = new PanelModel
        {
            Effects = chosen,
            TimeEffects = parsed.GetValue(timeEffects),
            Weights = ReadWeights(parsed),
            Errors = ReadErrors(parsed),
            Method = method.Read(parsed),
            Unit = parsed.GetValue(unit),
        };
        string? rhoText = parsed.GetValue(rho)?.ToLowerInvariant();
        return rhoText switch
        {
            null => model,
            "residual" => model with { RhoEstimator = PanelRhoEstimator.Residual },
            "differences" => model with { RhoEstimator = PanelRhoEstimator.Differences },
            _ => model with { Rho = KnownRho(rhoText) },
        };
    }

    protected override FurtherResults? ReadFurtherResults(ParseResult parsed) =>
        WithInflation(parsed, parsed.GetValue(unitEffects) ? (fit, _) => [((PanelFit)fit).UnitEffects] : null);

    private static TestTable Tests() =>
        new()
        {
            ["wooldridge"] = _ => new Wooldridge(),
            ["baltagi-li"] = _ => new BaltagiLi(),
            ["panel-lm"] = _ => new PanelLm(),
            ["panel-durbin-watson"] = _ => new PanelDurbinWatson(),
            ["hausman"] = ReadHausman,
            ["hansen-j"] = _ => new HansenJ(),
            ["wu-hausman"] = _ => new WuHausman(),
            ["chow"] = SpecificationTests.ReadChow,
            ["granger"] = SpecificationTests.ReadGranger,
        };

    private static Hausman ReadHausman(TestSpec spec) =>
        new() { RegressionForm = spec.Variant(("contrast", false), ("regression", true)) };

    private ArmaErrors? ReadErrors(ParseResult parsed)
    {
        string? compact = parsed.GetValue(errors)?.Replace(" ", "", StringComparison.Ordinal).ToLowerInvariant();
        return compact switch
        {
            null => null,
            "ar1" or "ar(1)" or "arma(1,0)" => new ArmaErrors(1),
            _ => throw new InputException(
                $"--errors takes only ar1 in a panel, not '{compact}'. --se cluster allows for any serial correlation."
            ),
        };
    }

    private double KnownRho(string text) =>
        OptionValues.NumberOrNull(text)
        ?? throw new InputException($"--rho takes {rho.HelpName} in a panel, not '{text}'.");
}
