using System.CommandLine;
using Backshift.Data;
using Backshift.Files;
using Backshift.Forecasting;
using Backshift.Inference;
using Backshift.Multivariate;

namespace Backshift.Cli;

/// <summary>
/// Runs a command's work over every series of a file. It writes the records as they come, or for a pool, one result for
/// all at the end.
/// </summary>
internal sealed class BatchRun(
    BatchPlan plan,
    BatchOptions options,
    OutputOptions output,
    ParseResult parsed,
    Terminal terminal
)
{
    private readonly BatchSummary summary = new();
    private readonly string? path = output.Destination(parsed, terminal);

    /// <summary>The page of a batch that writes records; null if none was asked for.</summary>
    private readonly BatchPage? page =
        plan.Pool is null && parsed.Has(output.Report) ? plan.Page(options.ReadShard(parsed)) : null;

    /// <summary>Whether a pool or a summary page needs each outcome after its record is made.</summary>
    private readonly bool keepsOutcomes = plan.Pool is not null || parsed.Has(output.Report);

    /// <summary>
    /// Whether reasons and warnings are told among the messages: a table has no column for them, and a pool has no
    /// record for a series.
    /// </summary>
    private readonly bool tellsProblems = plan.Pool is not null || output.WritesTable(parsed);

    /// <summary>Whether an aggregated series stopped early, which is a fact about the batch as a whole.</summary>
    private bool someSeriesEndsEarly;

    /// <summary>Whether a series is new to the saved models, has vanished from the data, or failed before.</summary>
    private bool someSeriesChanged;

    private bool hasResults;

    /// <summary>Runs the batch and returns the exit status.</summary>
    public int Run(DataFile file, DataFile? futureFile)
    {
        RefuseWhatHasNoEffect();
        Shard? shard = options.ReadShard(parsed);
        using var input = new BatchInput(file, futureFile, shard, plan);
        plan.Models.Run(options.Read(parsed), shard, batch => ProcessAll(batch, input));
        WriteOverallResult();
        TellOverallProblems();
        return summary.FailureCount > 0 ? ExitStatus.SomeSeriesFailed : ExitStatus.Done;
    }

    /// <summary>Works through the series, and says whether any had a result.</summary>
    private bool ProcessAll(Batch batch, BatchInput input)
    {
        if (terminal.IsWatched && !RecordsMayReachScreen())
        {
            ProgressBar.Show(terminal, (messages, advance) => Process(batch, input, messages, advance));
        }
        else
        {
            Process(batch, input, terminal, advance: null);
        }

        return hasResults;
    }

    private void RefuseWhatHasNoEffect()
    {
        if (plan.Joint is not null)
        {
            options.RefuseParts(parsed);
        }

        if (plan.Models.WhyNotResume() is { } reason)
        {
            parsed.Refuse(reason, options.Resume);
        }

        if (plan.Pool is not null)
        {
            parsed.Refuse("cannot go on from a pooled result, which has no records", options.Resume);
            return;
        }

        parsed.Refuse("is for one series, and this file has many; --report gives a summary with charts", output.Plot);
        if (output.Format(parsed) == OutputFormat.Parquet)
        {
            parsed.Refuse(
                "cannot be used with Parquet, which is written whole or not at all. Run again, or write CSV or JSON",
                options.Resume
            );
        }

        bool writesFile = path is not null && Destinations.IsFile(path);
        bool canBeReadBack = output.Format(parsed) is OutputFormat.Csv or OutputFormat.Json;
        if (!writesFile || !canBeReadBack)
        {
            parsed.Refuse("needs --output, and --format csv or json", options.Resume);
        }
    }

    /// <summary>A bar would be drawn over such records. The reader of a pipe often prints them.</summary>
    private bool RecordsMayReachScreen()
    {
        if (plan.Pool is not null)
        {
            return false;
        }

        return path is null ? !terminal.OutputIsFile : !Destinations.IsFile(path);
    }

    /// <summary>Opens the output, and works through the series.</summary>
    private void Process(Batch batch, BatchInput input, Terminal messages, ProgressBar.Advance? advance)
    {
        IEnumerable<(SeriesResult, Rendered?)> Records() =>
            plan.Joint is null
                ? Results(batch, input, input.Series.Own()).Select(result => ((SeriesResult)result, result.Value))
                : new JointRecords(plan, advance).Of(batch, input, terminal.Cancellation);

        void Write(IEnumerable<(SeriesResult, Rendered?)> records, IRecordWriter? writer)
        {
            foreach ((SeriesResult result, Rendered? record) in records)
            {
                Record(result, record, writer, messages);
                advance?.Invoke(summary.Count, input.ShareRead);
            }

            Finish(writer, batch, input);
        }

        if (plan.Pool is not null)
        {
            Write(Records(), writer: null);
            return;
        }

        // The header cannot wait for the first result to show what kind the saved models are: that series may fail.
        Rendering columns = plan.Models.Specification is VarModel ? plan.Rendering.OfSeveralSeries() : plan.Rendering;
        if (output.Format(parsed) == OutputFormat.Parquet)
        {
            ParquetOutput.Run(path, messages, columns, parquet => Write(Records(), parquet));
            return;
        }

        using var text = new RecordWriter(messages, path, columns.Format);
        try
        {
            bool resumes = parsed.Has(options.Resume) && File.Exists(path);
            Write(resumes ? RemainingRecords(batch, input, text) : Records(), text);
        }
        finally
        {
            text.Flush();
        }
    }

    private void Finish(IRecordWriter? writer, Batch batch, BatchInput input)
    {
        // Ctrl-C also ends the program that feeds a pipe, which then looks like the end of the data.
        terminal.Cancellation.ThrowIfCancellationRequested();

        // The files of all shards are joined under one header, so one with no result borrows its columns.
        if (writer is { LacksColumns: true } && RecordOfOtherShard(batch, input) is { } example)
        {
            writer.TakeColumns(example);
        }

        writer?.Finish();
    }

    /// <summary>The records that an earlier run did not leave in the file.</summary>
    private IEnumerable<(SeriesResult, Rendered?)> RemainingRecords(Batch batch, BatchInput input, RecordWriter writer)
    {
        var resumption = new Resumption(path!, plan.Rendering.Format, earlier => Count(earlier, outcome: null));
        foreach (SeriesResult<Rendered> result in Results(batch, input, resumption.Remaining(input.Series.Own())))
        {
            if (!resumption.Confirms(result, writer))
            {
                yield return (result, result.Value);
            }
        }
    }

    private IEnumerable<SeriesResult<Rendered>> Results(Batch batch, BatchInput input, IEnumerable<NamedTable> series)
    {
        Batch own = batch with { Future = input.Futures?.Own() };
        return own.Run(series, item => Work(item, input), record => record.Warnings, terminal.Cancellation);
    }

    private Rendered? RecordOfOtherShard(Batch batch, BatchInput input)
    {
        Batch others = batch with { Future = input.Futures?.Others(), Threads = 1, SavedModels = null, SaveTo = null };
        var results = others.Run(input.OtherSeries(), item => Work(item, input), cancellation: terminal.Cancellation);
        return results.FirstOrDefault(result => result.Value is not null)?.Value;
    }

    /// <summary>Makes the record of one series. This runs on many threads at once.</summary>
    private Rendered Work(BatchItem item, BatchInput input)
    {
        Table sample = plan.Sample.Apply(item.Data);
        Table? future = item.Future ?? input.CommonFuture;
        var job = new Job(sample, future, item.Cancellation)
        {
            Id = item.Id,
            Item = item,
            SavedSpecification = plan.Models.Specification,
        };
        Outcome outcome = plan.Work(job);
        Rendered record = plan.Pool is null
            ? plan.Rendering.Render(item.Id, outcome, item.IdParts)
            : new Rendered(Text: "", plan.Rendering.Format, outcome.Describe().Warnings);
        return keepsOutcomes ? record with { Outcome = outcome } : record;
    }

    /// <summary>Gives one result to the output, the summary, the pool and the messages.</summary>
    private void Record(SeriesResult result, Rendered? record, IRecordWriter? writer, Terminal messages)
    {
        SeriesResult status = result.Reword(AdviceWording.AsOption);
        if (writer is not null)
        {
            status = writer.Write(status, record);
        }

        Outcome? outcome = record?.Outcome;
        Count(status, outcome);
        someSeriesEndsEarly |= status.Warnings.Any(warning => warning.Code == WarningCode.EarlyEnd);
        if (outcome is not null)
        {
            plan.Pool?.Add(outcome);
        }

        if (status.Status != SeriesStatus.Ok && tellsProblems)
        {
            messages.Say(status.ToString());
        }

        hasResults |= record is not null;
        foreach (Warning change in status.Warnings.Where(BatchModels.IsChange))
        {
            someSeriesChanged = true;
            if (tellsProblems && record is not null)
            {
                messages.Say($"'{status.Id}': {change.Message}");
            }
        }
    }

    private void Count(SeriesResult status, Outcome? outcome)
    {
        summary.Add(status);
        page?.Add(status, outcome);
    }

    /// <summary>Writes the pooled result, or else the summary page if one was asked for.</summary>
    private void WriteOverallResult()
    {
        if (plan.Pool is not null)
        {
            var pooled = new Outcome(plan.Pool.Result.Describe);
            Outcome outcome = summary.FailureCount > 0 ? pooled.With([summary]) : pooled;
            new ResultWriter(output, parsed, terminal).Write(outcome);
            return;
        }

        page?.Write(parsed.GetRequiredValue(output.Report));
    }

    private void TellOverallProblems()
    {
        if (someSeriesEndsEarly)
        {
            terminal.Say(
                "warning: The series end at different times, or all before --to. Where no rows means zero, give --to "
                    + "the last period that the data covers, and every sum runs on to it."
            );
        }

        if (summary.HasWarnings && tellsProblems)
        {
            terminal.Say($"{summary.Headline} The JSON of each series has its warnings.");
        }
        else if (summary.FailureCount > 0 || someSeriesChanged)
        {
            terminal.Say(summary.Headline);
        }
    }
}
