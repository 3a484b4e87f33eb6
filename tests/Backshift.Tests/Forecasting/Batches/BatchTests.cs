using Backshift.Arima;
using Backshift.Data;
using Backshift.Forecasting;
using Backshift.Inference;
using Backshift.Tests.Support;

namespace Backshift.Tests.Forecasting;

public sealed class BatchTests
{
    private static readonly ArimaModel Regression = new(1, 0, 0) { Formula = "y ~ x" };

    [Theory]
    [InlineData(1)]
    [InlineData(5)]
    public void A_hundred_thousand_series_stream_in_order_and_reading_never_runs_far_ahead(int threads)
    {
        const int Count = 100_000;
        int read = 0;
        NamedTable CountRead(NamedTable table)
        {
            read++;
            return table;
        }

        int done = 0;
        int longestLead = 0;
        var batch = new Batch { Threads = threads };
        foreach (SeriesResult<string> result in batch.Run(ManySeries.Tables(Count).Select(CountRead), IdOf))
        {
            Assert.Equal(Invariant($"{done}"), result.Value);
            done++;
            longestLead = Math.Max(longestLead, read - done);
        }

        Assert.Equal(Count, done);
        Assert.InRange(longestLead, 0, threads == 1 ? 0 : 512 * threads);
    }

    [Fact]
    public void One_thread_is_the_callers_own()
    {
        Thread caller = Thread.CurrentThread;

        SeriesResult<Thread>[] results =
        [
            .. new Batch { Threads = 1 }.Run(ManySeries.Tables(3), _ => Thread.CurrentThread),
        ];

        Assert.Equal([caller, caller, caller], results.Select(result => result.Value));
    }

    [Fact]
    public void Bad_series_among_a_thousand_fail_alone_and_alike_on_any_number_of_threads()
    {
        static (string, double?) Outcome(SeriesResult<FittedModel> result) =>
            (result.ToString(), (result.Value as Fit)?.LogLikelihood);

        NamedTable[] series =
        [
            .. Enumerable.Range(0, 1000).Select(i => new NamedTable(Invariant($"{i}"), () => PerhapsBad(i))),
        ];

        SeriesResult<FittedModel>[] one = [.. new Batch { Threads = 1 }.Fit(series, Regression)];
        SeriesResult<FittedModel>[] many = [.. new Batch { Threads = 7 }.Fit(series, Regression)];

        Assert.Equal(one.Select(Outcome), many.Select(Outcome));
        Assert.Equal("A time is repeated.", one[101].Reason);
        Assert.Contains("no observations", one[102].Reason, StringComparison.Ordinal);
        Assert.Contains("'x'", one[103].Reason, StringComparison.Ordinal);
        Assert.Contains("not of the data: A bug.", one[104].Reason, StringComparison.Ordinal);
        Assert.All(one.Where((_, i) => i % 100 > 4), result => Assert.Equal(SeriesStatus.Ok, result.Status));
    }

    [Fact]
    public void A_fallback_keeps_its_result_and_counts_as_a_failure()
    {
        Warning[] withFallback = [new(WarningCode.Boundary, "Edge."), new(WarningCode.Fallback, "Naive.")];
        Warning[] twoOfAKind = [new(WarningCode.Boundary, "Edge."), new(WarningCode.Boundary, "Again.")];
        Warning[] WarningsOf(string id) => id == "1" ? withFallback : twoOfAKind;

        SeriesResult<string>[] results = [.. new Batch().Run(ManySeries.Tables(3), IdOf, WarningsOf)];
        var summary = new BatchSummary();
        Array.ForEach(results, result => summary.Add(result));

        Assert.Equal(SeriesStatus.Fallback, results[1].Status);
        Assert.Equal("Naive.", results[1].Reason);
        Assert.Equal("1", results[1].Value);
        Assert.Equal("3 series: 2 ok, 1 fallback. Series with warnings: boundary 3, fallback 1.", summary.Headline);
        Assert.Equal(1, summary.FailureCount);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(3)]
    public void A_series_that_never_ends_times_out_alone(int threads)
    {
        static string HangOnSecond(BatchItem item)
        {
            if (item.Id == "1")
            {
                item.Cancellation.WaitHandle.WaitOne();
                throw new OperationCanceledException(item.Cancellation);
            }

            return item.Id;
        }

        var batch = new Batch { Threads = threads, TimeLimit = TimeSpan.FromSeconds(1) };

        IEnumerable<SeriesStatus> statuses = batch
            .Run(ManySeries.Tables(3), HangOnSecond)
            .Select(result => result.Status);

        Assert.Equal([SeriesStatus.Ok, SeriesStatus.TimedOut, SeriesStatus.Ok], statuses);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(3)]
    public void Cancelling_ends_an_endless_stream_and_fails_no_series(int threads)
    {
        using var source = new CancellationTokenSource();
        var batch = new Batch { Threads = threads };
        IEnumerable<NamedTable> endless = ManySeries.Tables(int.MaxValue);
        void CancelAtFirstResult()
        {
            foreach (SeriesResult<string> result in batch.Run(endless, IdOf, warnings: null, source.Token))
            {
                Assert.Equal(SeriesStatus.Ok, result.Status);
                source.Cancel();
            }
        }

        Assert.ThrowsAny<OperationCanceledException>(CancelAtFirstResult);
    }

