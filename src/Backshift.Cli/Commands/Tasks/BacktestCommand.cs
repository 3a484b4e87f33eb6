using System.CommandLine;
using System.CommandLine.Parsing;
using Backshift.Arima;
using Backshift.Forecasting;
using Backshift.Formulas;
using Backshift.Inference;

namespace Backshift.Cli;

/// <summary>Rolling-origin evaluation of the automatic forecast, or of the model of any family's command.</summary>
internal sealed class BacktestCommand : DataCommand
{
    public const string CommandName = "backtest";

    private const string Purpose =
        "Score a model's forecasts from rolling origins, beside the naive and seasonal naive forecasts";

    private readonly RepeatableOption models = new(
        "--using",
        "\"COMMAND OPTIONS\"",
        "The model, as a command with its options, such as \"arima --order 0,1,1\"; repeat it to compare several "
            + "(default: the automatic forecast, which is called forecast)"
    );
    private readonly TextOption response = new(
        "--response",
        "NAME",
        "The series to score, of the several that a var model has (default: the first)"
    );
    private readonly IntegerOption origins = new(
        "--origins",
        "N",
        "The number of forecast origins, the last one horizon before the end "
            + "(default: 40 to 100, within the later half)"
    );
    private readonly IntegerOption step = new("--step", "N", "The periods between origins (default: 1)");
    private readonly IntegerOption window = new(
        "--window",
        "N",
        "Fit on a sliding window of N periods (default: a growing one)"
    );
    private readonly IntegerOption refit = new(
        "--refit",
        "N",
        "Fit at every Nth origin and only filter between; 0 fits once (default: 1)"
    );
    private readonly ChoiceOption<ForecastLoss> loss = new(
        "--loss",
        "The loss of the Diebold-Mariano tests (default: absolute)"
    );
    private readonly TextOption risk = new(
        "--risk",
        "95,99",
        "Test a garch model's value at risk at these levels; by default 1 period ahead, from up to 1000 origins"
    );
    private readonly FlagOption forecasts = new("--forecasts", "List every forecast beside what followed");
    private readonly FlagOption pooled = new("--pooled", "With --id, give one result for all the series");
    private readonly HorizonOptions forecasting = new();
    private readonly BoundsOption bounds = new();
    private readonly ChoiceOption<OutlierHandling> outliers = ForecastCommand.OutliersOption();
    private readonly HolidaysOption holidays = new();

    public BacktestCommand()
        : base(CommandName, Purpose)
    {
        this.AddOptions(models, response, origins, step, window, refit, loss, risk, forecasts, pooled);
        AddGroup(ForecastGroup, [.. forecasting.WithoutFuture, bounds, outliers, holidays]);
    }

    public override string[] Examples =>
        [
            "backtest data/classic/airline.csv --horizon 12",
            "backtest data/classic/airline.csv \"log(passengers)\" "
                + "--using \"arima --order 0,1,1 --seasonal 0,1,1\" --window 72",
            "backtest data/classic/state-production.csv gsp --id state --horizon 2 --pooled",
        ];

    public override IReadOnlyList<string>? Columns(ParseResult parsed, Formula? formula)
    {
        IReadOnlyList<string>? ColumnsOf(FamilyCall? call) =>
            call is null ? base.Columns(parsed, formula) : call.Family.Columns(call.Options, formula);

        IReadOnlyList<string>?[] each = Array.ConvertAll(ReadCalls(parsed), ColumnsOf);
        return Array.Exists(each, names => names is null) ? null : [.. each.SelectMany(names => names!).Distinct()];
    }

    protected override Pool? Pooling(ParseResult parsed)
    {
        if (!parsed.GetValue(pooled))
        {
            return null;
        }

        parsed.Refuse("lists each series, which --pooled does not", forecasts);
        parsed.Refuse("cannot be pooled, since series breach their values at risk together", risk);
        var pool = new BacktestPool();
        return new Pool(outcome => pool.Add((BacktestResult)outcome.Result!), pool);
    }

    protected override BatchPage PageOfBatch(Shard? shard) => BatchPage.OfBacktests(shard);

    protected override Func<Job, Outcome> Prepare(ParseResult parsed, Formula? formula)
    {
        Model[] chosen = ReadModels(parsed, formula);
        var backtest = new Backtest
        {
            Model = chosen[0],
            Response = parsed.GetValue(response),
            Horizon = parsed.GetValue(forecasting.Horizon),
            Origins = parsed.GetValue(origins),
            Step = parsed.GetValue(step) ?? 1,
            Window = parsed.GetValue(window),
            RefitEvery = parsed.GetValue(refit) ?? 1,
            Loss = loss.Read(parsed) ?? ForecastLoss.Absolute,
            RiskLevels = risk.ReadNumbers(parsed),
            Options = forecasting.Read(parsed),
        };
        if (chosen.Length > 1)
        {
            parsed.Refuse("is for one model, and --using names several", forecasts, pooled);
            return Comparing(backtest, models.Read(parsed), chosen);
        }

        bool listsForecasts = parsed.GetValue(forecasts);
        return job =>
        {
            Backtest threaded = backtest with { Threads = job.Threads };
            BacktestResult result = threaded.Run(job.Data, progress: null, job.Cancellation);
            Description Describe() => result.Describe().With(listsForecasts ? result.DescribePoints() : null);
            return new Outcome(Describe) { Result = result };
        };
    }

