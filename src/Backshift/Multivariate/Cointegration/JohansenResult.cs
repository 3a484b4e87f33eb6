using Backshift.Inference;
using Backshift.Presentation;

namespace Backshift.Multivariate;

/// <summary>
/// Johansen's trace and largest-eigenvalue tests of the number of cointegrating relations, with an unrestricted
/// constant. The p-values are asymptotic, and are those for series with drift.
/// </summary>
[JsonConverter(typeof(BackshiftJsonConverter<JohansenResult>))]
public sealed class JohansenResult : IDescribable
{
    internal JohansenResult() { }

    /// <summary>The tests of each rank, from 0 to one less than the number of series.</summary>
    public IReadOnlyList<JohansenStatistics> Statistics { get; internal init; } = [];

    /// <summary>
    /// The first rank that the trace test does not reject at 5%, or the number of series if it rejects them all; null
    /// where there are no p-values.
    /// </summary>
    public int? Rank { get; internal init; }

    /// <summary>Reasons to doubt the p-values.</summary>
    public IReadOnlyList<Warning> Warnings { get; internal init; } = [];

    /// <inheritdoc/>
    public Description Describe()
    {
        TableColumn[] columns =
        [
            new("rank", "rank", r => Statistics[r].Rank),
            new("eigenvalue", "eigenvalue", r => Statistics[r].Eigenvalue),
            new("trace", "trace", r => Statistics[r].Trace),
            new("trace_p", "p", r => Cell.Probability(Statistics[r].TracePValue)),
            new("max_eigen", "largest eigenvalue", r => Statistics[r].MaxEigenvalue),
            new("max_eigen_p", "p", r => Cell.Probability(Statistics[r].MaxEigenvaluePValue)),
        ];
        Section?[] sections =
        [
            new TableSection("johansen", "Johansen's tests of the rank", Statistics.Count, columns),
            Rank is { } rank ? new NoteSection("", "", [Conclusion(rank)]) : null,
            new FieldSection("", "", [new Field("johansen_rank", "", new Cell((long?)Rank))]),
        ];
        return new Description("Cointegration", sections, Warnings);
    }

    /// <summary>The tests as a table.</summary>
    public override string ToString() => Describe().ToString();

    private string Conclusion(int rank)
    {
        if (rank == 0)
        {
            return "At 5%, the trace test finds no cointegrating relation, which suggests a model of the differences.";
        }

        return rank == Statistics.Count
            ? "At 5%, the trace test rejects every rank, as it does for stationary series, which suit a VAR in levels."
            : $"At 5%, the trace test finds {Wording.Count(rank, "cointegrating relation")}.";
    }
}
