using System.Buffers;
using System.Text;

namespace Backshift.Files;

/// <summary>A UTF-8 file that grows by whole records, so that a run which is stopped leaves work that can be used and gone on from.</summary>
public sealed class RecordFile : IDisposable
{
    private readonly FileStream stream;
    private readonly string path;
    private long length;

    private RecordFile(string path, long keep)
    {
        (this.path, length) = (path, keep);
        stream = new FileStream(path, keep == 0 ? FileMode.Create : FileMode.Open, FileAccess.Write, FileShare.Read, bufferSize: 0);
        if (keep > 0)
        {
            stream.SetLength(keep);
            stream.Position = keep;
        }
    }

    /// <summary>Opens or creates a file, and cuts it to its first <paramref name="keep"/> bytes.</summary>
    /// <exception cref="InputException">The file cannot be written.</exception>
    public static RecordFile Open(string path, long keep = 0)
    {
        try
        {
            return new RecordFile(path, keep);
        }
        catch (Exception error) when (AtomicFile.IsFailure(error))
        {
            throw AtomicFile.Failure(path, error);
        }
    }

    /// <summary>Adds whole records in one write.</summary>
    /// <exception cref="InputException">They cannot be written, as on a full disk. The file ends with the last record before them.</exception>
    public void Append(ReadOnlySpan<char> records)
    {
        byte[] bytes = ArrayPool<byte>.Shared.Rent(Encoding.UTF8.GetMaxByteCount(records.Length));
        try
        {
            int count = Encoding.UTF8.GetBytes(records, bytes);
            stream.Write(bytes, 0, count);
            length += count;
        }
        catch (Exception error) when (AtomicFile.IsFailure(error))
        {
            if (stream.CanSeek && stream.Length > length)
            {
                stream.SetLength(length);
            }

            throw AtomicFile.Failure(path, error);
        }
        finally
        {
            ArrayPool<byte>.Shared.Return(bytes);
        }
    }

    /// <summary>Waits until all records are on the disk.</summary>
    /// <exception cref="InputException">The disk did not take them.</exception>
    public void Finish()
    {
        try
        {
            stream.Flush(flushToDisk: stream.CanSeek);
        }
        catch (IOException error)
        {
            throw AtomicFile.Failure(path, error);
        }
    }

    /// <summary>Closes the file.</summary>
    public void Dispose() => stream.Dispose();
}
