using Backshift.Inference;

namespace Backshift.Forecasting;

/// <summary>Counts the results of one run of a batch, for its progress and its trace.</summary>
internal sealed class BatchTally : IDisposable
{
    private readonly IProgress<BatchProgress>? progress;
    private BatchProgress counts;

    public BatchTally(IProgress<BatchProgress>? progress, int? total)
    {
        this.progress = progress;
        counts = new BatchProgress { Total = total };
        Operation = Telemetry.Start(OperationKind.Batch);
        Operation?.Detach();
    }

    /// <summary>The parent of each series' operation, where anyone listens.</summary>
    public Operation? Operation { get; }

    public void Add(SeriesResult result)
    {
        bool hasFailed = result.Status is SeriesStatus.Failed or SeriesStatus.TimedOut;
        counts = counts with { Completed = counts.Completed + 1, Failed = counts.Failed + (hasFailed ? 1 : 0) };
        progress?.Report(counts);
    }

    public void Dispose()
    {
        Operation?.Note("backshift.batch.completed", counts.Completed);
        Operation?.Note("backshift.batch.failed", counts.Failed);
        Operation?.Dispose();
    }
}
