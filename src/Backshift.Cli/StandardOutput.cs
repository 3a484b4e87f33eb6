using Microsoft.Win32.SafeHandles;

namespace Backshift.Cli;

/// <summary>The reader of the output has gone, as head does.</summary>
internal sealed class ClosedPipeException() : IOException("The output was closed.");

/// <summary>Standard output that notices a closed pipe. The console's own stream passes over one, and a batch would run on for nobody.</summary>
internal sealed class StandardOutput : Stream
{
    private const int BrokenPipe = 32;

    private readonly Stream console = Console.OpenStandardOutput();
    private readonly Lazy<FileStream?> pipe = new(OpenPipe);
    private bool written;

    public override bool CanRead => false;

    public override bool CanSeek => false;

    public override bool CanWrite => true;

    public override long Length => throw new NotSupportedException();

    public override long Position { get => throw new NotSupportedException(); set => throw new NotSupportedException(); }

    public override void Write(byte[] buffer, int offset, int count) => Write(buffer.AsSpan(offset, count));

    public override void Write(ReadOnlySpan<byte> buffer)
    {
        try
        {
            // Only the first byte goes the direct way, because only the console's stream can wait for a pipe that does not block.
            console.Write(written && !buffer.IsEmpty && Probe(buffer[0]) ? buffer[1..] : buffer);
            written = true;
        }
        catch (Exception error) when (error is (IOException and not ClosedPipeException) or UnauthorizedAccessException or ArgumentOutOfRangeException)
        {
            throw new InputException($"Cannot write to standard output: {error.Message}", error);
        }
    }

    public override void Flush() => console.Flush();

    public override int Read(byte[] buffer, int offset, int count) => throw new NotSupportedException();

    public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();

    public override void SetLength(long value) => throw new NotSupportedException();

    private static FileStream? OpenPipe() => !OperatingSystem.IsWindows() && Console.IsOutputRedirected
        && new FileStream(new SafeFileHandle(1, ownsHandle: false), FileAccess.Write, bufferSize: 0) is { CanSeek: false } stream ? stream : null;

    private bool Probe(byte first)
    {
        try
        {
            pipe.Value?.WriteByte(first);
            return pipe.Value is not null;
        }
        catch (IOException error)
        {
            return error.HResult == BrokenPipe ? throw new ClosedPipeException() : false;
        }
    }
}
