using System.CommandLine;
using Backshift.Data;
using Backshift.Files;
using Backshift.Forecasting;

namespace Backshift.Cli.Batches;

/// <summary>Runs a command's work over every series of a file, and writes the records as they come.</summary>
internal sealed class BatchRun(ParseResult parsed, Terminal terminal, BatchOptions options, OutputOptions output)
{
    private readonly BatchSummary summary = new();

    public int Run(DataFile file, DataFile? futureFile, Func<Table, Table> shape, Func<Job, Outcome> work, Rendering rendering)
    {
        Shard? shard = options.ReadShard(parsed);
        IEnumerable<NamedTable> Share(DataFile source) => shard is null ? source.ReadEach() : source.ReadEach().Where(table => shard.Contains(table.Id));
        Table? commonFuture = futureFile is { HasManySeries: false } ? futureFile.ReadTable() : null;
        Batch batch = options.Read(parsed) with { Future = futureFile is { HasManySeries: true } ? Share(futureFile) : null };
        Rendered Work(BatchItem item) => rendering.Render(item.Id, work(new Job(shape(item.Data), item.Future ?? commonFuture, item.Cancellation)));

        string? path = parsed.GetValue(output.Output);
        using var writer = new RecordWriter(terminal, path, rendering.Format);
        try
        {
            foreach (SeriesResult<Rendered> result in batch.Run(Share(file), Work, record => record.Warnings, terminal.Cancellation))
            {
                Count(writer.Write(result));
            }
        }
        finally
        {
            writer.Flush();
        }

        writer.Finish();
        if (summary.FailureCount > 0 || (summary.HasWarnings && output.Format(parsed) == OutputFormat.Csv))
        {
            terminal.Say(summary.Headline + (summary.HasWarnings && output.Format(parsed) == OutputFormat.Csv ? " --format json gives each warning." : ""));
        }

        return summary.FailureCount > 0 ? ExitStatus.SomeSeriesFailed : ExitStatus.Done;
    }

    private void Count(SeriesResult result)
    {
        summary.Add(result);

        // CSV has no column for the reason.
        if (result.Status != SeriesStatus.Ok && output.Format(parsed) == OutputFormat.Csv)
        {
            terminal.Say(result.ToString());
        }
    }
}
