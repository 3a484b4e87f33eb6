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
        string? page = parsed.Has(options.Report) ? shared.Describe().ToHtml() : null;
        string? picture = parsed.Has(options.Plot) ? shared.Describe().ToSvg(parsed.GetValue(options.Chart)) : null;

        writeOthers?.Invoke();
        Save(options.Report, page);
        Save(options.Plot, picture);
        if (rendering.IsParquet)
        {
            ParquetOutput.Run(path, terminal, rendering, writer => WriteAlone(record, writer));
        }
        else
        {
            WriteRecord(record, path);
        }

        // A table has no place for warnings, and they must not be lost.
        if (options.WritesTable(parsed))
        {
            foreach (Warning warning in record.Warnings)
            {
                terminal.Say($"warning: {AdviceWording.MessageOf(warning)}");
            }
        }
    }

    private static void WriteAlone(Rendered record, IRecordWriter writer)
    {
        writer.Write(new SeriesResult(id: null, record.Warnings), record);
        writer.Finish();
    }

    private void WriteRecord(Rendered record, string? path)
    {
        string text = record.Format.Header(withId: false) + record.Text;
        if (path is null)
        {
            terminal.Output.Write(text);
            return;
        }

        Save(options.File, terminal.IsScreen(path) ? PrintableWriter.Printable(text) : text);
    }

    private void Save(TextOption destination, string? text)
    {
        if (text is not null)
        {
            AtomicFile.Write(parsed.GetRequiredValue(destination), writer => writer.Write(text));
        }
    }
}
