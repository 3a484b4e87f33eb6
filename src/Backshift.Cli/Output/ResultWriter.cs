using System.CommandLine;
using Backshift.Files;
using Backshift.Forecasting;
using Backshift.Inference;
using Backshift.Reports;

namespace Backshift.Cli;

/// <summary>Writes the one result of a run, with the page and the picture that the options ask for.</summary>
internal sealed class ResultWriter(OutputOptions options, ParseResult parsed, Terminal terminal)
{
    /// <summary>Renders everything before anything is written, so that a refusal leaves no files.</summary>
    /// <param name="outcome">The result.</param>
    /// <param name="writeOthers">Writes the command's own files, once nothing is left to refuse.</param>
    public void Write(Outcome outcome, Action? writeOthers = null)
    {
        string? path = options.Destination(parsed, terminal);
        int chartWidth = path is null ? terminal.Width : 0;

        Outcome shared = outcome.DescribedOnce();
        Rendering rendering = options.Read(parsed, chartWidth);
        Rendered record = rendering.Render(id: null, shared);
        WriteOtherFiles(shared, writeOthers);
        if (rendering.IsParquet)
        {
            ParquetOutput.Run(path, terminal, rendering, writer => WriteAlone(record, writer));
        }
        else
        {
            WriteText(path, writer => writer.Write(record.Format.Header(withId: false) + record.Text));
        }

        TellWarnings(record.Warnings);
    }

    /// <summary>
    /// The same for a result whose table may be too long to hold as text, and none of whose cells can be refused. CSV
    /// and JSON are written as they are made.
    /// </summary>
    public void WriteLong(Outcome outcome)
    {
        // Parquet holds one row group at a time in any case, and people are shown only the ends of a long table.
        OutputFormat format = options.Format(parsed);
        if (format is not (OutputFormat.Csv or OutputFormat.Json))
        {
            Write(outcome);
            return;
        }

        string? path = options.Destination(parsed, terminal);
        Outcome shared = outcome.DescribedOnce();
        Description description = shared.Describe();
        Rendering rendering = options.Read(parsed, chartWidth: 0);

        // A table that does not exist is refused before any file is written.
        rendering.Format.For(description);
        WriteOtherFiles(shared, writeOthers: null);
        WriteText(path, writer =>
        {
            if (format == OutputFormat.Csv)
            {
                description.WriteCsv(writer, rendering.Table, terminal.Cancellation);
                return;
            }

            description.WriteJson(writer, terminal.Cancellation);
            writer.Write('\n');
        });
        TellWarnings(description.Warnings);
    }

    private static void WriteAlone(Rendered record, IRecordWriter writer)
    {
        writer.Write(new SeriesResult(id: null, record.Warnings), record);
        writer.Finish();
    }

    /// <summary>Renders the page and the picture, and then writes them after the command's own files.</summary>
    private void WriteOtherFiles(Outcome outcome, Action? writeOthers)
    {
        string? page = parsed.Has(options.Report) ? outcome.Describe().ToHtml() : null;
        string? picture = parsed.Has(options.Plot) ? outcome.Describe().ToSvg(parsed.GetValue(options.Chart)) : null;

        writeOthers?.Invoke();
        Save(options.Report, page);
        Save(options.Plot, picture);
    }

    private void WriteText(string? path, Action<TextWriter> write)
    {
        if (path is null)
        {
            write(terminal.Output);
            return;
        }

        bool isScreen = terminal.IsScreen(path);
        AtomicFile.Write(path, writer => write(isScreen ? new PrintableWriter(writer) : writer));
    }

    /// <summary>A table has no place for warnings, and they must not be lost.</summary>
    private void TellWarnings(IReadOnlyList<Warning> warnings)
    {
        foreach (Warning warning in options.WritesTable(parsed) ? warnings : [])
        {
            terminal.Say($"warning: {AdviceWording.MessageOf(warning)}");
        }
    }

    private void Save(TextOption destination, string? text)
    {
        if (text is not null)
        {
            AtomicFile.Write(parsed.GetRequiredValue(destination), writer => writer.Write(text));
        }
    }
}
