using Backshift.Data;
using Backshift.Files;
using Backshift.Forecasting;

namespace Backshift.Cli;

/// <summary>The series of a batch, with the future values of their regressors.</summary>
internal sealed class BatchInput : IDisposable
{
    private readonly DataFile file;
    private readonly Predicate<string>? isInShard;
    private readonly Func<DataFile>? reopenFolder;

    /// <param name="file">The series.</param>
    /// <param name="futureFile">Their future values, if any.</param>
    /// <param name="shard">The share to take; null takes all.</param>
    /// <param name="plan">Says whether the series are in a folder, and have saved models.</param>
    public BatchInput(DataFile file, DataFile? futureFile, Shard? shard, BatchPlan plan)
    {
        this.file = file;
        if (shard is not null)
        {
            // A single file is read whole in any case, so the first series of the other shards are kept as they pass.
            reopenFolder = plan.ReopenFolder;
            isInShard = reopenFolder is null ? shard.Contains : file.SelectShard(shard, byId: plan.Models.AreUsed);
        }

        Series = new ShardedSeries(file.ReadEach(), isInShard);
        Futures = futureFile is { HasManySeries: true } ? new ShardedSeries(futureFile.ReadEach(), isInShard) : null;
        CommonFuture = futureFile is { HasManySeries: false } ? futureFile.ReadTable() : null;
    }

    public ShardedSeries Series { get; }

    /// <summary>Each series' own future values, where their file has ids.</summary>
    public ShardedSeries? Futures { get; }

    /// <summary>The future values of every series, where their file has no ids.</summary>
    public Table? CommonFuture { get; }

    /// <summary>The share of the file that has been read; null where its length is unknown.</summary>
    public double? ShareRead => file.Progress;

    /// <summary>The first series of the other shards. Ask only when done with the shard's own.</summary>
    public List<NamedTable> OtherSeries()
    {
        if (reopenFolder is null)
        {
            return Series.Others();
        }

        using DataFile whole = reopenFolder();
        using var all = new ShardedSeries(whole.ReadEach(), isInShard);
        return all.Others();
    }

    public void Dispose()
    {
        Futures?.Dispose();
        Series.Dispose();
    }
}
