using System.CommandLine;
using Backshift.Arima;
using Backshift.Formulas;
using Backshift.Inference;

namespace Backshift.Cli.Commands;

internal sealed class ArimaCommand : FitCommand
{
    private readonly ArimaOrderOptions orders = new();
    private readonly Choice<ArimaMethod> method = new("--method", "The estimator (default: ml)");
    private readonly Option<bool> boxCox = new("--boxcox") { Description = "Model the Box-Cox transform of the response that best steadies its spread" };
    private readonly Choice<InformationCriterion> criterion = new("--criterion", "How the search compares models (default: aicc)");
    private readonly Option<int?> maxOrder = new("--max-order") { HelpName = "N", Description = "The largest p + q of the search (default: 4)" };
    private readonly Option<int?> differences = new("--differences") { HelpName = "N", Description = "The search's number of differences, in place of the tests' choice" };
    private readonly Option<bool> candidates = new("--candidates") { Description = "List every model of the search, with its criterion or why it was passed over" };
    private readonly ArimaResultOptions results;

    public ArimaCommand()
        : base("arima", "Fit a seasonal ARIMA model, with regressors if the formula has any", Tests(),
            "arima data/classic/airline.csv \"log(passengers)\" --order 0,1,1 --seasonal 0,1,1 --horizon 12",
            "arima data/classic/lake-huron.csv level --candidates",
            "arima data/classic/us-macro.csv \"log(consumption) ~ log(dpi) + unemp\" --order 1,1,1 --drift",
            "arima data/classic/sales.csv \"diff(sales) ~ rational(lag(diff(indicator),3),0,1)\" --order 0,0,1 --method css")
    {
        results = new ArimaResultOptions(Forecasting);
        this.AddOptions([.. orders.All, method, boxCox, criterion, maxOrder, differences, candidates, .. results.All]);
    }

    protected override Func<Job, Outcome> Prepare(ParseResult parsed, Formula? formula)
    {
        if (orders.Named(parsed) is null && formula is not null && formula.ToString().Contains("rational(", StringComparison.OrdinalIgnoreCase))
        {
            throw new InputException("A rational lag needs --order, since the search does not fit one.");
        }

        (Func<Job, Outcome> fit, Func<Job, Outcome, Outcome> extend) = (base.Prepare(parsed, formula), results.Read(parsed));
        return job => extend(job, fit(job));
    }

    protected override ParametricModel Specify(ParseResult parsed)
    {
        if (orders.Named(parsed) is { } named)
        {
            parsed.Refuse("belongs to the search, which --order turns off", criterion, maxOrder, differences, candidates);
            return named with { Method = method.Read(parsed) ?? default, ChooseBoxCox = parsed.GetValue(boxCox) };
        }

        parsed.Refuse("needs --order, since the search compares fits by ml", method.Read(parsed) is null or ArimaMethod.Ml ? [] : [method]);
        ArimaSearch search = orders.Search(parsed) with { Criterion = criterion.Read(parsed) ?? default, Differences = parsed.GetValue(differences), ChooseBoxCox = parsed.GetValue(boxCox) };
        return parsed.GetValue(maxOrder) is { } most ? search with { MaxOrder = most } : search;
    }

    protected override Func<Fit, int, ForecastOptions, CancellationToken, Forecast> Predictor(ParseResult parsed) => results.Predictor(parsed) ?? base.Predictor(parsed);

    protected override Func<Fit, ForecastOptions, IEnumerable<IDescribable?>> Extras(ParseResult parsed) =>
        parsed.GetValue(candidates) ? (fit, _) => [((ArimaFit)fit).Search] : base.Extras(parsed);

    private static Dictionary<string, Func<TestSpec, FitTest>> Tests() => new(TestNames.OfSeries())
    {
        ["score-ar"] = spec => new ScoreTest(Ar: spec.Lags() ?? 1),
        ["score-ma"] = spec => new ScoreTest(Ma: spec.Lags() ?? 1),

        // Known by name so that it is refused with the reason.
        ["score-arma"] = spec => new ScoreTest(Math.Max(1, spec.Lags() ?? 1), 1),
    };
}
