using Backshift.Arima;
using Backshift.Data;
using Backshift.Forecasting;
using Backshift.Inference;
using Backshift.Tests.Support;

namespace Backshift.Tests.Batches;

public class BatchTests
{
    [Theory]
    [InlineData(1)]
    [InlineData(5)]
    public void A_hundred_thousand_series_stream_in_order_and_reading_never_runs_far_ahead(int threads)
    {
        int read = 0, done = 0, lead = 0;
        IEnumerable<NamedTable> counted = ManySeries.Tables(100_000).Select(table =>
        {
            read++;
            return table;
        });
        foreach (SeriesResult<string> result in new Batch { Threads = threads }.Run(counted, item => item.Id))
        {
            Assert.True(Invariant($"{done++}") == result.Value);
            lead = Math.Max(lead, read - done);
        }

        Assert.Equal(100_000, done);
        Assert.InRange(lead, 0, threads == 1 ? 0 : 512 * threads);
    }

    [Fact]
    public void One_thread_is_the_callers_own()
    {
        Thread caller = Thread.CurrentThread;
        Assert.All(new Batch { Threads = 1 }.Run(ManySeries.Tables(3), _ => Thread.CurrentThread), result => Assert.Same(caller, result.Value));
    }

    [Fact]
    public void Bad_series_among_a_thousand_fail_alone_and_alike_on_any_number_of_threads()
    {
        double[] x = ManySeries.Values(99), empty = [.. x.Select(_ => double.NaN)];
        Table Make(int i) => (i % 100) switch
        {
            1 => throw new InputException("A time is repeated."),
            2 => new Table(TimeIndex.Count(30), ("y", empty), ("x", x)),
            3 => new Table(TimeIndex.Count(30), ("y", x), ("x", new double[30])),
            4 => throw new InvalidOperationException("A bug."),
            _ => new Table(TimeIndex.Count(30), ("y", [.. x.Select((value, t) => Math.Sin(i * t * t) + value)]), ("x", x)),
        };
        NamedTable[] series = [.. Enumerable.Range(0, 1000).Select(i => new NamedTable(Invariant($"{i}"), () => Make(i)))];
        SeriesResult<FittedModel>[] Run(int threads) => [.. new Batch { Threads = threads }.Fit(series, new ArimaModel(1, 0, 0) { Formula = "y ~ x" })];
        SeriesResult<FittedModel>[] one = Run(1), many = Run(7);

        Assert.Equal(one.Select(result => (result.ToString(), (result.Value as Fit)?.LogLikelihood)), many.Select(result => (result.ToString(), (result.Value as Fit)?.LogLikelihood)));
        Assert.Equal("A time is repeated.", one[101].Reason);
        Assert.Contains("no observations", one[102].Reason, StringComparison.Ordinal);
        Assert.Contains("'x'", one[103].Reason, StringComparison.Ordinal);
        Assert.Contains("not of the data: A bug.", one[104].Reason, StringComparison.Ordinal);
        Assert.All(one.Where((_, i) => i % 100 > 4), result => Assert.Equal(SeriesStatus.Ok, result.Status));
    }

