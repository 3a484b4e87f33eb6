using System.Runtime.CompilerServices;
using Backshift.Arima;
using Backshift.Data;
using Backshift.Forecasting;
using Backshift.Inference;
using Backshift.Tests.Support;

namespace Backshift.Tests.Forecasting;

public sealed class BatchAsyncTests
{
    private static readonly ArimaModel Model = new(1, 0, 0);

    [Theory]
    [InlineData(1)]
    [InlineData(4)]
    public async Task Awaited_forecasts_are_those_of_the_plain_stream(int threads)
    {
        static (string, double?) Outcome(SeriesResult<Forecast> result) => (result.ToString(), result.Value?[1].Value);

        NamedTable[] series = [.. Enumerable.Range(0, 40).Select(i => Named(i, length: i % 10 == 3 ? 1 : 30))];
        var batch = new Batch { Threads = threads };

        var expected = batch.Forecast(series, Model, horizon: 2).Select(Outcome).ToList();

        Assert.Equal(expected, await batch.ForecastAsync(series, Model, 2).Select(Outcome).ToListAsync());
        Assert.Equal(expected, await batch.ForecastAsync(Slowly(series), Model, 2).Select(Outcome).ToListAsync());
        Assert.Equal(4, await batch.FitAsync(series, Model).CountAsync(result => result.Value is null));
    }

    [Theory]
    [InlineData(1, 2000)]
    [InlineData(4, 50_000)]
    public async Task Results_keep_their_order_and_reading_never_runs_far_ahead(int threads, int count)
    {
        int read = 0;
        int done = 0;
        int longestLead = 0;
        NamedTable CountRead(NamedTable table)
        {
            read++;
            return table;
        }

        IAsyncEnumerable<NamedTable> series = ManySeries.Tables(count).Select(CountRead).ToAsyncEnumerable();
        await foreach (SeriesResult<string> result in new Batch { Threads = threads }.RunAsync(series, IdOf))
        {
            Assert.Equal(Invariant($"{done++}"), result.Value);
            longestLead = Math.Max(longestLead, read - done);
        }

        Assert.Equal(count, done);
        Assert.InRange(longestLead, 0, threads == 1 ? 0 : 512 * threads);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(3)]
    public async Task No_thread_waits_for_the_work_and_the_pool_does_none_of_it(int threads)
    {
        using var gate = new ManualResetEventSlim();
        string Work(BatchItem item)
        {
            gate.Wait(item.Cancellation);
            return Thread.CurrentThread.IsThreadPoolThread ? "pool" : "own";
        }

        // This call returns only if it does not wait for the work.
        var all = new Batch { Threads = threads }
            .RunAsync(ManySeries.Tables(5), Work)
            .ToListAsync()
            .AsTask();
        Assert.False(all.IsCompleted);
        gate.Set();

        Assert.All(await all, result => Assert.Equal("own", result.Value));
    }

    [Fact]
    public async Task Leaving_the_loop_stops_the_work_and_closes_the_source()
    {
        int running = 0;
        bool isClosed = false;
        string HangAfterFirst(BatchItem item)
        {
            Interlocked.Increment(ref running);
            _ = item.Id == "0" || item.Cancellation.WaitHandle.WaitOne();
            Interlocked.Decrement(ref running);
            return item.Id;
        }

        IEnumerable<NamedTable> Endless()
        {
            try
            {
                foreach (NamedTable table in ManySeries.Tables(int.MaxValue))
                {
                    yield return table;
                }
            }
            finally
            {
                isClosed = true;
            }
        }

        SeriesResult<string> first = await new Batch { Threads = 3 }
            .RunAsync(Endless(), HangAfterFirst)
            .FirstAsync();

        Assert.Equal("0", first.Value);
        Assert.Equal(0, running);
        Assert.True(isClosed);
    }

    [Fact]
    public async Task A_token_stops_the_stream_wherever_it_is_given_and_reaches_the_source()
    {
        static async IAsyncEnumerable<NamedTable> Silent([EnumeratorCancellation] CancellationToken token = default)
        {
            await Task.Delay(Timeout.Infinite, token);
            yield break;
        }

        using var source = new CancellationTokenSource();
        var batch = new Batch();
        var options = new ForecastOptions { Cancellation = source.Token };
        Task[] runs =
        [
            batch.ForecastAsync(Silent(), Model, 1, cancellation: source.Token).ToListAsync().AsTask(),
            batch.ForecastAsync(Silent(), Model, 1).ToListAsync(source.Token).AsTask(),
            batch.ForecastAsync(Silent(), Model, 1, options).ToListAsync().AsTask(),
        ];

        await source.CancelAsync();

        foreach (Task run in runs)
        {
            await Assert.ThrowsAnyAsync<OperationCanceledException>(() => run);
        }
    }

    [Fact]
    public async Task A_source_that_breaks_gives_all_earlier_results_first()
    {
        static IEnumerable<NamedTable> Broken()
        {
            foreach (NamedTable table in ManySeries.Tables(123))
            {
                yield return table;
            }

            throw new InputException("Damaged.");
        }

        int count = 0;
        async Task ReadAll()
        {
            await foreach (SeriesResult<string> _ in new Batch { Threads = 3 }.RunAsync(Slowly(Broken()), IdOf))
            {
                count++;
            }
        }

        await Assert.ThrowsAsync<InputException>(ReadAll);

        Assert.Equal(123, count);
    }

    [Fact]
    public async Task Loaders_the_source_and_the_loop_can_share_one_connection()
    {
        int users = 0;
        async Task Query()
        {
            Assert.Equal(1, Interlocked.Increment(ref users));
            await Task.Delay(1);
            Interlocked.Decrement(ref users);
        }

        Table Load()
        {
            Assert.Equal(1, Interlocked.Increment(ref users));
            Thread.Sleep(1);
            Interlocked.Decrement(ref users);
            return Named(1).Load();
        }

        async IAsyncEnumerable<NamedTable> Series()
        {
            for (int i = 0; i < 60; i++)
            {
                await Query();
                yield return new NamedTable(Invariant($"{i}"), Load);
            }
        }

        await foreach (SeriesResult<Forecast> result in new Batch { Threads = 8 }.ForecastAsync(Series(), Model, 1))
        {
            Assert.Null(result.Exception);
            await Query();
        }
    }

    private static string IdOf(BatchItem item) => item.Id;

    private static NamedTable Named(int number, int length = 30) =>
        new(Invariant($"{number}"), new Series(ManySeries.Values(number, length)));

    private static async IAsyncEnumerable<NamedTable> Slowly(IEnumerable<NamedTable> series)
    {
        foreach (NamedTable table in series)
        {
            await Task.Yield();
            yield return table;
        }
    }
}
