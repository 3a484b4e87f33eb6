using Backshift.Data;

namespace Backshift.Inference;

/// <summary>What every fit reports, whatever its family. <paramref name="Method"/> is spelt as on the command line; <paramref name="Sample"/> is in words.</summary>
internal sealed record FitSummary(string ModelName, EstimationMethod Method, int Observations, bool Converged, Func<string> Sample)
{
    public FitSummary(string modelName, string method, int observations, bool converged, Func<string> sample)
        : this(modelName, EstimationMethods.Find(method) ?? throw Saved.Damaged("method"), observations, converged, sample) { }

    public double? LogLikelihood { get; init; }

    /// <summary>The number of estimated parameters that the information criteria count.</summary>
    public int ParameterCount { get; init; }

    public IReadOnlyList<Warning> Warnings { get; init; } = [];

    public double? Aic => (-2 * LogLikelihood) + (2 * ParameterCount);

    public double? Aicc => Observations > ParameterCount + 1 ? Aic + (2.0 * ParameterCount * (ParameterCount + 1) / (Observations - ParameterCount - 1)) : null;

    public double? Bic => (-2 * LogLikelihood) + (ParameterCount * Math.Log(Observations));

    public static FitSummary Load(Saved saved)
    {
        string sample = saved.Text("sample");
        return new(saved.Text("model"), saved.Text("method"), saved.Integer("nobs", 0, int.MaxValue), saved.Flag("converged"), () => sample)
        {
            LogLikelihood = saved.Number("loglik", missing: true) is var value && double.IsNaN(value) ? null : value,
            ParameterCount = saved.Integer("parameters", 0, int.MaxValue),
            Warnings = LoadWarnings(saved),
        };
    }

    public static Warning[] LoadWarnings(Saved saved) => Array.ConvertAll(saved.Children("warnings"), warning => new Warning(warning.Choice<WarningCode>("code"), SavedMessage.Load(warning)));

    public static IEnumerable<Saved> SaveWarnings(IEnumerable<Warning> warnings) =>
        warnings
            .Where(warning => !NoticeWarnings.IsTransient(warning))
            .Select(warning => SavedMessage.Add(new Saved { { "code", Wording.Kebab(warning.Code) } }, warning.Explanation));

    public Saved Save() => new()
    {
        { "model", ModelName },
        { "method", Method.Spelling() },
        { "nobs", Observations },
        { "converged", Converged },
        { "sample", Sample() },
        { "loglik", LogLikelihood ?? double.NaN },
        { "parameters", ParameterCount },
        { "warnings", SaveWarnings(Warnings) },
    };
}
