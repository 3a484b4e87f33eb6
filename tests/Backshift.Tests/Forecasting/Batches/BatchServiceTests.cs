using System.Collections.Concurrent;
using System.Diagnostics;
using System.Diagnostics.Metrics;
using Backshift.Arima;
using Backshift.Data;
using Backshift.Files;
using Backshift.Forecasting;
using Backshift.Inference;
using Backshift.Regression;
using Backshift.Tests.Support;

namespace Backshift.Tests.Forecasting;

/// <summary>What a service needs of a batch: loaders, errors, progress, cancellation, traces and metrics.</summary>
public sealed class BatchServiceTests
{
    private static readonly Table Data = new Series(ManySeries.Values(1));
    private static readonly ArimaModel Model = new(1, 0, 0);
    private static readonly InvalidOperationException Bug = new("A bug.");
    private static readonly NamedTable[] GoodAndBad = [new("good", Data), new("bad", () => throw Bug)];

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_loader_leaves_the_callers_thread_only_if_it_says_that_it_may(bool isThreadSafe)
    {
        ConcurrentBag<Thread> threads = [];
        Table Load()
        {
            threads.Add(Thread.CurrentThread);
            return Data;
        }

        NamedTable[] series =
        [
            .. Enumerable
                .Range(0, 60)
                .Select(i => new NamedTable(Invariant($"{i}"), Load) { IsThreadSafe = isThreadSafe }),
        ];

        int count = new Batch { Threads = 4, Future = series }
            .Run(series, item => item.Id)
            .Count();

        Assert.Equal(2 * count, threads.Count);
        Assert.All(threads, thread => Assert.Equal(!isThreadSafe, thread == Thread.CurrentThread));
    }

    [Theory]
    [InlineData("id,t,y\na,1,2\nb,1,3\n", false)]
    [InlineData("t,a,b\n1,2,3\n2,3,4\n", true)]
    public void The_libraries_own_loaders_run_on_the_workers(string csv, bool isWide)
    {
        using var stream = new MemoryStream(System.Text.Encoding.UTF8.GetBytes(csv));
        var options = new ReadOptions
        {
            IdColumn = isWide ? null : "id",
            TimeColumn = "t",
            Wide = isWide,
        };
        using DataFile file = TableFile.Open(stream, options);
        int[] days = [1, 2];
        IEnumerable<NamedTable> typed = days.ToSeriesBy(day => day, day => new DateOnly(2025, 1, day), day => day);

        Assert.Equal([true, true, true, true], file.ReadEach().Concat(typed).Select(table => table.IsThreadSafe));
    }

    [Fact]
    public void A_failed_series_keeps_its_exception_with_the_place_that_threw_it()
    {
        static Table BrokenLoader() => throw new InvalidOperationException("No connection.");

        NamedTable[] series = [new("good", Data), new("bad", BrokenLoader)];

        SeriesResult<FittedModel>[] results = [.. new Batch { Threads = 2 }.Fit(series, Model)];

        Assert.Null(results[0].Exception);
        var error = Assert.IsType<InvalidOperationException>(results[1].Exception);
        Assert.Contains(nameof(BrokenLoader), error.StackTrace, StringComparison.Ordinal);
        Assert.Same(error, results[1].Reword(advice => "").WithIdParts([]).Exception);
    }

    [Fact]
    public async Task Progress_counts_each_result_and_has_a_total_where_the_series_can_be_counted()
    {
        var progress = new Recorded();
        var batch = new Batch { Progress = progress };

        _ = batch.Fit(GoodAndBad, Model).ToList();
        await batch.FitAsync(GoodAndBad, Model).LastAsync();
        await batch.FitAsync(GoodAndBad.ToAsyncEnumerable(), Model).LastAsync();

        string[] counted = ["1 of 2 series, 0 failed", "2 of 2 series, 1 failed"];
        Assert.Equal([.. counted, .. counted, "1 series, 0 failed", "2 series, 1 failed"], progress.Reports);
    }

    [Fact]
    public void Keys_that_read_alike_never_get_each_others_future_values()
    {
        static SeriesCollection<object> Each(params object[] keys) =>
            keys.ToSeriesBy(key => key, _ => new DateOnly(2025, 1, 1), _ => 1);

        object tea = new();
        object jam = new();
        bool[] Fails(params object[] planned) =>
            [
                .. new Batch { Future = Each(planned) }
                    .Run(Each(tea, jam, 7), item => item.Id)
                    .Select(result => result.Exception is InputException),
            ];

        Assert.Equal([false, false, false], Fails(tea, jam, 7L));
        Assert.Equal([true, true, false], Fails(jam, tea, 7));
        Assert.Equal([true, false, false], Fails(jam));
    }

