using System.Text;
using Backshift.Files;
using Backshift.Forecasting;
using Backshift.Reports;

namespace Backshift.Cli;

/// <summary>Writes the records of a batch to standard output or a file, a few whole ones at a time.</summary>
internal sealed class RecordWriter(Terminal terminal, string? path, RecordFormat format) : IRecordWriter, IDisposable
{
    /// <summary>Records are written once they fill this many characters.</summary>
    private const int BufferLength = 16_000;

    /// <summary>They are also written after this long, so that a slow batch shows its results as they come.</summary>
    private const int FlushMilliseconds = 100;

    /// <summary>The most failures to hold in memory before an earlier file is replaced all the same.</summary>
    private const int MostHeldFailures = 10_000;

    private const string OtherColumns = "Its table has other columns than that of the first series. Use --format json.";

    private readonly StringBuilder buffer = new(2 * BufferLength);
    private readonly List<SeriesResult> heldFailures = [];
    private readonly DateTime? earlierWrite = LastWrite(path);
    private readonly bool isScreen = path is not null && terminal.IsScreen(path);
    private RecordFormat format = format;
    private RecordFile? file;
    private bool started;
    private long lastFlush;

    public bool LacksColumns => !format.IsSettled;

    private bool ReplacesFile => earlierWrite is not null;

    /// <summary>
    /// Failures are held back until the first result, which may settle the columns. A run in which every series fails
    /// then does not overwrite an earlier file.
    /// </summary>
    private bool FailuresMustWait => LacksColumns || (ReplacesFile && heldFailures.Count < MostHeldFailures);

    /// <summary>Goes on in a file that already has its header and some records.</summary>
    public void Continue(long length, RecordFormat settled) => Open(length, settled);

    public void TakeColumns(Rendered record) => format = record.Format;

    public SeriesResult Write(SeriesResult result, Rendered? record)
    {
        if (!started)
        {
            if (record is null && FailuresMustWait)
            {
                heldFailures.Add(result);
                return result;
            }

            Start(record?.Format ?? format);
        }

        if (record is null)
        {
            Append(format.Render(result, null));
            return result;
        }

        if (!HasSameColumns(record.Format))
        {
            var failure = new SeriesResult(result.Id, SeriesStatus.Failed, OtherColumns).WithIdParts(result.IdParts);
            Append(format.Render(failure, null));
            return failure;
        }

        Append(record.Text);
        return result;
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
        lastFlush = Environment.TickCount64;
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

    public void Finish()
    {
        if (!started && ReplacesFile && heldFailures.Count > 0)
        {
            SeriesResult first = heldFailures[0];
            terminal.Say($"No series has a result, so '{path}' keeps its earlier contents. The first is {first}");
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

    private bool HasSameColumns(RecordFormat other) =>
        ReferenceEquals(other, format) || other.Header(withId: true) == format.Header(withId: true);

    private void Append(string record)
    {
        buffer.Append(record);
        if (buffer.Length >= BufferLength || Environment.TickCount64 - lastFlush >= FlushMilliseconds)
        {
            Flush();
        }
    }

    private void Open(long keep, RecordFormat settled)
    {
        // The file is locked only from here on, and another run may have come and gone in the meantime.
        DateTime? latestWrite = LastWrite(path);
        if (latestWrite is not null && latestWrite != earlierWrite)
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
        heldFailures.ForEach(failure => buffer.Append(format.Render(failure, null)));
        heldFailures.Clear();
    }
}
