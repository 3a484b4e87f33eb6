using System.Diagnostics;
using System.Runtime.ExceptionServices;

namespace Backshift.Forecasting;

/// <summary>
/// Maps a stream on several threads and keeps its order. The caller's thread reads the source, and never runs far ahead
/// of the results.
/// </summary>
internal static class OrderedWorkers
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

    /// <summary>The results in the order of the source. With one thread, all work is on the caller's.</summary>
    public static IEnumerable<TResult> Map<TItem, TResult>(
        IEnumerable<TItem> source,
        Func<TItem, CancellationToken, TResult> map,
        int threads,
        CancellationToken cancellation
    ) =>
        threads == 1
            ? source.Select(item => map(item, cancellation))
            : MapOnThreads(source, map, threads, cancellation);

    private static IEnumerable<TResult> MapOnThreads<TItem, TResult>(
        IEnumerable<TItem> source,
        Func<TItem, CancellationToken, TResult> map,
        int threads,
        CancellationToken cancellation
    )
    {
        using var reader = new ChunkReader<TItem>(source.GetEnumerator());
        using var workers = new WorkerThreads(threads, cancellation);
        Queue<Task<MappedChunk<TResult>>> window = [];
        int chunkSize = 1;
        while (reader.HasMore || window.Count > 0)
        {
            bool hasRoom =
                workers.Unfinished < UnfinishedPerThread * threads && window.Count < WindowPerThread * threads;
            if (window.Count > 0 && window.Peek().IsCompleted)
            {
                MappedChunk<TResult> oldest = window.Dequeue().GetAwaiter().GetResult();
                chunkSize = NextChunkSize(chunkSize, oldest.Results.Length, oldest.Seconds);
                foreach (TResult result in oldest.Results)
                {
                    yield return result;
                }
            }
            else if (reader.HasMore && hasRoom)
            {
                cancellation.ThrowIfCancellationRequested();
                List<TItem> chunk = reader.Take(chunkSize);
                window.Enqueue(workers.Run(stop => MapChunk(chunk, map, stop)));
            }
            else
            {
                workers.WaitForOne();
            }
        }

        reader.ThrowIfFailed();
    }

    /// <summary>
    /// The size that would take <see cref="ChunkSeconds"/> at the last chunk's pace, at most doubling.
    /// </summary>
    private static int NextChunkSize(int size, int lastCount, double lastSeconds)
    {
        double ideal = ChunkSeconds * lastCount / Math.Max(lastSeconds, ShortestSeconds);
        return (int)Math.Clamp(ideal, 1, Math.Min(2 * size, LargestChunk));
    }

    private static MappedChunk<TResult> MapChunk<TItem, TResult>(
        List<TItem> chunk,
        Func<TItem, CancellationToken, TResult> map,
        CancellationToken stop
    )
    {
        long started = Stopwatch.GetTimestamp();
        var results = new TResult[chunk.Count];
        for (int i = 0; i < results.Length; i++)
        {
            results[i] = map(chunk[i], stop);
        }

        return new MappedChunk<TResult>(results, Stopwatch.GetElapsedTime(started).TotalSeconds);
    }

    private sealed record MappedChunk<TResult>(TResult[] Results, double Seconds);

    /// <summary>
    /// Reads a source in chunks. Its error is kept until every earlier result is out, just as on one thread.
    /// </summary>
    private sealed class ChunkReader<TItem>(IEnumerator<TItem> items) : IDisposable
    {
        private ExceptionDispatchInfo? failure;

        /// <summary>False once a chunk has come up short.</summary>
        public bool HasMore { get; private set; } = true;

        public List<TItem> Take(int count)
        {
            List<TItem> chunk = new(count);
            try
            {
                while (chunk.Count < count && items.MoveNext())
                {
                    chunk.Add(items.Current);
                }
            }
            catch (Exception error)
            {
                failure = ExceptionDispatchInfo.Capture(error);
            }

            HasMore = chunk.Count == count;
            return chunk;
        }

        public void ThrowIfFailed() => failure?.Throw();

        public void Dispose() => items.Dispose();
    }
}