    [Fact]
    public void A_fallback_keeps_its_result_and_counts_as_a_failure()
    {
        var summary = new BatchSummary();
        Warning[] Warnings(string id) => id == "1" ? [new(WarningCode.Boundary, "Edge."), new(WarningCode.Fallback, "Naive.")] : [new(WarningCode.Boundary, "Edge."), new(WarningCode.Boundary, "Again.")];
        SeriesResult<string>[] results = [.. new Batch().Run(ManySeries.Tables(3), item => item.Id, Warnings)];
        Array.ForEach(results, result => summary.Add(result));

        Assert.Equal((SeriesStatus.Fallback, "Naive.", "1"), (results[1].Status, results[1].Reason, results[1].Value));
        Assert.Equal("3 series: 2 ok, 1 fallback. Series with warnings: boundary 3, fallback 1.", summary.Headline);
        Assert.Equal(1, summary.FailureCount);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(3)]
    public void A_series_that_never_ends_times_out_alone(int threads)
    {
        var batch = new Batch { Threads = threads, TimeLimit = TimeSpan.FromSeconds(1) };
        IEnumerable<SeriesResult<string>> results = batch.Run(ManySeries.Tables(3), item => item.Id == "1" && item.Cancellation.WaitHandle.WaitOne() ? throw new OperationCanceledException(item.Cancellation) : "");
        Assert.Equal([SeriesStatus.Ok, SeriesStatus.TimedOut, SeriesStatus.Ok], results.Select(result => result.Status));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(3)]
    public void Cancelling_ends_an_endless_stream_and_fails_no_series(int threads)
    {
        using var cancellation = new CancellationTokenSource();
        Assert.ThrowsAny<OperationCanceledException>(() =>
        {
            foreach (SeriesResult<string> result in new Batch { Threads = threads }.Run(ManySeries.Tables(int.MaxValue), item => item.Id, null, cancellation.Token))
            {
                Assert.Equal(SeriesStatus.Ok, result.Status);
                cancellation.Cancel();
            }
        });
    }

    [Fact]
    public void Leaving_the_stream_early_stops_the_workers()
    {
        IEnumerable<SeriesResult<string>> results = new Batch { Threads = 3 }.Run(ManySeries.Tables(100), item => item.Id != "0" && item.Cancellation.WaitHandle.WaitOne() ? "stopped" : "first");
        Assert.Equal("first", results.First().Value);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(3)]
    public void A_source_that_breaks_gives_all_earlier_results_first(int threads)
    {
        int count = 0;
        IEnumerable<NamedTable> broken = ManySeries.Tables(2000).Select((table, i) => i < 1234 ? table : throw new InputException("Damaged."));
        Expect.Refused(() => new Batch { Threads = threads }.Run(broken, item => item.Id).Count(_ => ++count > 0), "Damaged.");
        Assert.Equal(1234, count);
    }

    [Fact]
    public void Future_values_are_matched_by_id_in_any_order()
    {
        var data = new Table(TimeIndex.Yearly(1990, 30), ("y", ManySeries.Values(1)), ("x", ManySeries.Values(2)));
        static Table Next(double x) => new(TimeIndex.Yearly(2020, 1), ("x", [x]));
        var model = new ArimaModel(1, 0, 0) { Formula = "y ~ x" };
        SeriesResult<Forecast>[] results = [.. new Batch { Future = [new("c", Next(30)), new("a", Next(10))] }.Forecast([new("a", data), new("b", data), new("c", data)], model, 1)];

        Assert.Equal(model.Fit(data).Forecast(1, new() { Future = Next(10) })[0].Value, results[0].Value![0].Value);
        Assert.Contains("'x' has no future value", results[1].Reason, StringComparison.Ordinal);
        Assert.Equal(model.Fit(data).Forecast(1, new() { Future = Next(30) })[0].Value, results[2].Value![0].Value);
    }

    /// <summary>The hash of "a" is FNV-1a's published test vector, af63dc4c8601ec8c; the others are from a separate program.</summary>
    [Theory]
    [InlineData("a", 865)]
    [InlineData("N0001", 780)]
    [InlineData("Zürich", 458)]
    public void An_id_keeps_its_shard_for_good(string id, int number) => Assert.Equal([number], Enumerable.Range(1, 1000).Where(k => new Shard(k, 1000).Contains(id)));

    [Fact]
    public void Shards_of_numbered_ids_are_even() =>
        Assert.All(Enumerable.Range(1, 8), k => Assert.InRange(Enumerable.Range(0, 8000).Count(i => new Shard(k, 8).Contains(Invariant($"sku{2 * i}"))), 880, 1120));
}
