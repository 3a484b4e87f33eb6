using System.Runtime.ExceptionServices;

namespace Backshift.Forecasting;

/// <summary>
/// Maps a stream on several threads and keeps its order. The caller's thread reads the source, and never runs far ahead
/// of the results.
/// </summary>
internal static partial class OrderedWorkers
{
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
        var window = new ChunkWindow<TItem, TResult>(workers, map, threads);
        while (reader.HasMore || !window.IsEmpty)
        {
            if (window.HasFinished)
            {
                foreach (TResult result in window.TakeOldest())
                {
                    yield return result;
                }
            }
            else if (reader.HasMore && window.HasRoom)
            {
                cancellation.ThrowIfCancellationRequested();
                window.Add(reader.Take(window.ChunkSize));
            }
            else
            {
                workers.WaitForOne();
            }
        }

        reader.ThrowIfFailed();
    }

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