    protected override Rendering MainCsv(ParseResult parsed) =>
        parsed.Has(risk) && !parsed.GetValue(forecasts)
            ? Rendering.TableCsv(SavedRiskOptions.TableName)
            : base.MainCsv(parsed);

    private static Func<Job, Outcome> Comparing(Backtest backtest, string[] labels, Model[] chosen)
    {
        if (labels.Distinct().Count() < labels.Length)
        {
            throw new InputException("--using names the same model twice.");
        }

        return job =>
        {
            (string, BacktestResult) Run(string label, Model model)
            {
                try
                {
                    Backtest own = backtest with { Model = model, Threads = job.Threads };
                    return (label, own.Run(job.Data, progress: null, job.Cancellation));
                }
                catch (BackshiftException error)
                {
                    string message = $"--using \"{label}\": {AdviceWording.MessageOf(error)}";
                    throw error is InputException
                        ? new InputException(message, error)
                        : new EstimationException(message, error);
                }
            }

            var comparison = new BacktestComparison(labels.Zip(chosen, Run));
            return new Outcome(comparison.Describe) { Result = comparison };
        };
    }

    private static FitCommand FindFamily(string name)
    {
        if (CommandRegistry.Create(name) is FitCommand { TakesPanel: false } named)
        {
            return named;
        }

        IEnumerable<FitCommand> families = CommandRegistry.CreateAll().OfType<FitCommand>();
        string names = string.Join(", ", families.Where(family => !family.TakesPanel).Select(family => family.Name));
        throw new InputException(
            $"--using starts with one of {names}, not '{name}'. Leave it out for the automatic forecast."
        );
    }

    private static void RefuseArguments(ParseResult inner)
    {
        IEnumerable<ArgumentResult> arguments = inner.CommandResult.Children.OfType<ArgumentResult>();
        Token? afterFile = arguments.SelectMany(argument => argument.Tokens).ElementAtOrDefault(1);
        if (afterFile is not null)
        {
            throw new InputException(
                $"--using takes a command and its options, not '{afterFile.Value}'. "
                    + "Give the file and the formula to backtest itself."
            );
        }
    }

    private Model[] ReadModels(ParseResult parsed, Formula? formula)
    {
        FamilyCall?[] calls = ReadCalls(parsed);
        if (!calls.Contains(null))
        {
            parsed.Refuse("is for the automatic forecast, not a model named by --using", bounds, holidays);
            parsed.Refuse("is for the automatic forecast; a named model takes it inside --using", outliers);
        }

        int systems = calls.Count(call => call is { Family.TakesSeveralSeries: true });
        if (systems == 0)
        {
            parsed.Refuse("is for a model of several series, such as --using var", response);
        }
        else if (systems < calls.Length && !parsed.Has(response))
        {
            throw new InputException(
                "--using names models of one series and of several. Name that one with --response."
            );
        }

        return Array.ConvertAll(calls, call =>
            (Model?)call?.Family.ReadModel(call.Options, formula) ?? Automatic(parsed, formula)
        );
    }

    private Forecaster Automatic(ParseResult parsed, Formula? formula)
    {
        OutlierHandling handling = outliers.Read(parsed) ?? OutlierHandling.Auto;
        Forecaster forecaster = bounds.Apply(parsed, new Forecaster { Formula = formula, Outliers = handling });
        return holidays.Apply(parsed, forecaster);
    }

    private FamilyCall?[] ReadCalls(ParseResult parsed) =>
        parsed.Has(models) ? Array.ConvertAll(models.Read(parsed), ReadUsing) : [null];

    /// <summary>The command line inside --using; null for the automatic forecast.</summary>
    private FamilyCall? ReadUsing(string text)
    {
        if (text is ForecastCommand.CommandName)
        {
            return null;
        }

        string[] words = [.. CommandLineParser.SplitCommandLine(text)];
        FitCommand family = FindFamily(words.FirstOrDefault(""));

        // The family's parser wants a FILE, which is never opened.
        ParseResult inner = StrictParser.Parse(family, [InputOptions.StandardInput, .. words[1..]]);
        RefuseArguments(inner);

        bool IsShared(Option option) => Options.Any(own => own != outliers && own.Name == option.Name);
        Option[] shared = [.. family.Options.Where(IsShared)];
        inner.Refuse("is an option of backtest itself; move it out of --using", shared);

        const string NotOfModel = "does not describe a model, so --using does not take it";
        inner.Refuse(NotOfModel, OptionTraits.AddsTable);
        inner.Refuse(NotOfModel, OptionTraits.OutsideModel);
        return new FamilyCall(family, inner);
    }

    /// <summary>A family's command, with its options parsed.</summary>
    private sealed record FamilyCall(FitCommand Family, ParseResult Options);
}
