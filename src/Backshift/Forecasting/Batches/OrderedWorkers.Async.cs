using System.Runtime.CompilerServices;
using System.Runtime.ExceptionServices;

namespace Backshift.Forecasting;

// The same map for a caller who awaits.
internal static partial class OrderedWorkers
{
    /// <summary>
    /// The results in the order of the source, with no thread waiting for them. The source is read only while the
    /// caller awaits a result, so the two can share what is not safe across threads. With one thread nothing is read
    /// ahead.
    /// </summary>
    public static async IAsyncEnumerable<TResult> MapAsync<TItem, TResult>(
        IAsyncEnumerable<TItem> source,
        Func<TItem, CancellationToken, TResult> map,
        int threads,
        [EnumeratorCancellation] CancellationToken cancellation
    )
    {
        var reader = new AsyncChunkReader<TItem>(source.GetAsyncEnumerator(cancellation));
        await using ConfiguredAsyncDisposable closeReader = reader.ConfigureAwait(false);
        var workers = new WorkerThreads(threads, cancellation);
        await using ConfiguredAsyncDisposable stopWorkers = workers.ConfigureAwait(false);
        var window = new ChunkWindow<TItem, TResult>(workers, map, threads);
        while (reader.HasMore || !window.IsEmpty)
        {
            if (window.HasFinished)
            {
                foreach (TResult result in window.TakeOldest())
                {
                    cancellation.ThrowIfCancellationRequested();
                    yield return result;
                }
            }
            else if (reader.HasMore && window.HasRoom)
            {
                cancellation.ThrowIfCancellationRequested();
                window.Add(await reader.TakeAsync(window.ChunkSize).ConfigureAwait(false));
            }
            else
            {
                await workers.WaitForOneAsync().ConfigureAwait(false);
            }
        }

        reader.ThrowIfFailed();
    }

    /// <inheritdoc cref="ChunkReader{TItem}"/>
    private sealed class AsyncChunkReader<TItem>(IAsyncEnumerator<TItem> items) : IAsyncDisposable
    {
        private ExceptionDispatchInfo? failure;

        /// <summary>False once a chunk has come up short.</summary>
        public bool HasMore { get; private set; } = true;

        public async ValueTask<List<TItem>> TakeAsync(int count)
        {
            List<TItem> chunk = new(count);
            try
            {
                while (chunk.Count < count && await items.MoveNextAsync().ConfigureAwait(false))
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

        public ValueTask DisposeAsync() => items.DisposeAsync();
    }
}
