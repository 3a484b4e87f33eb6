using System.Runtime.InteropServices;
using Microsoft.Win32.SafeHandles;

namespace Backshift.Files;

/// <summary>Keeps a second writer from a file that is being written in place. The lock ends with the process.</summary>
/// <remarks>
/// Windows enforces <see cref="FileShare.Read"/>. On Unix .NET enforces only <see cref="FileShare.None"/>, which
/// keeps out its readers too; so Linux takes a record lock, which they do not see. macOS has no such second lock.
/// </remarks>
internal static class WriterLock
{
    /// <summary>F_OFD_SETLK: a lock that belongs to the open file, and so holds within one process too.</summary>
    private const int SetLock = 37;

    private const short ReadLock = 0;
    private const short WriteLock = 1;

    // The error codes by which each system says that another has the file.
    private const int LinuxWouldBlock = 11;
    private const int BsdWouldBlock = 35;
    private const int WindowsSharingViolation = unchecked((int)0x80070020);

    /// <summary>Opens a file for one writer, leaving its contents as they are.</summary>
    /// <exception cref="IOException">Another writer has the file, or it cannot be opened.</exception>
    public static FileStream Open(string path, FileMode mode)
    {
        FileShare share = OperatingSystem.IsWindows() || OperatingSystem.IsLinux() ? FileShare.Read : FileShare.None;
        FileStream stream;
        try
        {
            stream = new FileStream(path, mode, FileAccess.Write, share, bufferSize: 0);
        }
        catch (IOException error) when (IsSharingViolation(error))
        {
            throw InUse();
        }

        if (stream.CanSeek && !TryLock(stream.SafeFileHandle, WriteLock))
        {
            stream.Dispose();
            throw InUse();
        }

        return stream;
    }

    /// <summary>Refuses to replace a file under its writer, whose further records would then reach nobody.</summary>
    /// <exception cref="IOException">A writer has the file.</exception>
    public static void RequireFree(string path)
    {
        bool isFree;
        try
        {
            using SafeFileHandle file = File.OpenHandle(path, share: FileShare.Read | FileShare.Delete);
            isFree = TryLock(file, ReadLock);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            // A file that is absent or cannot be read may still be replaced.
            isFree = !IsSharingViolation(error);
        }

        if (!isFree)
        {
            throw InUse();
        }
    }

    private static IOException InUse() => new("another run or program is using it.");

    private static bool IsSharingViolation(Exception error) =>
        error.HResult == WindowsSharingViolation
        || error.HResult == (OperatingSystem.IsLinux() ? LinuxWouldBlock : BsdWouldBlock);

    /// <summary>False only if another holds the lock. A file system without locks is still written.</summary>
    private static bool TryLock(SafeFileHandle file, short type)
    {
        if (!OperatingSystem.IsLinux())
        {
            return true;
        }

        var wholeFile = new LockRequest { Type = type };
        return Control(file, SetLock, ref wholeFile) == 0 || Marshal.GetLastPInvokeError() != LinuxWouldBlock;
    }

    [DllImport("libc", EntryPoint = "fcntl", SetLastError = true)]
    private static extern int Control(SafeFileHandle file, int command, ref LockRequest request);

    /// <summary>Linux's struct flock. The fields after the type stay zero, which means the whole file.</summary>
    [StructLayout(LayoutKind.Explicit, Size = 32)]
    private struct LockRequest
    {
        [FieldOffset(0)]
        public short Type;
    }
}