    [Fact]
    public void Leaving_the_stream_early_stops_the_workers()
    {
        static string HangAfterFirst(BatchItem item)
        {
            if (item.Id != "0")
            {
                item.Cancellation.WaitHandle.WaitOne();
            }

            return item.Id;
        }

        // Leaving waits for the workers, so this returns only if they are stopped.
        SeriesResult<string> first = new Batch { Threads = 3 }
            .Run(ManySeries.Tables(100), HangAfterFirst)
            .First();

        Assert.Equal("0", first.Value);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(3)]
    public void A_source_that_breaks_gives_all_earlier_results_first(int threads)
    {
        const int Readable = 1234;
        static IEnumerable<NamedTable> Broken()
        {
            foreach (NamedTable table in ManySeries.Tables(Readable))
            {
                yield return table;
            }

            throw new InputException("Damaged.");
        }

        List<SeriesResult<string>> results = [];
        var batch = new Batch { Threads = threads };

        var error = Assert.Throws<InputException>(() => results.AddRange(batch.Run(Broken(), IdOf)));

        Assert.Equal("Damaged.", error.Message);
        Assert.Equal(Readable, results.Count);
    }

    [Fact]
    public void Future_values_are_matched_by_id_in_any_order()
    {
        static Table Next(double x) => new(TimeIndex.Yearly(2020, 1), ("x", [x]));

        var data = new Table(TimeIndex.Yearly(1990, 30), ("y", ManySeries.Values(1)), ("x", ManySeries.Values(2)));
        double Alone(double x) => Regression.Fit(data).Forecast(1, new() { Future = Next(x) })[0].Value;

        NamedTable[] series = [new("a", data), new("b", data), new("c", data)];
        var batch = new Batch { Future = [new("c", Next(30)), new("a", Next(10))] };

        SeriesResult<Forecast>[] results = [.. batch.Forecast(series, Regression, horizon: 1)];

        Assert.Equal(Alone(10), results[0].Value![0].Value);
        Assert.Contains("'x' has no future value", results[1].Reason, StringComparison.Ordinal);
        Assert.Equal(Alone(30), results[2].Value![0].Value);
    }

    private static string IdOf(BatchItem item) => item.Id;

    /// <summary>Of each hundred series, those numbered 1 to 4 are bad, each in its own way.</summary>
    private static Table PerhapsBad(int number)
    {
        double[] x = ManySeries.Values(99);
        TimeIndex time = TimeIndex.Count(x.Length);
        return (number % 100) switch
        {
            1 => throw new InputException("A time is repeated."),
            2 => new Table(time, ("y", [.. x.Select(_ => double.NaN)]), ("x", x)),
            3 => new Table(time, ("y", x), ("x", new double[x.Length])),
            4 => throw new InvalidOperationException("A bug."),
            _ => new Table(time, ("y", [.. x.Select((value, t) => Math.Sin(number * t * t) + value)]), ("x", x)),
        };
    }
}
