using System.CommandLine;
using System.Globalization;
using Backshift.Inference;
using Backshift.Panel;
using Backshift.Regression;

namespace Backshift.Cli.Commands;

/// <summary>The panel command: pooled, fixed and random effects, with or without AR(1) errors.</summary>
internal sealed class PanelCommand : FitCommand
{
    private const string States = "panel data/classic/state-production.csv \"log(gsp) ~ log(pc) + log(emp) + unemp\" --id state";

    private readonly Choice<PanelEffects> effects = new("--effects", "The units' own constants (default: fixed)");
    private readonly Option<string> errors = new("--errors") { HelpName = "ar1", Description = "AR(1) errors within each unit" };
    private readonly Choice<RegressionMethod> method = new("--method", "The transform for AR(1) errors; the first, the default, drops rows with no predecessor",
        ("cochrane-orcutt", RegressionMethod.CochraneOrcutt), ("prais-winsten", RegressionMethod.PraisWinsten));

    private readonly Option<string> rho = new("--rho") { HelpName = "residual|differences|NUMBER", Description = "How rho is estimated (differences is unbiased in short panels), or its known value" };
    private readonly Option<string> unit = new("--unit") { HelpName = "NAME", Description = "The unit to forecast, chart or save; the estimates still use all" };
    private readonly Option<bool> unitEffects = new("--unit-effects") { Description = "List the effect of each unit" };

    public PanelCommand()
        : base("panel", "Fit a regression on a panel: pooled, fixed or random effects, with or without AR(1) errors", Tests(),
            $"{States} --se cluster",
            $"{States} --effects random --errors ar1 --method prais-winsten",
            $"{States} --errors ar1 --to 1984 --unit OHIO --horizon 2") =>
        this.AddOptions(effects, errors, method, rho, unit, unitEffects);

    protected override bool TakesPanel => true;

    protected override ParametricModel Specify(ParseResult parsed)
    {
        if (!parsed.Has(unit))
        {
            parsed.Refuse("needs --unit, since a forecast is of one series", Forecasting.Horizon);
        }

        if (effects.Read(parsed) == PanelEffects.Pooled)
        {
            parsed.Refuse("needs fixed or random effects", unitEffects);
        }

        var model = new PanelModel
        {
            Effects = effects.Read(parsed) ?? PanelEffects.Fixed,
            Errors = parsed.GetValue(errors)?.Replace(" ", "", StringComparison.Ordinal).ToLowerInvariant() switch
            {
                null => null,
                "ar1" or "ar(1)" or "arma(1,0)" => new ArmaErrors(1),
                var other => throw new InputException($"--errors takes only ar1 in a panel, not '{other}'. --se cluster allows for any serial correlation."),
            },
            Method = method.Read(parsed),
            Unit = parsed.GetValue(unit),
        };
        return parsed.GetValue(rho)?.ToLowerInvariant() switch
        {
            null => model,
            "residual" => model with { RhoEstimator = PanelRhoEstimator.Residual },
            "differences" => model with { RhoEstimator = PanelRhoEstimator.Differences },
            var other => model with
            {
                Rho = double.TryParse(other, NumberStyles.Float, CultureInfo.InvariantCulture, out double value) ? value : throw new InputException($"--rho takes {rho.HelpName} in a panel, not '{other}'."),
            },
        };
    }

    protected override Func<Fit, ForecastOptions, IEnumerable<IDescribable?>> Extras(ParseResult parsed) =>
        parsed.GetValue(unitEffects) ? (fit, _) => [((PanelFit)fit).UnitEffects] : base.Extras(parsed);

    private static Dictionary<string, Func<TestSpec, FitTest>> Tests() => new()
    {
        ["wooldridge"] = _ => new Wooldridge(),
        ["baltagi-li"] = _ => new BaltagiLi(),
        ["panel-lm"] = _ => new PanelLm(),
        ["panel-durbin-watson"] = _ => new PanelDurbinWatson(),
        ["hausman"] = spec => new Hausman { RegressionForm = spec.Variant(("contrast", false), ("regression", true)) },
    };
}
