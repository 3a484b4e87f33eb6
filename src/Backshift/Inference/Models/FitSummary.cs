using Backshift.Persistence;

namespace Backshift.Inference;

/// <summary>What every fit reports, whatever its family.</summary>
/// <param name="ModelName">The model in the field's notation.</param>
/// <param name="Method">The estimator.</param>
/// <param name="Observations">The number n of observations that the estimates rest on.</param>
/// <param name="Converged">Whether the search reached an optimum.</param>
/// <param name="Sample">The sample in words, which are put together only if they are shown.</param>
internal sealed record FitSummary(
    string ModelName,
    EstimationMethod Method,
    int Observations,
    bool Converged,
    Func<string> Sample
)
{
    public double? LogLikelihood { get; init; }

    /// <summary>The number k of estimated parameters that the information criteria count.</summary>
    public int ParameterCount { get; init; }

    /// <summary>The number of responses, each with an equation of its own.</summary>
    public int Equations { get; init; } = 1;

    public IReadOnlyList<Warning> Warnings { get; init; } = [];

    public double? Aic => (-2 * LogLikelihood) + (2 * ParameterCount);

    /// <summary>AIC + 2 k (k + 1) / (n - k - 1) (Hurvich and Tsai 1989); null where n is too small for that.</summary>
    public double? Aicc
    {
        get
        {
            double spare = ModelSearch.SpareObservations(ParameterCount, Observations, Equations);
            return spare > 0 ? Aic + (2.0 * ParameterCount * (Observations - spare) / spare) : null;
        }
    }

    public double? Bic => (-2 * LogLikelihood) + (ParameterCount * Math.Log(Observations));

    public static FitSummary Load(DocumentNode saved)
    {
        string sample = saved.Text("sample");
        string modelName = saved.Text("model");
        EstimationMethod method = EstimationMethods.Find(saved.Text("method")) ?? throw DocumentNode.Damaged("method");
        int observations = saved.Integer("nobs", 0, int.MaxValue);
        bool converged = saved.Flag("converged");
        double logLikelihood = saved.Number("loglik", missing: true);
        return new FitSummary(modelName, method, observations, converged, () => sample)
        {
            LogLikelihood = double.IsNaN(logLikelihood) ? null : logLikelihood,
            ParameterCount = saved.Integer("parameters", 0, int.MaxValue),
            Equations = saved.Has("equations") ? saved.Integer("equations", 1, Limits.Regressors) : 1,
            Warnings = LoadWarnings(saved),
        };
    }

    public static Warning[] LoadWarnings(DocumentNode saved) =>
        Array.ConvertAll(saved.Children("warnings"), LoadWarning);

    /// <summary>The warnings that will still be true when later rows have been appended.</summary>
    public static IEnumerable<DocumentNode> SaveWarnings(IEnumerable<Warning> warnings) =>
        warnings.Where(warning => !NoticeWarnings.IsTransient(warning)).Select(SaveWarning);

    public DocumentNode Save()
    {
        var saved = new DocumentNode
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
        if (Equations > 1)
        {
            saved.Add("equations", Equations);
        }

        return saved;
    }

    private static Warning LoadWarning(DocumentNode saved) =>
        new(saved.Choice<WarningCode>("code"), SavedMessage.Load(saved));

    private static DocumentNode SaveWarning(Warning warning)
    {
        var saved = new DocumentNode { { "code", Wording.Kebab(warning.Code) } };
        return SavedMessage.Add(saved, warning.Explanation);
    }
}
