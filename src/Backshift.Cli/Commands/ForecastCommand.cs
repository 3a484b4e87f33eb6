using System.CommandLine;
using Backshift.Files;
using Backshift.Forecasting;
using Backshift.Formulas;
using Backshift.Inference;

namespace Backshift.Cli.Commands;

internal sealed class ForecastCommand : DataCommand
{
    private readonly HorizonOptions horizon = new();
    private readonly Option<string> model = new("--model") { HelpName = "SAVED.json", Description = "Forecast from a saved model of any family, after taking in FILE's new rows with no refit" };

    public ForecastCommand()
        : base("forecast", "Forecast one series or many, automatically",
            "forecast data/classic/airline.csv",
            "forecast data/classic/us-macro.csv \"consumption ~ dpi\" --to 1999-Q4 --horizon 4 --level 90",
            "forecast data/classic/state-production.csv gsp --id state --format csv")
    {
        horizon.AddTo(this);
        Options.Add(model);
        SingleSeriesOptions.Add(model);
        FutureOption = horizon.Future;
        SaveOption = AddSaveOption();
    }

    protected override Func<Job, Outcome> Prepare(ParseResult parsed, Formula? formula)
    {
        FittedModel? saved = parsed.GetValue(model) is { } path ? SavedModel.Load(path) : null;
        if (saved is not null)
        {
            parsed.Refuse("does not apply to a saved model, which keeps its own season and sample", [.. Options.Where(option => option.Name is "--period" or "--from")]);
        }

        if (saved is not null && formula is not null && formula.ToString() != saved.Formula.ToString())
        {
            throw new InputException($"The saved model has its own formula, '{saved.Formula}'. Leave out FORMULA.");
        }

        var forecaster = new Forecaster { Formula = formula };
        ForecastOptions shared = horizon.Read(parsed);
        int? steps = parsed.GetValue(horizon.Horizon);
        return job =>
        {
            FittedModel fit = saved?.Append(job.Data) ?? forecaster.Fit(job.Data, job.Cancellation);
            ForecastOptions options = shared with { Future = job.Future };
            Forecast forecast = fit.Forecast(steps ?? Forecaster.DefaultHorizon(fit, options), options);
            return new Outcome(() => fit.Describe().With(forecast)) { Model = fit, Forecast = forecast };
        };
    }
}
