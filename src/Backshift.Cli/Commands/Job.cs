using Backshift.Data;

namespace Backshift.Cli;

/// <summary>One series to work on, with the future values of its regressors where a file gave any.</summary>
internal sealed record Job(Table Data, Table? Future, CancellationToken Cancellation)
{
    /// <summary>What identifies the series in a batch.</summary>
    public string? Id { get; init; }

    /// <summary>The threads that this series may use: 1 in a batch, whose threads are busy with other series.</summary>
    public int Threads { get; init; } = 1;
}
