using System.CommandLine;
using Backshift.Arima;
using Backshift.Formulas;
using Backshift.Inference;
using Backshift.Regression;

namespace Backshift.Cli;

/// <summary>The arima command: a seasonal ARIMA model of given orders, or the best that a search finds.</summary>
internal sealed class ArimaCommand : FitCommand
{
    public const string CommandName = "arima";

    private readonly ArimaOrderOptions orders = new();
    private readonly ChoiceOption<ArimaMethod> method = new("--method", "The estimator (default: ml)");
    private readonly FlagOption boxCox = new(
        "--boxcox",
        "Model the Box-Cox transform of the response that best steadies its spread"
    );
    private readonly ChoiceOption<OutlierHandling> outliers = new(
        "--outliers",
        "Find spikes, level shifts and episodes, and fit each as pulse or step terms (default: none)"
    );
    private readonly ChoiceOption<InformationCriterion> criterion = new(
        "--criterion",
        "How the search compares models (default: aicc)"
    );
    private readonly IntegerOption maxOrder = new("--max-order", "N", "The largest p + q of the search (default: 4)");
    private readonly IntegerOption differences = new(
        "--differences",
        "N",
        "The search's number of differences, in place of the tests' choice"
    );
    private readonly FlagOption candidates = new(
        "--candidates",
        "List every model of the search, with its criterion or why it was passed over",
        OptionTraits.AddsTable
    );
    private readonly ArimaResultOptions results;

    public ArimaCommand()
        : base(CommandName, "Fit a seasonal ARIMA model, with regressors if the formula has any", Tests())
    {
        results = new ArimaResultOptions(Forecasting);
        this.AddOptions(orders.All);
        this.AddOptions(method, boxCox, outliers, criterion, maxOrder, differences, candidates);
        this.AddOptions(results.All);
    }

    public override string[] Examples =>
        [
            "arima data/classic/airline.csv \"log(passengers)\" --order 0,1,1 --seasonal 0,1,1 --horizon 12",
            "arima data/classic/lake-huron.csv level --candidates",
            "arima data/classic/us-macro.csv \"log(consumption) ~ log(dpi) + unemp\" --order 1,1,1 --drift",
            "arima data/classic/sales.csv \"diff(sales) ~ rational(lag(diff(indicator),3),0,1)\" "
                + "--order 0,0,1 --method css",
        ];

    protected override Func<Job, Outcome> Prepare(ParseResult parsed, Formula? formula)
    {
        if (orders.ReadModel(parsed) is null && HasRationalLag(formula))
        {
            throw new InputException("A rational lag needs --order, since the search does not fit one.");
        }

        return base.Prepare(parsed, formula);
    }

    protected override ParametricModel Specify(ParseResult parsed)
    {
        ArimaModel? model = orders.ReadModel(parsed);
        if (model is null)
        {
            return ReadSearch(parsed);
        }

        parsed.Refuse("belongs to the search, which --order turns off", criterion, maxOrder, differences, candidates);
        return model with
        {
            Method = method.Read(parsed) ?? ArimaMethod.Ml,
            ChooseBoxCox = parsed.GetValue(boxCox),
            Outliers = outliers.Read(parsed) ?? model.Outliers,
        };
    }

    protected override Predictor? ReadPredictor(ParseResult parsed) => results.ReadPredictor(parsed);

    protected override FurtherResults? ReadFurtherResults(ParseResult parsed)
    {
        bool listsCandidates = parsed.GetValue(candidates);
        ArimaResultOptions.Request? request = results.Read(parsed);
        if (!listsCandidates && request is null)
        {
            return null;
        }

        return (fit, options) =>
        {
            var arima = (ArimaFit)fit;
            return [listsCandidates ? arima.Search : null, .. request?.Results(arima, options) ?? []];
        };
    }

    private static bool HasRationalLag(Formula? formula) =>
        formula is not null && formula.ToString().Contains("rational(", StringComparison.OrdinalIgnoreCase);

    private static TestTable Tests() =>
        new(TestTable.OfSeries())
        {
            ["score-ar"] = spec => new ScoreTest(Ar: spec.Lags() ?? 1),
            ["score-ma"] = spec => new ScoreTest(Ma: spec.Lags() ?? 1),

            // Known by name so that it is refused with the reason.
            ["score-arma"] = spec => new ScoreTest(Ar: Math.Max(1, spec.Lags() ?? 1), Ma: 1),

            ["chow"] = SpecificationTests.ReadChow,
            ["sup-wald"] = _ => new SupWald(),
            ["granger"] = SpecificationTests.ReadGranger,
        };

    private ArimaSearch ReadSearch(ParseResult parsed)
    {
        if (method.Read(parsed) is not (null or ArimaMethod.Ml))
        {
            parsed.Refuse("needs --order, since the search compares fits by ml", method);
        }

        ArimaSearch search = orders.ReadSearch(parsed);
        return search with
        {
            Criterion = criterion.Read(parsed) ?? search.Criterion,
            Differences = parsed.GetValue(differences),
            ChooseBoxCox = parsed.GetValue(boxCox),
            Outliers = outliers.Read(parsed) ?? search.Outliers,
            MaxOrder = parsed.GetValue(maxOrder) ?? search.MaxOrder,
        };
    }
}
