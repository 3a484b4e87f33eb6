using System.Collections.Concurrent;

namespace Backshift.Forecasting;

/// <summary>
/// Threads that take tasks from one queue, and are started as they are needed. They are not the thread pool's, which
/// must stay free for the timers that enforce time limits. Only one thread may give them work.
/// </summary>
internal sealed class WorkerThreads(int mostThreads, CancellationToken cancellation) : IDisposable
{
    private readonly CancellationTokenSource stop = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
    private readonly BlockingCollection<Task> waiting = [];
    private readonly SemaphoreSlim finished = new(initialCount: 0);
    private readonly List<Thread> threads = [];

    /// <summary>The number of tasks that were given and have not been waited for.</summary>
    public int Unfinished { get; private set; }

    /// <summary>Queues work, whose token is set on cancellation and on <see cref="Dispose"/>.</summary>
    public Task<T> Run<T>(Func<CancellationToken, T> work)
    {
        var task = new Task<T>(() => work(stop.Token));
        waiting.Add(task, CancellationToken.None);
        Unfinished++;
        if (threads.Count < mostThreads)
        {
            var thread = new Thread(RunTasks) { IsBackground = true, Name = "Backshift batch" };
            thread.Start();
            threads.Add(thread);
        }

        return task;
    }

    /// <summary>Waits until one more task has finished than has been waited for.</summary>
    public void WaitForOne()
    {
        finished.Wait(cancellation);
        Unfinished--;
    }

    /// <summary>Stops the work, and waits for the threads to end.</summary>
    public void Dispose()
    {
        stop.Cancel();
        waiting.CompleteAdding();
        foreach (Thread thread in threads)
        {
            thread.Join();
        }

        finished.Dispose();
        waiting.Dispose();
        stop.Dispose();
    }

    private void RunTasks()
    {
        foreach (Task task in waiting.GetConsumingEnumerable(CancellationToken.None))
        {
            task.RunSynchronously(TaskScheduler.Default);
            finished.Release();
        }
    }
}
