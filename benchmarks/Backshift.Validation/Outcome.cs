namespace Backshift.Validation;

/// <summary>
/// What a study found at one sample size, with the message of every replication that the library refused.
/// </summary>
internal sealed record Outcome(
    int Observations,
    int Replications,
    IReadOnlyList<Figure> Figures,
    IReadOnlyList<string> Failures
)
{
    public Figure? Find(Measure kind, string label) =>
        Figures.FirstOrDefault(figure => figure.Kind == kind && figure.Label == label);
}
