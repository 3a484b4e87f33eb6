using System.CommandLine;
using Backshift.Data;
using Backshift.Files;
using Backshift.Forecasting;
using Backshift.Inference;
using Backshift.Reports;

namespace Backshift.Cli.Batches;

/// <summary>Runs a command's work over every series of a file, and writes the records as they come, or with a <paramref name="pool"/>, one result for all.</summary>
internal sealed class BatchRun(ParseResult parsed, Terminal terminal, BatchOptions options, OutputOptions output, Pool? pool)
{
    private readonly BatchSummary summary = new();
    private readonly string? path = output.Destination(parsed, terminal);

    /// <summary>CSV has no column for a reason or a warning, and a pool has no record for a series, so they are told among the messages.</summary>
    private readonly bool tells = pool is not null || output.Format(parsed) == OutputFormat.Csv;

    /// <summary>Whether an aggregated series stopped early, which is a fact about the batch as a whole.</summary>
    private bool endsEarly;

    public int Run(DataFile file, DataFile? futureFile, Func<Table, Table> shape, Func<Job, Outcome> work, Rendering rendering)
    {
        RefuseWhatHasNoEffect();
        Shard? shard = options.ReadShard(parsed);
        using var series = new ShardedSeries(file.ReadEach(), shard);
        using ShardedSeries? futures = futureFile is { HasManySeries: true } ? new(futureFile.ReadEach(), shard) : null;
        Table? commonFuture = futureFile is { HasManySeries: false } ? futureFile.ReadTable() : null;
        Batch batch = options.Read(parsed) with { Future = futures?.Own() };
        bool reports = parsed.Has(output.Report);
        Rendered Work(BatchItem item)
        {
            Outcome outcome = work(new Job(shape(item.Data), item.Future ?? commonFuture, item.Cancellation) { Id = item.Id });
            Rendered record = pool is null ? rendering.Render(item.Id, outcome) : new Rendered("", rendering.Format, outcome.Describe().Warnings);
            return reports || pool is not null ? record with { Outcome = outcome } : record;
        }

        Resumption? resumption = parsed.Has(options.Resume) && File.Exists(path) ? new Resumption(path, rendering.Format, summary) : null;
        IEnumerable<SeriesResult<Rendered>> results = batch.Run(resumption?.Remaining(series.Own()) ?? series.Own(), Work, record => record.Warnings, terminal.Cancellation);
        void Consume(Terminal messages, Action<int, double?>? advance)
        {
            using RecordWriter? writer = pool is null ? new RecordWriter(messages, path, rendering.Format) : null;
            try
            {
                foreach (SeriesResult<Rendered> result in results)
                {
                    if (resumption is null || !resumption.Confirms(result, writer!))
                    {
                        SeriesResult status = result.Reword(AdviceWording.AsOption);
                        Count(writer?.Write(status, result.Value) ?? status, result.Value?.Outcome, messages);
                        advance?.Invoke(summary.Count, file.Progress);
                    }
                }
            }
            finally
            {
                writer?.Flush();
            }

            // Ctrl-C also ends the program that feeds a pipe, which then looks like the end of the data.
            terminal.Cancellation.ThrowIfCancellationRequested();
            if (writer is { LacksColumns: true })
            {
                // The files of all shards are joined under one header, so one with no result borrows its columns.
                Batch others = batch with { Future = futures?.Others(), Threads = 1 };
                writer.TakeColumns(others.Run(series.Others(), Work, cancellation: terminal.Cancellation));
            }

            writer?.Finish();
        }

        if (terminal.IsWatched && !RecordsMayReachScreen())
        {
            ProgressBar.Show(terminal, Consume);
        }
        else
        {
            Consume(terminal, null);
        }

        return Conclude();
    }

    /// <summary>A bar would be drawn over such records. The reader of a pipe often prints them.</summary>
    private bool RecordsMayReachScreen()
    {
        if (pool is not null)
        {
            return false;
        }

        return path is null ? !terminal.OutputIsFile : !Destinations.IsFile(path);
    }

    private void RefuseWhatHasNoEffect()
    {
        if (pool is not null)
        {
            parsed.Refuse("cannot go on from a pooled result, which has no records", options.Resume);
            return;
        }

        parsed.Refuse("is for one series, and this file has many; --report gives a summary with charts", output.Plot);
        if (path is null || !Destinations.IsFile(path) || output.Format(parsed) is not (OutputFormat.Csv or OutputFormat.Json))
        {
            parsed.Refuse("needs --output, and --format csv or json", options.Resume);
        }
    }

    private void Count(SeriesResult result, Outcome? outcome, Terminal messages)
    {
        summary.Add(result, (IDescribable?)outcome?.Forecast ?? outcome?.Model);
        endsEarly |= result.Warnings.Any(warning => warning.Code == WarningCode.EarlyEnd);
        if (outcome is not null)
        {
            pool?.Add(outcome);
        }

        if (result.Status != SeriesStatus.Ok && tells)
        {
            messages.Say(result.ToString());
        }
    }

    private int Conclude()
    {
        if (pool is not null)
        {
            output.Write(parsed, terminal, new Outcome(() => summary.FailureCount > 0 ? pool.Result.Describe().With(summary) : pool.Result.Describe()));
        }
        else if (parsed.GetValue(output.Report) is { } page)
        {
            AtomicFile.Write(page, writer => writer.Write(summary.ToHtml()));
        }

        if (endsEarly)
        {
            terminal.Say(
                "warning: The series end at different times, or all before --to. Where no rows means zero, give --to "
                    + "the last period that the data covers, and every sum runs on to it."
            );
        }

        bool untold = summary.HasWarnings && tells;
        if (summary.FailureCount > 0 || untold)
        {
            terminal.Say(summary.Headline + (untold ? " The JSON of each series has its warnings." : ""));
        }

        return summary.FailureCount > 0 ? ExitStatus.SomeSeriesFailed : ExitStatus.Done;
    }
}
