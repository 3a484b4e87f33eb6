using Backshift.Inference;
using Backshift.Reports;

namespace Backshift.Cli;

/// <summary>The record of one series, in a format whose columns are settled.</summary>
internal sealed record Rendered(string Text, RecordFormat Format, IReadOnlyList<Warning> Warnings)
{
    /// <summary>What Parquet takes its typed cells from; null in other formats.</summary>
    public IDescribable? Result { get; init; }

    /// <summary>Kept only for a summary page or a pool, since holding fits while they wait is costly.</summary>
    public Outcome? Outcome { get; init; }
}
