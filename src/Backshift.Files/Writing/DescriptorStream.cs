using System.Runtime.InteropServices;

namespace Backshift.Files;

/// <summary>Writes to a Unix descriptor that the process was given, such as standard output.</summary>
/// <remarks>
/// Opening /dev/stdout again would start at the top of a redirected file. A <see cref="FileStream"/> over the
/// descriptor keeps a position of its own, so that the shell's next command would write over what it wrote.
/// </remarks>
internal sealed class DescriptorStream(int descriptor) : Stream
{
    // EINTR and EAGAIN, after either of which a write is tried again.
    private const int Interrupted = 4;
    private static readonly int WouldBlock = OperatingSystem.IsLinux() ? 11 : 35;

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
        while (!buffer.IsEmpty)
        {
            nint written = WriteSome(descriptor, ref MemoryMarshal.GetReference(buffer), buffer.Length);
            if (written >= 0)
            {
                buffer = buffer[(int)written..];
                continue;
            }

            int error = Marshal.GetLastPInvokeError();
            if (error != Interrupted && error != WouldBlock)
            {
                throw new IOException(Marshal.GetPInvokeErrorMessage(error), error);
            }

            Thread.Sleep(1);
        }
    }

    public override void Flush() { }

    public override int Read(byte[] buffer, int offset, int count) => throw new NotSupportedException();

    public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();

    public override void SetLength(long value) => throw new NotSupportedException();

    [DllImport("libc", EntryPoint = "write", SetLastError = true)]
    private static extern nint WriteSome(int descriptor, ref byte bytes, nint count);
}
