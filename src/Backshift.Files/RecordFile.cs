using System.Buffers;
using System.Text;

namespace Backshift.Files;

/// <summary>
/// A UTF-8 file that grows by whole records, so that a run which is stopped leaves work that can be used and
/// resumed.
/// </summary>
public sealed class RecordFile : IDisposable
{
    private readonly Stream stream;
    private readonly string path;

    /// <summary>The bytes up to the end of the last whole record.</summary>
    private long wholeLength;

    private RecordFile(string path, long keep)
    {
        this.path = path;
        wholeLength = keep;
        string target = FilePaths.ResolveAsOpened(path);
        if (keep > 0 && FilePaths.IsDevice(target))
        {
            throw new IOException("only a file can be cut to the records that are to be kept.");
        }

        stream = OutputStreams.OpenDevice(target) ?? OpenAndCut(target, keep);
    }

    /// <summary>Opens or creates a file, and cuts it to its first <paramref name="keep"/> bytes.</summary>
    /// <remarks>
    /// The file has one writer until it is closed. A device or a pipe is not cut, and <c>/dev/stdout</c> goes on from
    /// where standard output stands.
    /// </remarks>
    /// <exception cref="InputException">
    /// The file cannot be written, has another writer, or is shorter than <paramref name="keep"/>.
    /// </exception>
    public static RecordFile Open(string path, long keep = 0)
    {
        ArgumentNullException.ThrowIfNull(path);
        try
        {
            return new RecordFile(path, keep);
        }
        catch (Exception error) when (FileErrors.IsFailure(error))
        {
            throw FileErrors.CannotWrite(path, error);
        }
    }

    /// <summary>Adds whole records in one write.</summary>
    /// <exception cref="InputException">
    /// They cannot be written, as on a full disk. The file ends with the last record before them.
    /// </exception>
    public void Append(ReadOnlySpan<char> records)
    {
        byte[] bytes = ArrayPool<byte>.Shared.Rent(Encoding.UTF8.GetMaxByteCount(records.Length));
        try
        {
            int count = Encoding.UTF8.GetBytes(records, bytes);
            stream.Write(bytes, 0, count);
            wholeLength += count;
        }
        catch (Exception error) when (FileErrors.IsFailure(error))
        {
            if (stream.CanSeek && stream.Length > wholeLength)
            {
                stream.SetLength(wholeLength);
            }

            throw FileErrors.CannotWrite(path, error);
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
            OutputStreams.FlushToDisk(stream);
        }
        catch (IOException error)
        {
            throw FileErrors.CannotWrite(path, error);
        }
    }

    /// <summary>Closes the file.</summary>
    public void Dispose() => stream.Dispose();

    /// <summary>The path, and the length of the whole records.</summary>
    public override string ToString() => $"{path} ({Wording.Count(wholeLength, "byte")})";

    /// <summary>The lock comes first, so that a second writer cuts nothing.</summary>
    private static FileStream OpenAndCut(string path, long keep)
    {
        FileStream file = WriterLock.Open(path, keep == 0 ? FileMode.OpenOrCreate : FileMode.Open);
        try
        {
            long presentLength = file.CanSeek ? file.Length : 0;
            if (presentLength < keep)
            {
                throw new IOException("it is shorter than the records that were to be kept.");
            }

            if (presentLength > 0)
            {
                file.SetLength(keep);
                file.Position = keep;
            }

            return file;
        }
        catch
        {
            file.Dispose();
            throw;
        }
    }
}
