namespace Backshift.Inference;

/// <summary>How a search compares models.</summary>
public enum InformationCriterion
{
    /// <summary>Akaike's criterion corrected for a small sample.</summary>
    Aicc,

    /// <summary>Akaike's criterion.</summary>
    Aic,

    /// <summary>Schwarz's criterion, which prefers smaller models.</summary>
    Bic,
}

/// <summary>One model that a search tried. All of a search's candidates are compared on one sample.</summary>
/// <param name="ModelName">The model.</param>
/// <param name="Criterion">The value of the criterion, where the model could be fitted; lower is better.</param>
/// <param name="PassedOver">Why the model could not win, or null where it competed.</param>
public sealed record Candidate(string ModelName, double? Criterion, string? PassedOver);

/// <summary>The models that a search tried: those that competed, best first, and then those that were passed over.</summary>
public sealed class ModelSearch : IDescribable
{
    internal ModelSearch(InformationCriterion criterion, IEnumerable<Candidate> candidates)
    {
        Criterion = criterion;
        Candidates = [.. candidates.OrderBy(candidate => candidate.PassedOver is not null).ThenBy(candidate => candidate.Criterion ?? double.PositiveInfinity)];
    }

    /// <summary>The criterion that was compared.</summary>
    public InformationCriterion Criterion { get; }

    /// <summary>The candidates; the first is the winner.</summary>
    public IReadOnlyList<Candidate> Candidates { get; }

    /// <inheritdoc/>
    public Description Describe() => new("Search", [new TableSection("candidates", "Candidates", Candidates.Count,
    [
        new("model", "model", i => Candidates[i].ModelName),
        new("criterion", Label(Criterion), i => Candidates[i].Criterion),
        new("passed_over", "passed over because", i => Candidates[i].PassedOver),
    ])]);

    /// <summary>The candidates as a table.</summary>
    public override string ToString() => Describe().ToString();

    internal static string Label(InformationCriterion criterion) => criterion switch
    {
        InformationCriterion.Aic => "AIC",
        InformationCriterion.Bic => "BIC",
        _ => "AICc",
    };

    /// <summary>The value of a criterion; infinite where AICc has too few observations.</summary>
    internal static double Score(InformationCriterion criterion, double logLikelihood, int parameters, int observations) => (-2 * logLikelihood) + criterion switch
    {
        InformationCriterion.Aic => 2.0 * parameters,
        InformationCriterion.Bic => parameters * Math.Log(observations),
        _ => observations > parameters + 1 ? 2.0 * parameters * observations / (observations - parameters - 1) : double.PositiveInfinity,
    };
}
