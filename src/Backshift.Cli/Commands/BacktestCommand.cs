using System.CommandLine;
using System.CommandLine.Parsing;
using Backshift.Forecasting;
using Backshift.Formulas;

namespace Backshift.Cli.Commands;

/// <summary>Rolling-origin evaluation of the automatic forecast, or of the model of any family's command.</summary>
internal sealed class BacktestCommand : DataCommand
{
    private readonly Option<string> model = new("--using") { HelpName = "\"COMMAND OPTIONS\"", Description = "The model, as a command with its options, such as \"arima --order 0,1,1\" (default: the automatic forecast)" };
    private readonly Option<int?> origins = new("--origins") { HelpName = "N", Description = "The number of forecast origins, the last one horizon before the end (default: 40 to 100, within the later half)" };
    private readonly Option<int?> step = new("--step") { HelpName = "N", Description = "The periods between origins (default: 1)" };
    private readonly Option<int?> window = new("--window") { HelpName = "N", Description = "Fit on a sliding window of N periods (default: a growing one)" };
    private readonly Option<int?> refit = new("--refit") { HelpName = "N", Description = "Fit at every Nth origin and only filter between; 0 fits once (default: 1)" };
    private readonly Choice<ForecastLoss> loss = new("--loss", "The loss of the Diebold-Mariano tests (default: absolute)");
    private readonly Option<bool> forecasts = new("--forecasts") { Description = "List every forecast beside what followed" };
    private readonly Option<bool> pooled = new("--pooled") { Description = "With --id, give one result for all the series" };
    private readonly HorizonOptions horizon = new();

    public BacktestCommand()
        : base(
            "backtest",
            "Score a model's forecasts from rolling origins, beside the naive and seasonal naive forecasts",
            "backtest data/classic/airline.csv --horizon 12",
            "backtest data/classic/airline.csv \"log(passengers)\" --using \"arima --order 0,1,1 --seasonal 0,1,1\" --window 72",
            "backtest data/classic/state-production.csv gsp --id state --horizon 2 --pooled")
    {
        this.AddOptions(model, origins, step, window, refit, loss, forecasts, pooled);
        AddGroup("Forecast", horizon.AddTo);
        Options.Remove(horizon.Future);
    }

    public override IReadOnlyList<string>? Columns(ParseResult parsed, Formula? formula) =>
        ReadUsing(parsed) is var (family, own) ? family.Columns(own, formula) : base.Columns(parsed, formula);

    protected override Pool? Pooling(ParseResult parsed)
    {
        if (!parsed.GetValue(pooled))
        {
            return null;
        }

        parsed.Refuse("lists each series, which --pooled does not", forecasts);
        var pool = new BacktestPool();
        return new Pool(outcome => pool.Add((BacktestResult)outcome.Result!), pool);
    }

    protected override Func<Job, Outcome> Prepare(ParseResult parsed, Formula? formula)
    {
        var backtest = new Backtest
        {
            Model = ReadUsing(parsed) is var (family, own) ? family.ReadModel(own, formula) : new Forecaster { Formula = formula },
            Horizon = parsed.GetValue(horizon.Horizon),
            Origins = parsed.GetValue(origins),
            Step = parsed.GetValue(step) ?? 1,
            Window = parsed.GetValue(window),
            RefitEvery = parsed.GetValue(refit) ?? 1,
            Loss = loss.Read(parsed) ?? ForecastLoss.Absolute,
            Options = horizon.Read(parsed),
        };
        bool listed = parsed.GetValue(forecasts);
        return job =>
        {
            BacktestResult result = (backtest with { Threads = job.Threads }).Run(job.Data, null, job.Cancellation);
            return new Outcome(() => result.Describe().With(listed ? result.DescribePoints() : null)) { Result = result };
        };
    }

    /// <summary>The family that --using names, with its options parsed; null for the automatic forecast.</summary>
    private (FitCommand Family, ParseResult Options)? ReadUsing(ParseResult outer)
    {
        if (outer.GetValue(model) is not ({ } text and not "forecast"))
        {
            return null;
        }

        string[] words = [.. CommandLineParser.SplitCommandLine(text)];
        FitCommand[] families = [.. Application.Commands().OfType<FitCommand>().Where(command => command.Name != "panel")];
        FitCommand family = Array.Find(families, command => command.Name == words.FirstOrDefault())
            ?? throw new InputException($"--using starts with one of {string.Join(", ", families.Select(command => command.Name))}, not '{words.FirstOrDefault()}'. Leave it out for the automatic forecast.");

        // The family's parser wants a FILE, which is never opened.
        ParseResult parsed = Application.Parse(family, ["-", .. words[1..]]);
        if (parsed.CommandResult.Children.OfType<ArgumentResult>().SelectMany(argument => argument.Tokens).Skip(1).FirstOrDefault() is { } stray)
        {
            throw new InputException($"--using takes a command and its options, not '{stray.Value}'. Give the file and the formula to backtest itself.");
        }

        parsed.Refuse("is an option of backtest itself; move it out of --using", [.. family.Options.Where(option => Options.Any(own => own.Name == option.Name))]);
        parsed.Refuse("does not describe a model, so --using does not take it", [.. FurtherResults.Of(family), .. family.Options.Where(option => option.Name is "--future" or "--save" or "--residuals" or "--bootstrap" or "--frequencies" || (option.Name == "--seed" && family is not GarchCommand))]);
        return (family, parsed);
    }
}
