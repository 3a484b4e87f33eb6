using System.CommandLine;
using Backshift.Arima;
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
    private readonly ModelOption model = new();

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
        bool hasArchive = parsed.GetValue(model) is { IsOfBatch: true };
        FittedModel? saved = ReadSavedModel(parsed, formula);
        RefuseWhatIsSaved(parsed);
        Forecaster forecaster = ReadForecaster(parsed, formula);
        ForecastOptions shared = forecasting.Read(parsed);
        RiskOptions? riskRequest = risk.Read(parsed, model);
        HorizonRequest? riskHorizon = riskRequest is null ? null : new(riskRequest.Periods.Max(), Through: null);
        HorizonRequest? horizon = forecasting.ReadHorizon(parsed) ?? riskHorizon;
        SumRequest? sumRequest = sums.Read(parsed);
        return job =>
        {
            if (hasArchive && job.Item is null)
            {
                throw new InputException(
                    "--model holds the models of many series, and this file is read as one. Name its ids with --id."
                );
            }

            FittedModel fit = saved is null
                ? job.Fit(forecaster)
                : ForSeries(saved, job.Id).Append(job.Data, job.Cancellation);
            ForecastOptions options = shared with { Future = job.Future, Cancellation = job.Cancellation };
            int periods = horizon?.For(fit, options) ?? Forecaster.DefaultHorizon(fit, options);
            IDescribable forecast = Outcome.ForecastsOf(fit, periods, options);
            var outcome = new Outcome(() => fit.Describe().With(forecast)) { Model = fit, Forecasts = forecast };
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

        parsed.Refuse("is for a saved garch model, which has no subtotals", risk.All);
        if (parsed.GetValue(model) is { IsOfBatch: false })
        {
            parsed.Refuse("with --subtotals needs the file that --subtotals --save wrote, and not one model", model);
        }

        return subtotals.Read(parsed, ReadForecaster(parsed, formula), Output);
    }

    protected override Rendering MainCsv(ParseResult parsed) =>
        risk.AreGiven(parsed)
            ? Rendering.TableCsv(SavedRiskOptions.TableName)
            : Rendering.ForecastCsv(forecasting.Read(parsed));

    protected override string? FuturePath(ParseResult parsed) => parsed.GetValue(forecasting.Future);

    protected override BatchModels ModelsOfBatch(ParseResult parsed, Formula? formula)
    {
        ModelFile? file = parsed.GetValue(model);
        if (file is null || file.IsOfBatch)
        {
            return new BatchModels(file?.Path, parsed.GetValue(save), formula);
        }

        if (file.Model is not PanelFit)
        {
            throw new InputException(
                "--model is for one series, and this file has many. Save a model for each with --id and --save."
            );
        }

        parsed.Refuse("cannot save a panel that is forecast by unit", save);
        return new BatchModels(source: null, destination: null, formula);
    }

    protected override void WriteModel(ParseResult parsed, Outcome outcome) => save.Write(parsed, outcome.Model!);

    private static void ForecastToySeries()
    {
        MixtureFit toy = new Forecaster { Period = 2 }.Fit([3, 9, 4, 8, 6, 12, 5, 13, 8, 14, 9, 13, 9, 17]);
        _ = toy.Describe().With(toy.Forecast(1)).ToString();
    }

    /// <summary>In a batch, each series is a unit of a saved panel.</summary>
    private static FittedModel ForSeries(FittedModel saved, string? id) =>
        id is null ? saved : ((PanelFit)saved).ForUnit(id);

    private Forecaster ReadForecaster(ParseResult parsed, Formula? formula)
    {
        OutlierHandling handling = outliers.Read(parsed) ?? OutlierHandling.Auto;
        Forecaster forecaster = bounds.Apply(parsed, new Forecaster { Formula = formula, Outliers = handling });
        return holidays.Apply(parsed, forecaster);
    }

    /// <summary>The one model that --model names, if any, after refusing another formula.</summary>
    private FittedModel? ReadSavedModel(ParseResult parsed, Formula? formula)
    {
        if (parsed.GetValue(model)?.Model is not { } saved)
        {
            return null;
        }

        if (formula is not null && formula.ToString() != saved.Formula.ToString())
        {
            throw BatchModels.OwnFormula(saved.Formula);
        }

        return saved;
    }

    private void RefuseWhatIsSaved(ParseResult parsed)
    {
        if (!parsed.Has(model))
        {
            return;
        }

        parsed.Refuse(
            "does not apply to a saved model, which keeps its own season and sample",
            Input.Period,
            Input.From
        );
        parsed.Refuse("does not apply to a saved model, which keeps the bounds that it was fitted with", bounds);
        parsed.Refuse("does not apply to a saved model, which screens new rows if its fit did", outliers);
        parsed.Refuse("does not apply to a saved model, which keeps the holidays that it was fitted with", holidays);
    }
}
