using System.Collections.Concurrent;
using System.Diagnostics;
using System.Runtime.ExceptionServices;

namespace Backshift.Forecasting;

/// <summary>Maps a stream on several threads and keeps its order. The caller's thread reads the source, and never runs far ahead of the results.</summary>
internal static class OrderedWorkers
{
    private const int LargestChunk = 32;

    /// <summary>Few chunks wait to be worked on, since the garbage collector must copy their items. Many more may wait finished behind a slow one.</summary>
    private const int UnfinishedPerThread = 3, WindowPerThread = 16;

    /// <summary>A hand-off between threads costs as much as a quick fit, so items travel in chunks of about this much work.</summary>
    private const double ChunkSeconds = 0.002;

    public static IEnumerable<TResult> Map<TItem, TResult>(IEnumerable<TItem> source, Func<TItem, CancellationToken, TResult> map, int threads, CancellationToken cancellation)
    {
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        using var waiting = new BlockingCollection<Task>();
        using var finished = new SemaphoreSlim(0);
        using IEnumerator<TItem> items = source.GetEnumerator();
        Queue<Task<(TResult[] Results, double Seconds)>> window = [];
        List<Thread> workers = [];
        ExceptionDispatchInfo? unreadable = null;
        try
        {
            bool more = true;
            for (int size = 1, unfinished = 0; more || window.Count > 0;)
            {
                if (window.TryPeek(out var first) && first.IsCompleted)
                {
                    (TResult[] results, double seconds) = window.Dequeue().GetAwaiter().GetResult();
                    size = (int)Math.Clamp(ChunkSeconds * results.Length / Math.Max(seconds, 1e-9), 1, Math.Min(2 * size, LargestChunk));
                    foreach (TResult result in results)
                    {
                        yield return result;
                    }
                }
                else if (more && unfinished < UnfinishedPerThread * threads && window.Count < WindowPerThread * threads)
                {
                    cancellation.ThrowIfCancellationRequested();
                    List<TItem> chunk = Take(items, size, ref unreadable);
                    (more, unfinished) = (chunk.Count == size, unfinished + 1);
                    var task = new Task<(TResult[], double)>(() => Work(chunk, map, stop.Token));
                    window.Enqueue(task);
                    waiting.Add(task, CancellationToken.None);
                    if (workers.Count < threads)
                    {
                        workers.Add(Start(waiting, finished));
                    }
                }
                else
                {
                    finished.Wait(cancellation);
                    unfinished--;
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
    private static Thread Start(BlockingCollection<Task> waiting, SemaphoreSlim finished)
    {
        var worker = new Thread(() =>
        {
            foreach (Task task in waiting.GetConsumingEnumerable())
            {
                task.RunSynchronously(TaskScheduler.Default);
                finished.Release();
            }
        })
        { IsBackground = true, Name = "Backshift batch" };
        worker.Start();
        return worker;
    }
}
