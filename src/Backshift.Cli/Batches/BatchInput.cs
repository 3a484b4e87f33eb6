using Backshift.Data;
using Backshift.Files;
using Backshift.Forecasting;

namespace Backshift.Cli;

/// <summary>The series of a batch, with the future values of their regressors.</summary>
internal sealed class BatchInput(DataFile file, DataFile? futureFile, Shard? shard) : IDisposable
{
    public ShardedSeries Series { get; } = new(file.ReadEach(), shard);

    /// <summary>Each series' own future values, where their file has ids.</summary>
    public ShardedSeries? Futures { get; } =
        futureFile is { HasManySeries: true } ? new(futureFile.ReadEach(), shard) : null;

    /// <summary>The future values of every series, where their file has no ids.</summary>
    public Table? CommonFuture { get; } = futureFile is { HasManySeries: false } ? futureFile.ReadTable() : null;

    /// <summary>The share of the file that has been read; null where its length is unknown.</summary>
    public double? ShareRead => file.Progress;

    public void Dispose()
    {
        Futures?.Dispose();
        Series.Dispose();
    }
}
