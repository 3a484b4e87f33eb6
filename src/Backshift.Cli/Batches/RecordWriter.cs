using System.Text;
using Backshift.Files;
using Backshift.Forecasting;
using Backshift.Reports;

namespace Backshift.Cli.Batches;

/// <summary>Writes the records of a batch to standard output or a file, a few whole ones at a time.</summary>
internal sealed class RecordWriter(Terminal terminal, string? path, RecordFormat format) : IDisposable
{
    private const int BufferLength = 16_000, MostHeld = 10_000, FlushMilliseconds = 100;

    private readonly StringBuilder buffer = new(2 * BufferLength);
    private readonly List<SeriesResult> held = [];
    private readonly bool replaces = path is not null && File.Exists(path) && new FileInfo(path).Length > 0;
    private RecordFormat format = format;
    private RecordFile? file;
    private bool started;
    private long flushed;

    /// <summary>Goes on in a file that already has its header and some records.</summary>
    public void Continue(long length, RecordFormat settled) => (file, format, started) = (RecordFile.Open(path!, length), settled, true);

    /// <summary>Writes a record, and returns the status that it was written with.</summary>
    public SeriesResult Write(SeriesResult result, Rendered? record)
    {
        if (!started)
        {
            // Failures wait for the first result, which may settle the columns, and shows that the run is worth an earlier file.
            if (record is null && (!format.IsSettled || (replaces && held.Count < MostHeld)))
            {
                held.Add(result);
                return result;
            }

            Start(record?.Format ?? format);
        }

        bool fits = record is null || ReferenceEquals(record.Format, format) || record.Format.Header(withId: true) == format.Header(withId: true);
        SeriesResult written = fits ? result : new SeriesResult(result.Id, SeriesStatus.Failed, "Its table has other columns than that of the first series. Use --format json.");
        buffer.Append(fits && record is not null ? record.Text : format.Render(written, null));
        if (buffer.Length >= BufferLength || Environment.TickCount64 - flushed >= FlushMilliseconds)
        {
            Flush();
        }

        return written;
    }

    public void Flush()
    {
        if (buffer.Length == 0)
        {
            return;
        }

        // Emptied first, so that records that could not be written are not tried again.
        string records = buffer.ToString();
        buffer.Clear();
        flushed = Environment.TickCount64;
        if (file is null)
        {
            terminal.Output.Write(records);
            terminal.Output.Flush();
        }
        else
        {
            file.Append(records);
        }
    }

    /// <summary>Ends a run that read all its series.</summary>
    public void Finish()
    {
        if (!started && replaces && held.Count > 0)
        {
            terminal.Say($"No series has a result, so '{path}' keeps its earlier contents. The first is {held[0]}");
            return;
        }

        if (!started)
        {
            Start(format);
        }

        Flush();
        file?.Finish();
    }

    public void Dispose() => file?.Dispose();

    private void Start(RecordFormat settled)
    {
        (file, format, started) = (path is null ? null : RecordFile.Open(path, keep: 0), settled, true);
        buffer.Append(format.Header(withId: true));
        held.ForEach(failure => buffer.Append(format.Render(failure, null)));
        held.Clear();
    }
}
