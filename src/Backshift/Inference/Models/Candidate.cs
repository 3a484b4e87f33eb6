namespace Backshift.Inference;

/// <summary>One model that a search tried. All of a search's candidates are compared on one sample.</summary>
/// <param name="ModelName">The model.</param>
/// <param name="Criterion">The value of the criterion, where the model could be fitted; lower is better.</param>
/// <param name="PassedOver">Why the model could not win, or null where it competed.</param>
[JsonConverter(typeof(BackshiftJsonConverter<Candidate>))]
public sealed record Candidate(string ModelName, double? Criterion, string? PassedOver);
