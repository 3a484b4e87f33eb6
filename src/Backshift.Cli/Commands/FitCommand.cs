using System.CommandLine;
using Backshift.Files;
using Backshift.Formulas;
using Backshift.Inference;
using Backshift.Reports;

namespace Backshift.Cli;

/// <summary>Makes a family's further results from a fit and the options of its forecast. Nulls are left out.</summary>
internal delegate IEnumerable<IDescribable?> FurtherResults(Fit fit, ForecastOptions options);

/// <summary>Makes the forecast of a fit.</summary>
internal delegate Forecast Predictor(Fit fit, int horizon, ForecastOptions options);

/// <summary>
/// A command that fits one family. It gives each the same options for standard errors, tests, forecasts and saving.
/// </summary>
internal abstract class FitCommand : DataCommand
{
    private readonly CovarianceOptions covariance = new();
    private readonly HypothesisOptions hypotheses;
    private readonly RepeatableOption fix = new("--fix", "NAME=VALUE", "Hold a coefficient at a value; repeatable");
    private readonly TextOption residuals = new(
        "--residuals",
        "FILE.csv",
        "Write the dated residuals, standardised residuals and fitted values; as Parquet if the name ends so",
        OptionTraits.WritesFile | OptionTraits.OneSeries | OptionTraits.OutsideModel
    );

    /// <summary>Sets up the shared options, with the <paramref name="tests"/> that --test may name.</summary>
    protected FitCommand(string name, string description, TestTable tests)
        : base(name, description)
    {
        hypotheses = new HypothesisOptions(tests);
        AddGroup("Inference", [.. covariance.All, fix, .. hypotheses.All]);
        AddGroup(ForecastGroup, Forecasting.All);
        AddGroup(OutputGroup, TakesPanel ? [Save] : [Save, residuals]);
    }

    /// <summary>Whether the left side of FORMULA lists several series, which are modelled together.</summary>
    public virtual bool TakesSeveralSeries => false;

    protected HorizonOptions Forecasting { get; } = new();

    protected SaveOption Save { get; } = new();

    /// <summary>The model that the options describe.</summary>
    public ParametricModel ReadModel(ParseResult parsed, Formula? formula) =>
        Specify(parsed) with
        {
            Formula = formula,
            Covariance = ReadCovariance(parsed),
            Fixed = ReadFixed(parsed),
        };

    /// <summary>The model that the family's own options describe.</summary>
    protected abstract ParametricModel Specify(ParseResult parsed);

    /// <summary>The covariance asked for, or null for the family's default.</summary>
    protected virtual Covariance? ReadCovariance(ParseResult parsed) => covariance.Read(parsed);

    /// <summary>Reads the family's options for further results; null where they ask for none.</summary>
    protected virtual FurtherResults? ReadFurtherResults(ParseResult parsed) => null;

    /// <summary>Reads the family's options for another kind of forecast; null leaves it to the fit.</summary>
    protected virtual Predictor? ReadPredictor(ParseResult parsed) => null;

    protected override Func<Job, Outcome> Prepare(ParseResult parsed, Formula? formula)
    {
        ParametricModel model = ReadModel(parsed, formula);
        Forecasting.RefuseWithoutHorizon(parsed);
        HorizonRequest? horizon = Forecasting.ReadHorizon(parsed);
        ForecastOptions shared = Forecasting.Read(parsed);
        HypothesisOptions.Questions questions = hypotheses.Read(parsed);
        FurtherResults? makeFurther = ReadFurtherResults(parsed);
        Predictor? predictor = ReadPredictor(parsed);

        // CSV runs no tests unless it is asked for some, and a save is no reason to.
        bool keepsAnswers = parsed.Has(Save) && (questions.AreAsked || !Output.WritesTable(parsed));
        return job =>
        {
            var fit = (Fit)job.Fit(model);
            ForecastOptions options = shared with { Future = job.Future, Cancellation = job.Cancellation };
            IDescribable Predict(int periods) =>
                predictor?.Invoke(fit, periods, options) ?? Outcome.ForecastsOf(fit, periods, options);

            IDescribable? forecast = horizon is null ? null : Predict(horizon.For(fit, options));
            IDescribable?[] further = makeFurther is null ? [] : [.. makeFurther(fit, options)];
            List<IDescribable>? answers = null;
            List<IDescribable> Answers() => answers ??= questions.Answer(fit, job.Cancellation);
            Description Describe() => fit.Describe().With([.. Answers(), forecast, .. further]);

            // A saved fit has no data to test, so it takes its answers along for compare.
            Fit kept = keepsAnswers && job.Item is null ? fit.WithResults([.. Answers().Where(CanBeKept)]) : fit;
            return new Outcome(Describe) { Model = kept, Forecasts = forecast };
        };
    }

    protected override Rendering MainCsv(ParseResult parsed) =>
        Forecasting.ReadHorizon(parsed) is null
            ? Rendering.CoefficientCsv()
            : Rendering.ForecastCsv(Forecasting.Read(parsed), TakesSeveralSeries);

    protected override string? FuturePath(ParseResult parsed) => parsed.GetValue(Forecasting.Future);

    protected override BatchModels ModelsOfBatch(ParseResult parsed, Formula? formula) =>
        new(source: null, parsed.GetValue(Save), formula);

    protected override void WriteModel(ParseResult parsed, Outcome outcome)
    {
        var fit = (Fit)outcome.Model!;
        string? residualsPath = parsed.GetValue(residuals);
        if (residualsPath is not null && FileExtensions.NamesParquet(residualsPath))
        {
            AtomicFile.WriteBytes(residualsPath, stream => ParquetRecordWriter.WriteResiduals(fit, stream));
        }
        else if (residualsPath is not null)
        {
            AtomicFile.Write(residualsPath, fit.WriteResiduals);
        }

        Save.Write(parsed, fit);
    }

    private static bool CanBeKept(IDescribable answer) =>
        answer is TestResult or Diagnosis or RestrictedFit or DerivedEstimates;

    private static InputException BadFix(string text) =>
        new($"--fix takes NAME=VALUE, once for each name, not '{text}'.");

    private Dictionary<string, double>? ReadFixed(ParseResult parsed)
    {
        Dictionary<string, double> values = new(StringComparer.OrdinalIgnoreCase);
        foreach (string text in fix.Read(parsed))
        {
            int equalsSign = text.LastIndexOf('=');
            if (equalsSign <= 0)
            {
                throw BadFix(text);
            }

            string name = text[..equalsSign].Trim();
            double value = OptionValues.Number(fix, text[(equalsSign + 1)..]);
            if (!values.TryAdd(name, value))
            {
                throw BadFix(text);
            }
        }

        return values.Count == 0 ? null : values;
    }
}
