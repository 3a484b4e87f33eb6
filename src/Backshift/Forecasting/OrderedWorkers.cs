using System.Collections.Concurrent;
using System.Diagnostics;
using System.Runtime.ExceptionServices;

namespace Backshift.Forecasting;

/// <summary>Maps a stream on several threads and keeps its order. The caller's thread reads the source, and never runs far ahead of the results.</summary>
internal static class OrderedWorkers
{
    private const int LargestChunk = 64, ChunksPerThread = 8;

    /// <summary>A hand-off between threads costs as much as a quick fit, so items travel in chunks of about this much work.</summary>
    private const double ChunkSeconds = 0.002;

    public static IEnumerable<TResult> Map<TItem, TResult>(IEnumerable<TItem> source, Func<TItem, CancellationToken, TResult> map, int threads, CancellationToken cancellation)
    {
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        using var waiting = new BlockingCollection<Task>();
        using IEnumerator<TItem> items = source.GetEnumerator();
        Queue<Task<(TResult[] Results, double Seconds)>> window = [];
        List<Thread> workers = [];
        ExceptionDispatchInfo? unreadable = null;
        try
        {
            bool more = true;
            for (int size = 1; more || window.Count > 0;)
            {
                if (more && window.Count < ChunksPerThread * threads && !(window.TryPeek(out var first) && first.IsCompleted))
                {
                    cancellation.ThrowIfCancellationRequested();
                    List<TItem> chunk = Take(items, size, ref unreadable);
                    more = chunk.Count == size;
                    var task = new Task<(TResult[], double)>(() => Work(chunk, map, stop.Token));
                    window.Enqueue(task);
                    waiting.Add(task, CancellationToken.None);
                    if (workers.Count < threads)
                    {
                        workers.Add(Start(waiting));
                    }

                    continue;
                }

                (TResult[] results, double seconds) = window.Dequeue().GetAwaiter().GetResult();
                size = (int)Math.Clamp(ChunkSeconds * results.Length / Math.Max(seconds, 1e-9), 1, Math.Min(2 * size, LargestChunk));
                foreach (TResult result in results)
                {
                    yield return result;
                }
            }

            unreadable?.Throw();
        }
        finally
        {
            stop.Cancel();
            waiting.CompleteAdding();
            workers.ForEach(worker => worker.Join());
        }
    }

    /// <summary>An error of the source is kept until every earlier result is out, just as on one thread.</summary>
    private static List<TItem> Take<TItem>(IEnumerator<TItem> items, int count, ref ExceptionDispatchInfo? unreadable)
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
            unreadable = ExceptionDispatchInfo.Capture(error);
        }

        return chunk;
    }

    private static (TResult[], double) Work<TItem, TResult>(List<TItem> chunk, Func<TItem, CancellationToken, TResult> map, CancellationToken stop)
    {
        long started = Stopwatch.GetTimestamp();
        var results = new TResult[chunk.Count];
        for (int i = 0; i < results.Length; i++)
        {
            results[i] = map(chunk[i], stop);
        }

        return (results, Stopwatch.GetElapsedTime(started).TotalSeconds);
    }

    /// <summary>Threads of our own leave the pool free for the timers that enforce time limits.</summary>
    private static Thread Start(BlockingCollection<Task> waiting)
    {
        var worker = new Thread(() =>
        {
            foreach (Task task in waiting.GetConsumingEnumerable())
            {
                task.RunSynchronously(TaskScheduler.Default);
            }
        })
        { IsBackground = true, Name = "Backshift batch" };
        worker.Start();
        return worker;
    }
}
