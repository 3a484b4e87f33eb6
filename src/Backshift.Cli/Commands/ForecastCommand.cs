using System.CommandLine;
using Backshift.Files;
using Backshift.Forecasting;
using Backshift.Formulas;
using Backshift.Inference;
using Backshift.Panel;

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
        AddGroup("Forecast", horizon.AddTo);
        Options.Add(model);
        FutureOption = horizon.Future;
        SaveOption = AddSaveOption();
    }

    /// <summary>Loading and compiling the forecaster takes longer than running it, so a spare core does that, on a toy series, while the arguments and the file are read.</summary>
    public static void WarmUp() => new Thread(() =>
    {
        MixtureFit toy = new Forecaster { Period = 2 }.Fit([3, 9, 4, 8, 6, 12, 5, 13, 8, 14, 9, 13, 9, 17]);
        _ = toy.Describe().With(toy.Forecast(1)).ToString();
    })
    { IsBackground = true }.Start();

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
            FittedModel fit = Saved(saved, job.Id)?.Append(job.Data, job.Cancellation) ?? forecaster.Fit(job.Data, job.Cancellation);
            ForecastOptions options = shared with { Future = job.Future, Cancellation = job.Cancellation };
            Forecast forecast = fit.Forecast(steps ?? Forecaster.DefaultHorizon(fit, options), options);
            return new Outcome(() => fit.Describe().With(forecast)) { Model = fit, Forecast = forecast };
        };
    }

    /// <summary>In a batch, each series is a unit of a saved panel. Any other model is of one series, and would give them all its own past.</summary>
    private static FittedModel? Saved(FittedModel? saved, string? id) => saved is null || id is null ? saved
        : saved is PanelFit panel ? panel.ForUnit(id)
        : throw new InputException("--model is for one series, and this file has many. Only a saved panel has a model for each.");
}
