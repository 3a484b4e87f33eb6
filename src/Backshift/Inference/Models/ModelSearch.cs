using Backshift.Presentation;

namespace Backshift.Inference;

/// <summary>
/// The models that a search tried: those that competed, best first, and then those that were passed over.
/// </summary>
[JsonConverter(typeof(BackshiftJsonConverter<ModelSearch>))]
public sealed class ModelSearch : IDescribable
{
    internal ModelSearch(InformationCriterion criterion, IEnumerable<Candidate> candidates)
    {
        IEnumerable<Candidate> ranked = candidates
            .OrderBy(candidate => candidate.PassedOver is not null)
            .ThenBy(candidate => candidate.Criterion ?? double.PositiveInfinity);
        Criterion = criterion;
        Candidates = [.. ranked];
    }

    /// <summary>The criterion that was compared.</summary>
    public InformationCriterion Criterion { get; }

    /// <summary>The candidates; the first is the winner.</summary>
    public IReadOnlyList<Candidate> Candidates { get; }

    /// <summary>The errors that candidates give as their reasons, with the advice that the bare text lacks.</summary>
    internal IReadOnlyList<Message> Refusals { get; init; } = [];

    /// <inheritdoc/>
    public Description Describe()
    {
        TableColumn[] columns =
        [
            new("model", "model", i => Candidates[i].ModelName),
            new("criterion", Label(Criterion), i => Candidates[i].Criterion),
            new("passed_over", "passed over because", i => Reason(Candidates[i])),
        ];
        return new Description("Search", [new TableSection("candidates", "Candidates", Candidates.Count, columns)]);
    }

    /// <summary>The candidates as a table.</summary>
    public override string ToString() => Describe().ToString();

    internal static string Label(InformationCriterion criterion) =>
        criterion switch
        {
            InformationCriterion.Aic => "AIC",
            InformationCriterion.Bic => "BIC",
            _ => "AICc",
        };

    /// <summary>
    /// -2 log L and a penalty: 2 k for AIC, k log n for BIC, and 2 k n / (n - k - 1) for AICc, which is infinite where
    /// there are too few observations.
    /// </summary>
    internal static double Score(
        InformationCriterion criterion,
        double logLikelihood,
        int parameters,
        int observations,
        int equations = 1
    )
    {
        double spare = SpareObservations(parameters, observations, equations);
        double penalty = criterion switch
        {
            InformationCriterion.Aic => 2.0 * parameters,
            InformationCriterion.Bic => parameters * Math.Log(observations),
            _ => spare > 0 ? 2.0 * parameters * observations / spare : double.PositiveInfinity,
        };
        return (-2 * logLikelihood) + penalty;
    }

    /// <summary>
    /// The divisor of AICc's penalty: n - k - 1, or for K equations of m coefficients, n - m - K - 1 (Hurvich and Tsai
    /// 1993). The k parameters include the K (K + 1) / 2 entries of the errors' covariance.
    /// </summary>
    internal static double SpareObservations(int parameters, int observations, int equations)
    {
        double coefficients = ((double)parameters / equations) - ((equations + 1) / 2.0);
        return observations - coefficients - equations - 1;
    }

    private Cell Reason(Candidate candidate)
    {
        Message? refusal = Refusals.FirstOrDefault(message => message.Text == candidate.PassedOver);
        return refusal is null ? candidate.PassedOver : Cell.Of(refusal);
    }
}
