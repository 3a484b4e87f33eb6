using Microsoft.Win32.SafeHandles;

namespace Backshift.Cli;

/// <summary>The reader of the output has gone, as head does.</summary>
internal sealed class ClosedPipeException() : IOException("The output was closed.");

/// <summary>
/// Standard output that notices a closed pipe. The console's own stream passes over one, and a batch would run on for
/// nobody.
/// </summary>
internal sealed class StandardOutput : Stream
{
    /// <summary>The error number EPIPE.</summary>
    private const int BrokenPipe = 32;

    /// <summary>The file descriptor of standard output.</summary>
    private const int Descriptor = 1;

    private readonly Stream console = Console.OpenStandardOutput();
    private readonly Lazy<FileStream?> pipe = new(OpenPipe);
    private bool hasWritten;

    public override bool CanRead => false;

    public override bool CanSeek => false;

    public override bool CanWrite => true;

    public override long Length => throw new NotSupportedException();

    public override long Position
    {
        get => throw new NotSupportedException();
        set => throw new NotSupportedException();
    }

    public override void Write(byte[] buffer, int offset, int count) => Write(buffer.AsSpan(offset, count));

    public override void Write(ReadOnlySpan<byte> buffer)
    {
        try
        {
            // Only the first byte goes straight to the pipe, because only the console's stream can wait for a pipe
            // that does not block.
            bool firstIsSent = hasWritten && !buffer.IsEmpty && TryWriteToPipe(buffer[0]);
            console.Write(firstIsSent ? buffer[1..] : buffer);
            hasWritten = true;
        }
        catch (Exception error) when (IsFailureToWrite(error))
        {
            throw new InputException($"Cannot write to standard output: {error.Message}", error);
        }
    }

    public override void Flush() => console.Flush();

    public override int Read(byte[] buffer, int offset, int count) => throw new NotSupportedException();

    public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();

    public override void SetLength(long value) => throw new NotSupportedException();

    /// <summary>.NET reports a file that has passed its limit of size as an argument out of range.</summary>
    private static bool IsFailureToWrite(Exception error) =>
        error
            is (IOException and not ClosedPipeException)
                or UnauthorizedAccessException
                or ArgumentOutOfRangeException;

    /// <summary>Standard output as a stream that reports errors; null unless it is a Unix pipe.</summary>
    private static FileStream? OpenPipe()
    {
        if (OperatingSystem.IsWindows() || !Console.IsOutputRedirected)
        {
            return null;
        }

        var handle = new SafeFileHandle(Descriptor, ownsHandle: false);
        var stream = new FileStream(handle, FileAccess.Write, bufferSize: 0);
        return stream.CanSeek ? null : stream;
    }

    /// <exception cref="ClosedPipeException">The reader has gone.</exception>
    private bool TryWriteToPipe(byte value)
    {
        try
        {
            pipe.Value?.WriteByte(value);
            return pipe.Value is not null;
        }
        catch (IOException error) when (error.HResult == BrokenPipe)
        {
            throw new ClosedPipeException();
        }
        catch (IOException)
        {
            return false;
        }
    }
}
