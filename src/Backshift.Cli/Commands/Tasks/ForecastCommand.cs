using System.CommandLine;
using Backshift.Arima;
using Backshift.Files;
using Backshift.Forecasting;
using Backshift.Formulas;
using Backshift.Inference;
using Backshift.Panel;
using Backshift.Volatility;

namespace Backshift.Cli;

/// <summary>The forecast command: the automatic forecast, or that of a saved model.</summary>
internal sealed class ForecastCommand : DataCommand
{
    public const string CommandName = "forecast";

    private readonly HorizonOptions forecasting = new();
    private readonly BoundsOption bounds = new();
    private readonly ChoiceOption<OutlierHandling> outliers = OutliersOption();
    private readonly HolidaysOption holidays = new();
    private readonly SavedRiskOptions risk = new();
    private readonly SumOptions sums = new();
    private readonly SubtotalsOption subtotals;
    private readonly SaveOption save = new();
    private readonly TextOption model = new(
        "--model",
        "SAVED.json",
        "Forecast from a saved model of any family, after taking in FILE's new rows with no refit",
        OptionTraits.ReadsFile | OptionTraits.SavedModel
    );

    public ForecastCommand()
        : base(CommandName, "Forecast one series or many, automatically")
    {
        subtotals = new SubtotalsOption(forecasting, sums);
        AddGroup(ForecastGroup, [.. forecasting.All, .. sums.All, subtotals.Flag, bounds, outliers, holidays]);
        Options.Add(model);
        this.AddOptions(risk.All);
        AddGroup(OutputGroup, save);
    }

    public override string[] Examples =>
        [
            "forecast data/classic/airline.csv",
            "forecast data/classic/us-macro.csv \"consumption ~ dpi\" --to 1999-Q4 --horizon 4 --level 90",
            "forecast data/classic/state-production.csv gsp --id state --format csv",
        ];

    /// <summary>
    /// Loading and compiling the forecaster takes longer than running it, so a spare core does that, on a toy series,
    /// while the arguments and the file are read.
    /// </summary>
    public static void WarmUp() => new Thread(ForecastToySeries) { IsBackground = true }.Start();

    /// <summary>The automatic forecast's option for outliers, which a backtest of it takes too.</summary>
    public static ChoiceOption<OutlierHandling> OutliersOption() =>
        new(
            "--outliers",
            "Find spikes, level shifts and episodes, and set them aside (default: auto)",
            ("auto", OutlierHandling.Auto),
            ("none", OutlierHandling.None)
        );

    protected override Func<Job, Outcome> Prepare(ParseResult parsed, Formula? formula)
    {
        FittedModel? saved = ReadSavedModel(parsed, formula);
        Forecaster forecaster = ReadForecaster(parsed, formula);
        ForecastOptions shared = forecasting.Read(parsed);
        RiskOptions? riskRequest = risk.Read(parsed, model);
        HorizonRequest? riskHorizon = riskRequest is null ? null : new(riskRequest.Periods.Max(), Through: null);
        HorizonRequest? horizon = forecasting.ReadHorizon(parsed) ?? riskHorizon;
        SumRequest? sumRequest = sums.Read(parsed);
        return job =>
        {
            FittedModel fit = saved is null
                ? forecaster.Fit(job.Data, job.Cancellation)
                : ForSeries(saved, job.Id).Append(job.Data, job.Cancellation);
            ForecastOptions options = shared with { Future = job.Future, Cancellation = job.Cancellation };
            int periods = horizon?.For(fit, options) ?? Forecaster.DefaultHorizon(fit, options);
            Forecast forecast = fit.Forecast(periods, options);
            var outcome = new Outcome(() => fit.Describe().With(forecast)) { Model = fit, Forecast = forecast };
            outcome = riskRequest is null ? outcome : SavedRiskOptions.AddTo(outcome, riskRequest, options);
            return sumRequest?.AddTo(outcome, options, job.Data) ?? outcome;
        };
    }

    protected override JointWork? Joining(ParseResult parsed, Formula? formula)
    {
        if (!parsed.GetValue(subtotals.Flag))
        {
            return null;
        }

        parsed.Refuse("cannot be used with --subtotals, which fits each series and each sum", model);
        parsed.Refuse("is for a saved garch model, which has no subtotals", risk.All);
        return subtotals.Read(parsed, ReadForecaster(parsed, formula), Output);
    }

    protected override Rendering MainCsv(ParseResult parsed) =>
        risk.AreGiven(parsed)
            ? Rendering.TableCsv(SavedRiskOptions.TableName)
            : Rendering.ForecastCsv(forecasting.Read(parsed));

    protected override string? FuturePath(ParseResult parsed) => parsed.GetValue(forecasting.Future);

    protected override void WriteModel(ParseResult parsed, Outcome outcome) => save.Write(parsed, outcome.Model!);

    private static void ForecastToySeries()
    {
        MixtureFit toy = new Forecaster { Period = 2 }.Fit([3, 9, 4, 8, 6, 12, 5, 13, 8, 14, 9, 13, 9, 17]);
        _ = toy.Describe().With(toy.Forecast(1)).ToString();
    }

    /// <summary>
    /// In a batch, each series is a unit of a saved panel. Any other model is of one series, and would give them all
    /// its own past.
    /// </summary>
    private static FittedModel ForSeries(FittedModel saved, string? id)
    {
        if (id is null)
        {
            return saved;
        }

        if (saved is not PanelFit panel)
        {
            throw new InputException(
                "--model is for one series, and this file has many. Only a saved panel has a model for each."
            );
        }

        return panel.ForUnit(id);
    }

    private Forecaster ReadForecaster(ParseResult parsed, Formula? formula)
    {
        OutlierHandling handling = outliers.Read(parsed) ?? OutlierHandling.Auto;
        Forecaster forecaster = bounds.Apply(parsed, new Forecaster { Formula = formula, Outliers = handling });
        return holidays.Apply(parsed, forecaster);
    }

    /// <summary>The model that --model names, if any, after refusing what would contradict it.</summary>
    private FittedModel? ReadSavedModel(ParseResult parsed, Formula? formula)
    {
        string? path = parsed.GetValue(model);
        if (path is null)
        {
            return null;
        }

        FittedModel saved = SavedModel.Load(path);
        parsed.Refuse(
            "does not apply to a saved model, which keeps its own season and sample",
            Input.Period,
            Input.From
        );
        parsed.Refuse("does not apply to a saved model, which keeps the bounds that it was fitted with", bounds);
        parsed.Refuse("does not apply to a saved model, which screens new rows if its fit did", outliers);
        parsed.Refuse("does not apply to a saved model, which keeps the holidays that it was fitted with", holidays);
        if (formula is not null && formula.ToString() != saved.Formula.ToString())
        {
            throw new InputException($"The saved model has its own formula, '{saved.Formula}'. Leave out FORMULA.");
        }

        return saved;
    }
}