    [Fact]
    public void Cancellation_stops_the_search_for_future_values()
    {
        using var source = new CancellationTokenSource();
        int read = 0;
        NamedTable Other(int number)
        {
            read++;
            source.Cancel();
            return new NamedTable(Invariant($"{number}"), Data);
        }

        var batch = new Batch { Future = Enumerable.Range(0, 100).Select(Other) };

        Assert.ThrowsAny<OperationCanceledException>(() => batch.Fit(GoodAndBad, Model, source.Token).ToList());
        Assert.Equal(1, read);
    }

    [Fact]
    public void A_token_in_the_options_stops_the_fits_too()
    {
        var cancelled = new CancellationToken(canceled: true);
        var options = new ForecastOptions { Cancellation = cancelled };

        // Too short to fit, so that any work would end in another error.
        Table empty = new Series([double.NaN]);

        Assert.ThrowsAny<OperationCanceledException>(() => new Forecaster().Forecast(empty, 1, options));
        Assert.ThrowsAny<OperationCanceledException>(() => new Forecaster().Forecast(empty, 1, null, cancelled));
        Assert.ThrowsAny<OperationCanceledException>(() => new Backtest { Options = options }.Run(Data));
        Assert.ThrowsAny<OperationCanceledException>(() =>
            new Batch().Forecast(GoodAndBad, Model, 1, options).ToList()
        );
    }

    [Theory]
    [InlineData(1, false)]
    [InlineData(3, false)]
    [InlineData(3, true)]
    public async Task A_trace_runs_from_the_caller_through_the_batch_and_series_to_the_fit(int threads, bool awaits)
    {
        using Activity caller = new Activity("request").Start();
        ConcurrentBag<Activity> stopped = [];
        using ActivityListener listener = Listen(caller, stopped);
        var batch = new Batch { Threads = threads };

        // This model fits another to its errors, which is no fit of the caller's.
        var model = new RegressionModel("y ~ trend") { Errors = new(1) };
        var results = awaits ? batch.FitAsync(GoodAndBad, model) : batch.Fit(GoodAndBad, model).ToAsyncEnumerable();
        await foreach (SeriesResult<FittedModel> _ in results)
        {
            Assert.Same(caller, Activity.Current);
        }

        Activity whole = Assert.Single(stopped, activity => activity.OperationName == "backshift.batch");
        Activity fit = Assert.Single(stopped, activity => activity.OperationName == "backshift.fit");
        Activity good = Assert.Single(stopped, activity => activity.GetTagItem("backshift.series.id") is "good");
        Activity bad = Assert.Single(stopped, activity => activity.GetTagItem("backshift.series.id") is "bad");
        Assert.Equal(
            [caller.SpanId, whole.SpanId, whole.SpanId, good.SpanId],
            [whole.ParentSpanId, good.ParentSpanId, bad.ParentSpanId, fit.ParentSpanId]
        );
        Assert.Equal(ActivityStatusCode.Error, bad.Status);
        Assert.Equal(1, whole.GetTagItem("backshift.batch.failed"));
        Assert.Same(caller, Activity.Current);
    }

    [Fact]
    public void Metrics_are_grouped_by_family_and_status_and_never_by_id()
    {
        // Other tests run meanwhile, so only this one's measurements are kept.
        var isOwn = new AsyncLocal<bool> { Value = true };
        ConcurrentBag<string> measured = [];
        using var listener = new MeterListener();
        listener.InstrumentPublished = (instrument, _) =>
        {
            if (instrument.Meter.Name == "Backshift")
            {
                listener.EnableMeasurementEvents(instrument);
            }
        };
        listener.SetMeasurementEventCallback<double>(
            (instrument, _, tags, _) =>
            {
                if (isOwn.Value)
                {
                    measured.Add(string.Join(' ', [instrument.Name, .. tags.ToArray().Select(tag => tag.Value)]));
                }
            }
        );
        listener.Start();

        _ = new Batch { Threads = 2 }
            .Fit(GoodAndBad, Model)
            .ToList();

        string[] expected =
        [
            "backshift.batch.duration",
            "backshift.fit.duration arima",
            "backshift.series.duration failed System.InvalidOperationException",
            "backshift.series.duration ok",
        ];
        Assert.Equal(expected, measured.Order(StringComparer.Ordinal));
    }

    /// <summary>Listens to the library's activities in one trace.</summary>
    private static ActivityListener Listen(Activity root, ConcurrentBag<Activity> stopped)
    {
        var listener = new ActivityListener
        {
            ShouldListenTo = source => source.Name == "Backshift",
            Sample = (ref options) =>
                options.Parent.TraceId == root.TraceId ? ActivitySamplingResult.AllData : ActivitySamplingResult.None,
            ActivityStopped = stopped.Add,
        };
        ActivitySource.AddActivityListener(listener);
        return listener;
    }

    private sealed class Recorded : IProgress<BatchProgress>
    {
        public List<string> Reports { get; } = [];

        public void Report(BatchProgress value) => Reports.Add(value.ToString());
    }
}
