using System.Diagnostics;

namespace Backshift.Forecasting;

/// <summary>
/// The chunks of a stream that have been given to the workers and not yet taken back, oldest first. It bounds their
/// number and chooses their size.
/// </summary>
internal sealed class ChunkWindow<TItem, TResult>(
    WorkerThreads workers,
    Func<TItem, CancellationToken, TResult> map,
    int threads
)
{
    /// <summary>Few chunks wait to be worked on, since the garbage collector must copy their items.</summary>
    private const int UnfinishedPerThread = 3;

    /// <summary>Many more may wait finished behind a slow one.</summary>
    private const int WindowPerThread = 16;

    /// <summary>
    /// A hand-off between threads costs as much as a quick fit, so items travel in chunks of about this much work.
    /// </summary>
    private const double ChunkSeconds = 0.002;

    private const int LargestChunk = 32;

    /// <summary>The clock may not move during a chunk, which is then taken to have lasted this long.</summary>
    private const double ShortestSeconds = 1e-9;

    private readonly Queue<Task<MappedChunk>> chunks = [];

    /// <summary>The number of items that the next chunk should have.</summary>
    public int ChunkSize { get; private set; } = 1;

    public bool IsEmpty => chunks.Count == 0;

    /// <summary>Whether the oldest chunk is done.</summary>
    public bool HasFinished => !IsEmpty && chunks.Peek().IsCompleted;

    /// <summary>Whether another chunk may be added. One thread takes one item at a time.</summary>
    public bool HasRoom =>
        workers.Unfinished < UnfinishedPerThread * threads
        && chunks.Count < (threads == 1 ? 1 : WindowPerThread * threads);

    public void Add(List<TItem> chunk) => chunks.Enqueue(workers.Run(stop => Map(chunk, stop)));

    /// <summary>The results of the oldest chunk, which must be done.</summary>
    public TResult[] TakeOldest()
    {
        MappedChunk oldest = chunks.Dequeue().GetAwaiter().GetResult();
        if (threads > 1)
        {
            ChunkSize = SizeAfter(oldest);
        }

        return oldest.Results;
    }

    /// <summary>
    /// The size that would take <see cref="ChunkSeconds"/> at the last chunk's pace, at most doubling.
    /// </summary>
    private int SizeAfter(MappedChunk last)
    {
        double ideal = ChunkSeconds * last.Results.Length / Math.Max(last.Seconds, ShortestSeconds);
        return (int)Math.Clamp(ideal, 1, Math.Min(2 * ChunkSize, LargestChunk));
    }

    private MappedChunk Map(List<TItem> chunk, CancellationToken stop)
    {
        long started = Stopwatch.GetTimestamp();
        var results = new TResult[chunk.Count];
        for (int i = 0; i < results.Length; i++)
        {
            results[i] = map(chunk[i], stop);
        }

        return new MappedChunk(results, Stopwatch.GetElapsedTime(started).TotalSeconds);
    }

    private sealed record MappedChunk(TResult[] Results, double Seconds);
}
