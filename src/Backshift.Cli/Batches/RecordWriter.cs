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
    private readonly DateTime? earlierWrite = LastWrite(path);
    private readonly bool isScreen = path is not null && terminal.IsScreen(path);
    private RecordFormat format = format;
    private RecordFile? file;
    private bool started;
    private long flushed;

    /// <summary>Whether no result has yet shown which columns the header has.</summary>
    public bool LacksColumns => !format.IsSettled;

    private bool Replaces => earlierWrite is not null;

    /// <summary>Goes on in a file that already has its header and some records.</summary>
    public void Continue(long length, RecordFormat settled) => Open(length, settled);

    /// <summary>Takes the columns of the first of these series that has a result, and writes none of them.</summary>
    public void TakeColumns(IEnumerable<SeriesResult<Rendered>> results) =>
        format = results.FirstOrDefault(result => result.Value is not null)?.Value?.Format ?? format;

    /// <summary>Writes a record, and returns the status that it was written with.</summary>
    public SeriesResult Write(SeriesResult result, Rendered? record)
    {
        if (!started)
        {
            // Failures wait for the first result, which may settle the columns, and shows that the run is worth an earlier file.
            if (record is null && (!format.IsSettled || (Replaces && held.Count < MostHeld)))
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
            file.Append(isScreen ? PrintableWriter.Printable(records) : records);
        }
    }

    /// <summary>Ends a run that read all its series.</summary>
    public void Finish()
    {
        if (!started && Replaces && held.Count > 0)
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

    /// <summary>When the file at a path was last written; null if there is none, or it is empty.</summary>
    private static DateTime? LastWrite(string? path)
    {
        if (path is null)
        {
            return null;
        }

        var target = new FileInfo(FilePaths.Resolve(path));
        return target is { Exists: true, Length: > 0, LinkTarget: null } ? target.LastWriteTimeUtc : null;
    }

    private void Open(long keep, RecordFormat settled)
    {
        // The file is locked only from here on, and another run may have come and gone in the meantime.
        if (LastWrite(path) is DateTime written && written != earlierWrite)
        {
            throw new InputException($"Cannot write '{path}': another run has written to it since this one began.");
        }

        file = path is null ? null : RecordFile.Open(path, keep);
        format = settled;
        started = true;
    }

    private void Start(RecordFormat settled)
    {
        Open(keep: 0, settled);
        buffer.Append(format.Header(withId: true));
        held.ForEach(failure => buffer.Append(format.Render(failure, null)));
        held.Clear();
    }
}
