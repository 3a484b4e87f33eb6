using System.CommandLine;
using Backshift.Formulas;
using Backshift.Inference;

namespace Backshift.Cli.Commands;

/// <summary>A command that fits one family. It gives each the same options for standard errors, tests, forecasts and saving.</summary>
internal abstract class FitCommand : DataCommand
{
    private readonly CovarianceOptions covariance = new();
    private readonly HypothesisOptions hypotheses;
    private readonly Option<string[]> fix = new("--fix") { HelpName = "NAME=VALUE", Description = "Hold a coefficient at a value; repeatable" };

    /// <summary>Sets up the shared options, with the <paramref name="tests"/> that --test may name.</summary>
    protected FitCommand(string name, string description, IReadOnlyDictionary<string, Func<TestSpec, FitTest>> tests, params string[] examples)
        : base(name, description, examples)
    {
        hypotheses = new HypothesisOptions(tests);
        AddGroup("Inference", covariance.AddTo);
        AddGroup("Inference", command => command.AddOptions(fix));
        AddGroup("Inference", hypotheses.AddTo);
        AddGroup("Forecast", Forecasting.AddTo);
        FutureOption = Forecasting.Future;
        SaveOption = AddSaveOption();
    }

    protected HorizonOptions Forecasting { get; } = new();

    /// <summary>The model that the options describe.</summary>
    public ParametricModel ReadModel(ParseResult parsed, Formula? formula) =>
        Specify(parsed) with { Formula = formula, Covariance = covariance.Read(parsed), Fixed = ReadFixed(parsed) };

    /// <summary>The model that the family's own options describe.</summary>
    protected abstract ParametricModel Specify(ParseResult parsed);

    /// <summary>Reads the family's options for further results once, and returns what makes those results from a fit and the options of its forecast.</summary>
    protected virtual Func<Fit, ForecastOptions, IEnumerable<IDescribable?>> Extras(ParseResult parsed) => (_, _) => [];

    /// <summary>Returns what makes the forecast of a fit to a horizon.</summary>
    protected virtual Func<Fit, int, ForecastOptions, CancellationToken, Forecast> Predictor(ParseResult parsed) => (fit, horizon, options, _) => fit.Forecast(horizon, options);

    protected override Func<Job, Outcome> Prepare(ParseResult parsed, Formula? formula)
    {
        ParametricModel model = ReadModel(parsed, formula);
        Forecasting.RequireHorizon(parsed);
        int? horizon = parsed.GetValue(Forecasting.Horizon);
        ForecastOptions shared = Forecasting.Read(parsed);
        Func<Fit, CancellationToken, IEnumerable<IDescribable>> answers = hypotheses.Read(parsed);
        Func<Fit, ForecastOptions, IEnumerable<IDescribable?>> extras = Extras(parsed);
        Func<Fit, int, ForecastOptions, CancellationToken, Forecast> predict = Predictor(parsed);
        return job =>
        {
            Fit fit = model.Fit(job.Data, job.Cancellation);
            ForecastOptions options = shared with { Future = job.Future ?? shared.Future, Cancellation = job.Cancellation };
            Forecast? forecast = horizon is { } steps ? predict(fit, steps, options, job.Cancellation) : null;
            IDescribable?[] further = [.. extras(fit, options)];
            return new Outcome(() => fit.Describe().With([.. answers(fit, job.Cancellation), forecast, .. further])) { Model = fit, Forecast = forecast };
        };
    }

    private Dictionary<string, double>? ReadFixed(ParseResult parsed)
    {
        Dictionary<string, double> values = new(StringComparer.OrdinalIgnoreCase);
        foreach (string text in parsed.GetValue(fix) ?? [])
        {
            int sign = text.LastIndexOf('=');
            if (sign <= 0 || !values.TryAdd(text[..sign].Trim(), OptionValues.Number("--fix", text[(sign + 1)..])))
            {
                throw new InputException($"--fix takes NAME=VALUE, once for each name, not '{text}'.");
            }
        }

        return values.Count == 0 ? null : values;
    }
}
