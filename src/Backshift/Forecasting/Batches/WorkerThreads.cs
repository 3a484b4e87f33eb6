using System.Collections.Concurrent;

namespace Backshift.Forecasting;

/// <summary>
/// Threads that take tasks from one queue, and are started as they are needed. They are not the thread pool's, which
/// must stay free for the timers that enforce time limits. One caller at a time may give them work.
/// </summary>
internal sealed class WorkerThreads(int mostThreads, CancellationToken cancellation) : IDisposable, IAsyncDisposable
{
    /// <summary>A thread of its own, on which whoever awaits its end does not go on.</summary>
    private const TaskCreationOptions OwnThread =
        TaskCreationOptions.LongRunning | TaskCreationOptions.RunContinuationsAsynchronously;

    private readonly CancellationTokenSource stop = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
    private readonly BlockingCollection<Task> waiting = [];
    private readonly SemaphoreSlim finished = new(initialCount: 0);
    private readonly List<Task> threads = [];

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
            threads.Add(Task.Factory.StartNew(RunTasks, CancellationToken.None, OwnThread, TaskScheduler.Default));
        }

        return task;
    }

    /// <summary>Waits until one more task has finished than has been waited for.</summary>
    public void WaitForOne()
    {
        finished.Wait(cancellation);
        Unfinished--;
    }

    /// <inheritdoc cref="WaitForOne"/>
    public async ValueTask WaitForOneAsync()
    {
        await finished.WaitAsync(cancellation).ConfigureAwait(false);
        Unfinished--;
    }

    /// <summary>Stops the work, and waits for the threads to end.</summary>
    public void Dispose()
    {
        Stop();
        foreach (Task thread in threads)
        {
            thread.Wait(CancellationToken.None);
        }

        Release();
    }

    /// <inheritdoc cref="Dispose"/>
    public async ValueTask DisposeAsync()
    {
        Stop();
        await Task.WhenAll(threads).ConfigureAwait(false);
        Release();
    }

    private void Stop()
    {
        stop.Cancel();
        waiting.CompleteAdding();
    }

    private void Release()
    {
        finished.Dispose();
        waiting.Dispose();
        stop.Dispose();
    }

    private void RunTasks()
    {
        Thread.CurrentThread.Name = "Backshift batch";
        foreach (Task task in waiting.GetConsumingEnumerable(CancellationToken.None))
        {
            task.RunSynchronously(TaskScheduler.Default);

            // Nobody takes the outcome of work that was stopped, and the host would log it as an unobserved exception.
            _ = task.Exception;
            finished.Release();
        }
    }
}
